"""A built wheel holds all that scanning needs."""

import os
import shutil
import subprocess
import sys
import zipfile

from tests.support import ROOT


def test_the_demo_runs_from_a_wheel_outside_the_checkout(tmp_path):
    source, site = tmp_path / "source", tmp_path / "site"
    folders = ("core", "device", "models")
    for folder in folders:
        shutil.copytree(ROOT / folder, source / folder, ignore=shutil.ignore_patterns("__pycache__"))
    for file in ("pyproject.toml", "README.md"):
        shutil.copy(ROOT / file, source)
    shipped = {
        path.relative_to(source)
        for folder in folders
        for path in (source / folder).rglob("*")
        if path.is_file()
    }
    build = "from setuptools import build_meta; build_meta.build_wheel('..')"
    subprocess.run([sys.executable, "-c", build], cwd=source, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    in_wheel = {path: path.as_posix().removeprefix("device/front_door/") for path in shipped}
    left_out = {path for path in shipped if not (site / "warraq" / in_wheel[path]).exists()}
    assert left_out == {path.relative_to(source) for path in (source / "models/float").iterdir()}

    scan = "import sys; from warraq.device import cli; print(cli.__file__); cli.main(['scan', '--demo'])"
    scan += "; print('torch' in sys.modules)"
    alone = os.environ | {"PYTHONPATH": str(site), "NUMBA_CACHE_DIR": ""}
    warm = "from warraq.core.runtime import kernels; kernels.on_first_compile(lambda: print('compiling')); "
    first = subprocess.check_output(
        [sys.executable, "-c", warm + "kernels.warm_up()"], cwd=tmp_path, env=alone
    )
    done = subprocess.run(
        [sys.executable, "-c", scan], cwd=tmp_path, env=alone, capture_output=True, encoding="utf-8"
    )
    where, *text, trains = done.stdout.splitlines()
    assert where.startswith(str(site)) and trains == "False"
    assert "\n".join(text).strip() == (ROOT / "device/sample.txt").read_text("utf-8").strip()
    assert first == b"compiling\n" and done.stderr == ""
