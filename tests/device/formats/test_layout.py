"""Tables, joined paragraphs and left-to-right text, as each format stores them."""

import io
import json

import docx
import pytest
from lxml import etree, html
from warraq.device.formats import Scan, render
from warraq.device.settings_file import load_settings

from tests.device.formats.reading_back import ALTO, PARSERS
from tests.support import invoice, line_at, page_with, row_at

LINES = [line.text for line in invoice().lines]


def written(extension, page, join_lines=False):
    settings = load_settings(None, {"documents.join_lines": join_lines})
    return render(extension, [Scan("page.png", 1, page)], settings)


def in_word(page, **options):
    return docx.Document(io.BytesIO(written(".docx", page, **options)))


def test_json_gives_cells_only_for_rows():
    lines = json.loads(written(".json", invoice()))["lines"]
    assert "cells" not in lines[0]
    assert [line["cells"] for line in lines[4:7]] == [
        ["2", "", "ثلاثون \ufffd"],
        ["", "", ""],
        ["المجموع", "42.50 EUR"],
    ]


def test_a_word_table_has_the_pages_columns_from_the_right():
    (table,) = in_word(invoice()).tables
    assert table._tbl.xpath("w:tblPr/w:bidiVisual")
    widths = [column.width for column in table.columns]
    assert [width / sum(widths) for width in widths] == pytest.approx([3 / 14, 7 / 14, 4 / 14], abs=0.001)
    assert [cell.text for cell in table.rows[1].cells] == ["1", "ورق أبيض من الحجم الكبير", "12.50"]
    assert [(cell.text, cell.grid_span) for cell in table.rows[4].cells[1:]] == [
        ("المجموع", 2),
        ("42.50 EUR", 1),
    ]


def test_a_short_row_is_filled_up_and_two_tables_stay_apart():
    first, short = row_at(["أ", "ب", "ج"], 100), row_at(["د"], 200, edges=(1200, 500))
    document = in_word(page_with(first, short, row_at(["ه", "و", "ز"], 400, continues=False)))
    assert [cell.text for cell in document.tables[0].rows[1].cells] == ["", "د", ""]
    assert [etree.QName(part).localname for part in document.element.body][:5] == ["p", "tbl"] * 2 + ["p"]


@pytest.mark.parametrize(("join_lines", "opening"), [(False, LINES[:2]), (True, [f"{LINES[0]} {LINES[1]}"])])
def test_lines_are_joined_only_when_asked(join_lines, opening):
    paragraphs = in_word(invoice(), join_lines=join_lines).paragraphs
    assert [paragraph.text for paragraph in paragraphs] == [*opening, LINES[-1]]
    assert PARSERS[".doc"](written(".rtf", invoice(), join_lines))[0][: len(opening)] == opening


@pytest.mark.parametrize(
    ("text", "latin_runs"),
    [
        ("نظام Windows 10 عام 2015", ["Windows 10"]),
        ("في New York (USA) وLondon، نعم.", ["New York (USA)", "London"]),
        ("راسل (info@dar.tn) أو x", ["info@dar.tn", "x"]),
    ],
)
def test_latin_in_an_arabic_line_has_runs_of_its_own(text, latin_runs):
    (paragraph,) = in_word(page_with(line_at(text, 100))).paragraphs
    assert paragraph._p.xpath("w:pPr/w:bidi")
    assert [run.text for run in paragraph.runs if not run.font.rtl] == latin_runs


def test_a_latin_line_is_left_to_right_in_every_format():
    last = in_word(invoice()).paragraphs[-1]
    assert not last._p.xpath("w:pPr/w:bidi | w:r/w:rPr/w:rtl")
    alto = etree.fromstring(written(".xml", invoice())).findall(".//a:TextLine", ALTO)
    hocr = html.fromstring(written(".hocr", invoice())).find_class("ocr_line")
    expected = [None] * 6 + ["ltr"]  # The empty row has no box, so it is left out.
    assert [line.get("BASEDIRECTION") for line in alto] == [line.get("dir") for line in hocr] == expected
