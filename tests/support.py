"""What tests in several folders share."""

import io
import shutil
import subprocess
import sys
import tracemalloc
from dataclasses import replace
from pathlib import Path
from unittest import mock

import pytest
from warraq.core.page import Block, Line, Page, Word
from warraq.core.text.picture_order import picture_places

ROOT = Path(__file__).parents[1]
WARRAQ = (sys.executable, "-m", "warraq.device")
WARRAQ_WITH_SHADES = (
    sys.executable,
    "-c",
    f"import sys; sys.path.append({str(ROOT)!r}); from tests.support import main; sys.exit(main())",
)


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"needs the program {program}")


def with_peak_bytes(action):
    """What `action` returns, and the most memory that it held at one time."""
    # pathlib interns names, and now and then Python copies its whole table of them, which takes megabytes.
    with mock.patch("sys.intern", str):
        tracemalloc.start()
        try:
            return action(), tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()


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


def line_at(text, top, right=1500, **structure):
    """A line whose words stand as Unicode lays them out, so that Latin ones run from left to right."""
    places, words, start = picture_places(text), [], 0
    for each in text.split():
        box = (
            right - 22 * (max(map(places.index, range(start, start + len(each)))) + 1),
            top,
            22 * len(each),
            60,
        )
        words.append(Word(each, 0.9, box, box))
        start += len(each) + 1
    return Line(tuple(words), **structure)


def row_at(cells, top, edges=(1500, 1200, 500, 100), continues=True):
    """A table's row, from the text of each cell. A cell may have several lines."""
    lines = [
        line_at(text, top + 80 * level, right - 20)
        for cell, right in zip(cells, edges[:-1], strict=True)
        for level, text in enumerate(cell.splitlines())
    ]
    return Line(tuple(word for line in lines for word in line.words), edges, continues)


def page_with(*lines, warnings=()):
    return Page(lines, 0.0, (1600, 2000), (1600, 2000), warnings=list(warnings))


def invoice(warnings=()):
    """Two lines of a paragraph, a table with every kind of row, and a Latin line."""
    return page_with(
        line_at("فاتورة من شركة New York للكتب", 100),
        line_at("بتاريخ ١٢/٠٥/٢٠٢٤ وبخصم ٥٪ فقط.", 200, continues=True),
        row_at(["الرقم", "البيان", "السعر"], 400, continues=False),
        row_at(["1", "ورق أبيض\nمن الحجم الكبير", "12.50"], 500),
        row_at(["2", "", "ثلاثون \ufffd"], 700),
        row_at(["", "", ""], 800),
        row_at(["المجموع", "42.50 EUR"], 900, edges=(1500, 500, 100)),
        line_at("Merci, à bientôt (info@dar.tn).", 1100),
        warnings=warnings,
    )


def letter():
    """One block of each kind but a table."""

    def verse(first, second, top, continues):
        return Line(
            line_at(first, top, 1400).words + line_at(second, top, 750).words,
            (),
            continues,
            "verse",
            "center",
        )

    stamp = (150, 1350, 300, 300)
    page = page_with(
        line_at("أدوات الوراق", 100, 940, kind="heading", align="center", size=1.6),
        line_at("كان الوراق يشتري من السوق", 250),
        line_at("ثلاثة أشياء:", 330, continues=True),
        *(
            line_at(text, 450 + 90 * row, kind="list_item")
            for row, text in enumerate(["١- الورق", "٢- الحبر", "٧- القلم"])
        ),
        verse("بانت سعاد", "فقلبي اليوم متبول", 800, False),
        verse("متيم إثرها", "لم يفد مكبول", 890, True),
        line_at("حاشية الناسخ", 300, 350, kind="note"),
    )
    return replace(page, pictures=(Block("picture", stamp, stamp, "left"),))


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
