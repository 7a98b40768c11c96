"""The class's lesson runs as its page says."""

import ast
import re
import subprocess
import sys

import pytest

from tests.support import ROOT

EXAMPLES = ROOT / "docs" / "examples"


def lesson(*words):
    return subprocess.run([sys.executable, "lesson.py", *words], cwd=EXAMPLES, capture_output=True, text=True)


def figures(table):
    return [int(each) for each in re.findall(r"(\d+)%", table)]


def test_it_prints_the_pages_table():
    (shown,) = re.findall(r"```text\n(.*?)```", (ROOT / "docs/lesson.md").read_text("utf-8"), re.DOTALL)
    printed = figures(lesson("symbols.txt").stdout)
    assert printed == pytest.approx(
        figures(shown), abs=3
    )  # NumPy's random numbers may change with its release
    assert printed[-1] > printed[-2] + 20


def test_it_needs_numpy_alone():
    nodes = list(ast.walk(ast.parse((EXAMPLES / "lesson.py").read_text("utf-8"))))
    modules = {each.name for node in nodes if isinstance(node, ast.Import) for each in node.names}
    modules |= {node.module for node in nodes if isinstance(node, ast.ImportFrom)}
    assert modules - sys.stdlib_module_names == {"numpy"}


@pytest.mark.parametrize(
    ("typed", "message"),
    [
        ("bar\n#. #. #.\n#. #. #", "bar: Every drawing needs the same"),
        ("bar\n#. #. #.\n#. #.", "bar: Every drawing needs the same"),
        ("bar\n#. #. #.\n\nlong\n##. ##. ##.", "long: Every drawing needs the same"),
        ("bar\n#. #.\n#. #.", "bar: Draw it at least 3 times"),
    ],
)
def test_a_slip_in_typing_is_named(typed, message, tmp_path):
    (tmp_path / "own.txt").write_text(typed)
    assert lesson(tmp_path / "own.txt").stderr.startswith(message)
