"""The manual keeps up with the messages and the settings."""

import ast
import re
import shutil

import pytest
from PIL import Image
from warraq.device.inputs.form_file import EXAMPLES
from warraq.device.runtime.demo import SAMPLE
from warraq.device.settings_file import KEYS

from tests.support import ROOT

PATTERNS = ("inputs/*.py", "formats/*.py", "destinations/*.py", "sources/files.py", "evaluation/*.py")
PATTERNS += ("runtime/*.py", "commands/scan.py", "commands/evaluate.py", "commands/mark.py", "dictation/*.py")
SOURCES = [
    path
    for pattern in (*PATTERNS, "commands/flags.py", "commands/piles.py", "settings_file.py")
    for path in (ROOT / "device").glob(pattern)
]


def openings(source):
    """The first words of each error's message."""
    for node in ast.walk(ast.parse(source.read_text("utf-8"))):
        if isinstance(node, ast.Call) and ast.unparse(node.func) in (
            "InputError",
            "OutputError",
            "UsageError",
        ):
            texts = (part.value for part in ast.walk(node) if isinstance(part, ast.Constant))
            sentences = (piece.strip() for text in texts for piece in re.split(r"[.:] |\.$", str(text)))
            yield from [sentence for sentence in sentences if len(sentence) > 8][:1]


def test_each_error_of_the_command_line_is_listed():
    listed = (ROOT / "docs" / "errors.md").read_text("utf-8")
    messages = {message for source in SOURCES for message in openings(source)}
    assert len(messages) > 25
    assert {message for message in messages if message not in listed} == set()


@pytest.mark.parametrize("prefix", ["", "documents"])
def test_each_setting_is_described(prefix):
    manual = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
    keys = [key for key in KEYS if key.rpartition(".")[0] == prefix]
    assert keys and [key for key in keys if f"`{key}`" not in manual] == []


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_python_examples_run(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    shutil.copy(SAMPLE, "letter.jpg")
    shutil.copy(EXAMPLES / "sign-up/sample.jpg", "filled.jpg")
    Image.open(SAMPLE).save("notes.pdf")
    examples = re.findall(r"```python\n(.*?)```", (ROOT / page).read_text("utf-8"), re.DOTALL)
    assert examples
    for example in examples:
        exec(example, {})
        assert re.search("الوراق|07451896", capsys.readouterr().out)
