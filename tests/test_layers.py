"""Each package imports only those before it."""

import ast
from importlib.util import resolve_name

from tests.support import ROOT

CORE = """errors text page options runtime sheet ink find decode lines letters layout papers dictation forms
explain reader learn printables practice"""
DEVICE = """settings runtime settings_file store inputs speech formats explain serial_line keyboard display
sources destinations
teaching evaluation reading dictation practice front_door service web doctor commands cli __main__"""


def imports():
    """Each pair of an importing module and an imported one, late imports and those for types included."""
    for top in ("core", "device", "models"):
        for path in sorted((ROOT / top).rglob("*.py")):
            parts = ("warraq", *path.relative_to(ROOT).with_suffix("").parts)
            for node in ast.walk(ast.parse(path.read_text("utf-8"))):
                if isinstance(node, ast.ImportFrom):
                    module = resolve_name("." * node.level + (node.module or ""), ".".join(parts[:-1]))
                    names = [f"{module}.{each.name}" for each in node.names]
                else:
                    names = [each.name for each in node.names] if isinstance(node, ast.Import) else []
                yield from (
                    (parts[1:], tuple(name.split(".")[1:])) for name in names if name.startswith("warraq.")
                )


ORDER = [
    *(("core", name) for name in CORE.split()),
    *(("device", name) for name in DEVICE.split()),
]


def test_each_package_imports_only_those_before_it():
    pairs = {(one[:2], other[:2]) for one, other in imports() if one[0] != "models" and other[0] != "models"}
    pairs = {(one, other) for one, other in pairs if "__init__" not in one and other in ORDER}
    assert len(pairs) > 100
    assert {(one, other) for one, other in pairs if ORDER.index(other) > ORDER.index(one)} == set()


def test_every_package_has_its_place():
    found = {(top, path.stem) for top in ("core", "device") for path in (ROOT / top).iterdir()}
    with_code = {pair for pair in found if any((ROOT / pair[0]).glob(f"{pair[1]}/*.py"))}
    modules = {(top, path.stem) for top in ("core", "device") for path in (ROOT / top).glob("[a-z]*.py")}
    assert with_code | modules | {("device", "__main__")} == set(ORDER)


def test_nothing_imports_the_training_code():
    importers = {one[:2] for one, other in imports() if other[:2] == ("models", "training")}
    assert importers == {("models", "training")}
