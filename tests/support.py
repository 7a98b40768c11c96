"""What tests in several folders share."""

import io
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from warraq.core.page import Line, Page, Word

ROOT = Path(__file__).parents[1]
WARRAQ = (sys.executable, "-m", "warraq.device")
WARRAQ_WITH_SHADES = (
    sys.executable,
    "-c",
    f"import sys; sys.path.append({str(ROOT)!r}); from tests.support import main; sys.exit(main())",
)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs the program {program}")


def run(*words, command=WARRAQ, **options):
    """Run the command in a process of its own."""
    options = {"capture_output": True, "encoding": "utf-8", "timeout": 300} | options
    return subprocess.run([*command, *map(str, words)], check=False, **options)


def page_of(*lines, doubtful=(), size=(1600, 2000)):
    """A page whose words stand in rows from right to left. A line is a text or a list of words."""
    rows = []
    for row, line in enumerate(lines):
        words, right = [], size[0] - 100
        for text in line.split() if isinstance(line, str) else line:
            box = (right - 22 * len(text), 100 + 110 * row, 22 * len(text), 60)
            words.append(Word(text, 0.3 if text in doubtful else 0.9, box, box))
            right = box[0] - 25
        rows.append(Line(tuple(words)))
    return Page(tuple(rows), 0.0, size, size)


def encoded(image, kind, **options):
    """The bytes of a file that holds the Pillow `image`."""
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def write_shade(path, shade, size=(40, 30)):
    from PIL import Image

    path.write_bytes(encoded(Image.new("L", size, shade), "PNG"))
    return path


class ShadeReader:
    """For tests in which reading is not the point: it names the grey of the picture's first pixel."""

    def __init__(self, settings=None):
        self.settings = settings

    def read(self, grey):
        size = grey.shape[1], grey.shape[0]
        words = tuple(Word(text, 0.9, (0, 0, *size), (0, 0, *size)) for text in ("لون", str(grey[0, 0])))
        return Page((Line(words),), 0.0, size, size)


def main():
    from warraq.device import cli
    from warraq.device.commands import scan

    scan.make_reader = ShadeReader
    return cli.main()
