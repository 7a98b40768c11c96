import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

from warraq.device.settings import Settings
from warraq.device.settings_file import KEYS, load_settings

from tests.support import ROOT, needs

DEPLOY = ROOT / "deploy"
EXAMPLE = DEPLOY / "warraq.toml"


def test_the_example_settings_show_every_key_with_its_default(tmp_path):
    uncommented = re.sub(r"(?m)^# (?=\w+ = )", "", EXAMPLE.read_text())
    shown, section = set(), ""
    for heading, key in re.findall(r"(?m)^(?:\[(\w+)\]|(\w+) = )", uncommented):
        section = f"{heading}." if heading else section
        shown |= {section + key} if key else set()
    assert shown == {"version", *KEYS}

    (tmp_path / "all.toml").write_text(uncommented)
    defaults = Settings(state=Path("/var/lib/warraq"))
    expected = replace(defaults, service=replace(defaults.service, output=defaults.state / "documents"))
    assert load_settings(tmp_path / "all.toml") == load_settings(EXAMPLE) == expected


@needs("shellcheck")
def test_the_scripts_pass_shellcheck():
    scripts = [*DEPLOY.glob("*.sh"), DEPLOY / "warraq", DEPLOY / "warraq-screen"]
    result = subprocess.run(["shellcheck", *scripts], capture_output=True, text=True)
    assert (result.returncode, result.stdout) == (0, "")


@needs("systemd-analyze")
def test_systemd_accepts_the_unit_and_finds_it_hardened(tmp_path):
    unit = tmp_path / "warraq.service"  # `verify` wants the program to exist
    unit.write_text(
        (DEPLOY / unit.name).read_text().replace("/opt/warraq/current/bin/warraq", sys.executable)
    )
    for check in (["verify", "--recursive-errors=no"], ["security", "--offline=true", "--threshold=25"]):
        result = subprocess.run(["systemd-analyze", *check, unit], capture_output=True, text=True)
        assert result.returncode == 0, result.stdout + result.stderr
        assert "warraq.service:" not in result.stderr


def test_the_installer_does_nothing_on_a_wrong_flag():
    result = subprocess.run([DEPLOY / "install.sh", "--remove"], capture_output=True, text=True)
    assert result.returncode == 2
    assert "--uninstall" in result.stderr
