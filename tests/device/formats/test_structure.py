"""Blocks, pictures and the look of the paper, as each format stores them."""

import io
import re
from dataclasses import replace

import cv2
import docx
import numpy as np
import openpyxl
import pypdfium2
import pytest
import warraq
from hypothesis import given
from hypothesis import strategies as st
from lxml import etree
from markdown_it import MarkdownIt
from PIL import Image
from warraq.core.errors import UsageError
from warraq.device.formats import Scan, render
from warraq.device.settings_file import load_settings
from warraq.device.store.stored_page import page_from_json, page_to_json

from tests.device.formats.reading_back import ALTO
from tests.pictures import PROSE, on_sheet, smooth_field, typeset
from tests.support import encoded, invoice, letter, page_of

RED, PENCIL = (190, 30, 40), 175


def written(extension, *pages, picture=None, **settings):
    chosen = load_settings(None, {f"documents.{key}": value for key, value in settings.items()})
    return render(extension, [Scan("page.png", 1, page, picture) for page in pages], chosen)


def in_a_shadow():
    """Cream paper with a red stamp, a pencil line and a photograph. A shadow covers its left."""
    sheet = np.full((2000, 1600, 3), 255, np.uint8)
    cv2.circle(sheet, (300, 1500), 120, RED, 14)
    cv2.line(sheet, (100, 1800), (1500, 1800), (PENCIL,) * 3, 5)
    sheet[300:800, 900:1400] = (110 + 25 * smooth_field(np.random.default_rng(1), (500, 500), (4, 4)))[
        ..., None
    ]
    light = np.interp(np.arange(1600), (500, 700), (0.45, 0.85))[None, :, None] * (1, 0.96, 0.85)
    return (sheet * light).astype(np.uint8)


def shown(pdf):
    leaf = pypdfium2.PdfDocument(pdf)[0]
    return leaf.render(2000 / leaf.get_height(), rev_byteorder=True).to_numpy()[:2000, :1600, :3]


def test_word_has_styles_lists_that_count_and_the_picture_in_its_place():
    document = docx.Document(io.BytesIO(written(".docx", letter(), picture=in_a_shadow())))
    styles = [paragraph.style.name for paragraph in document.paragraphs]
    assert styles == ["Heading 1", "Normal", *["List Paragraph"] * 3, "Verse", "Verse", "Normal", "Note"]
    items = document.paragraphs[2:5]
    assert [item.text for item in items] == ["الورق", "الحبر", "القلم"]
    assert [item._p.pPr.numPr.numId.val for item in items] == [1, 1, 2]  # the paper skips a number
    assert document.part.numbering_part.element.xpath("//w:start/@w:val") == ["1", "7"]
    assert document.paragraphs[5].text == "بانت سعاد\tفقلبي اليوم متبول"
    (blip,) = document.paragraphs[7]._p.xpath(".//a:blip/@r:embed")
    stamp = np.array(Image.open(io.BytesIO(document.part.related_parts[blip].blob)), int)
    assert stamp[5, 5].min() > 245 and (stamp[..., 0] - stamp[..., 1]).max() > 100


def test_without_joining_each_line_is_as_it_was_read():
    paragraphs = docx.Document(io.BytesIO(written(".docx", letter(), join_lines=False))).paragraphs
    assert [paragraph.text for paragraph in paragraphs] == [line.text for line in letter().lines]


def test_markdown_has_the_same_blocks():
    html = MarkdownIt("commonmark").enable("table").render(written(".md", letter(), invoice()).decode())
    tags = [tag for tag in re.findall(r"<(\w+)", html) if tag in ("h1", "li", "br", "blockquote", "hr", "tr")]
    assert tags == ["h1", *["li"] * 3, "br", "blockquote", "hr", *["tr"] * 5]


@given(st.lists(st.text("ab1.#*_-+=>|`<&;[]()!\\~:ب", min_size=1), min_size=1, max_size=3))
def test_in_markdown_text_stays_text(words):
    opening, inline, closing = (
        MarkdownIt("commonmark")
        .enable(["table", "strikethrough"])
        .parse(written(".md", page_of(words)).decode())
    )
    assert opening.tag == "p" and [(each.type, each.content) for each in inline.children] == [
        ("text", " ".join(words))
    ]


def test_a_workbook_has_a_sheet_for_each_table():
    first, table = openpyxl.load_workbook(io.BytesIO(written(".xlsx", letter(), invoice()))).worksheets
    assert (
        first["C3"].value == invoice().text
        and table.title == "Page 2 table 1"
        and table.sheet_view.rightToLeft
    )
    assert list(table.values)[1::3] == [
        ("1", "ورق أبيض من الحجم الكبير", "12.50"),
        ("المجموع", None, "42.50 EUR"),
    ]


def test_a_clean_pdf_has_white_paper_and_keeps_colour_pencil_and_photographs():
    page = shown(written(".pdf", page_of(), picture=in_a_shadow()))
    assert page[900:1300, 20:-20].min() > 248
    red, green, _ = page[1380, 300].astype(int)
    assert red - green > 100 and page[1800, 120:1480].max() < 200 and page[400:700, 1000:1300].mean() < 130


def test_a_photo_pdf_keeps_its_shadow():
    assert shown(_pdf("photo"))[1000, 200].max() < 130


def _pdf(kind, picture=None):
    scan = Scan("page.png", 1, page_of(*PROSE), in_a_shadow() if picture is None else picture)
    return render(".pdf", [scan], load_settings(None, {"documents.picture": kind}))


def test_a_black_and_white_page_keeps_pencil_and_fits_in_50_kb_whatever_it_holds():
    page = shown(_pdf("bw"))
    assert page[900:1300, 20:-20].min() == 255 and page[1800, 120:1480].max() < 60
    assert len(_pdf("bw", np.random.default_rng(1).integers(0, 256, (2000, 1600), np.uint8))) <= 50_000


@pytest.mark.parametrize(
    ("size", "millimetres"),
    [((1400, 2030), (210, 297)), ((2200, 1700), (279.4, 215.9)), ((500, 2000), (80, 320))],
)
def test_a_photographs_size_comes_from_its_shape(size, millimetres):
    leaf = pypdfium2.PdfDocument(written(".pdf", page_of(size=size)))[0]
    assert np.array(leaf.get_size()) * 25.4 / 72 == pytest.approx(millimetres, abs=0.1)


@pytest.mark.parametrize("kind", ["JPEG", "PNG", "PDF"])
def test_a_scan_keeps_its_real_size_and_its_inks_colour(kind, tmp_path):
    ink = on_sheet(typeset(PROSE), (1166, 1654))
    blue = Image.fromarray(np.dstack([ink, ink, np.maximum(ink, 170)]))
    warraq.read(encoded(blue, kind, dpi=(200, 200))).save(tmp_path / "a5.pdf")
    leaf = pypdfium2.PdfDocument(tmp_path / "a5.pdf")[0]
    assert np.array(leaf.get_size()) * 25.4 / 72 == pytest.approx((148, 210), abs=1)
    page = leaf.render(2, rev_byteorder=True).to_numpy().astype(int)
    assert (page[..., 2] - page[..., 0]).max() > 60


def test_alto_and_page_give_each_line_a_baseline_inside_its_outline(reader):
    page = reader.read(on_sheet(typeset(PROSE)))
    alto = etree.fromstring(written(".xml", page)).iterfind(".//a:TextLine", ALTO)
    in_alto = [(line.get("BASELINE"), line.find(".//a:Polygon", ALTO).get("POINTS")) for line in alto]
    lines = etree.fromstring(written(".page.xml", page)).findall(".//{*}TextLine")
    assert [line.findtext(".//{*}Unicode") for line in lines] == PROSE
    assert [
        (line.find("{*}Baseline").get("points"), line.find("{*}Coords").get("points")) for line in lines
    ] == in_alto
    for row, shapes in enumerate(in_alto):
        baseline, outline = (np.float32([point.split(",") for point in shape.split()]) for shape in shapes)
        assert baseline[:, 1] == pytest.approx(160 + 44 * 1.9 * (row + 0.65), abs=6)
        assert all(cv2.pointPolygonTest(outline, point.tolist(), False) > 0 for point in baseline)


def test_page_xml_holds_one_page():
    with pytest.raises(UsageError, match="one page"):
        written(".page.xml", letter(), letter())


def test_the_journal_keeps_blocks():
    page = replace(letter(), dpi=300.0)
    assert page_from_json(page_to_json(page)) == page
