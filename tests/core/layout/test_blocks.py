"""Headings, lists, verse, notes and tables without borders, from the picture on."""

import numpy as np
import pytest
from PIL import Image, ImageDraw
from warraq.core.text.list_markers import marker_of
from warraq.core.text.picture_order import logical_order, reorder
from warraq.core.text.scoring import character_error_rate

from tests.benchmarks.made_up_documents import POEMS
from tests.limits import beyond_their_limits
from tests.pictures import PROSE, font


def page_of(*texts):
    """Each is (text, x, baseline), and then a size and an anchor if they are not the usual."""
    image = Image.new("L", (1240, 1200), 255)
    for text, x, y, size, anchor in ((*each, *(36, "r")[len(each) - 3 :]) for each in texts):
        direction = "ltr" if text.isascii() and text[0].isalpha() else "rtl"
        ImageDraw.Draw(image).text((x, y), text, 0, font(size), anchor=f"{anchor}s", direction=direction)
    return np.array(image)


def column(lines, x, top, *style):
    return [(line, x, top + 70 * row, *style) for row, line in enumerate(lines)]


def assert_blocks(page, *expected):
    assert [block.kind for block in page.blocks] == [kind for kind, _ in expected], page.text
    pairs = [(text, block.text) for (_, text), block in zip(expected, page.blocks, strict=True)]
    assert character_error_rate(pairs) < 0.03, page.text


def test_a_title_a_paragraph_and_a_list(reader):
    prose = [f"{PROSE[0]} {PROSE[1]}", PROSE[2]]
    items = ["١- شراء الورق من السوق", "٢- نسخ الكتاب في الدكان"]
    page = reader.read(page_of(("أخبار الوراقين", 620, 110, 58, "m"), *column(prose + items, 1160, 230)))
    assert_blocks(
        page,
        ("heading", "أخبار الوراقين"),
        ("paragraph", " ".join(prose)),
        *(("list_item", each) for each in items),
    )
    assert [block.align for block in page.blocks] == ["center", "right", "right", "right"]


def test_a_title_is_centred_on_its_sheet_over_short_labels(reader):
    labels = column(["الاسم الكامل:", "تاريخ الميلاد:", "مكان العمل:"], 1160, 260)
    title, *_ = reader.read(page_of(("طلب الانضمام إلى المكتبة", 620, 110, 36, "m"), *labels)).blocks
    assert (title.kind, title.align) == ("heading", "center")


@pytest.mark.parametrize("poem", POEMS)
def test_verse_is_read_across(reader, poem):
    firsts, seconds = zip(*poem, strict=True)
    page = reader.read(page_of(*column(firsts, 1150, 150), *column(seconds, 560, 150)))
    assert [(block.kind, len(block.lines)) for block in page.blocks] == [("verse", len(poem))]
    if "رسول" in firsts[-1]:
        assert page.text.splitlines()[:2] == list(map(" ".join, poem[:2]))
    error = character_error_rate([("\n".join(map(" ".join, poem)), page.text)])
    assert beyond_their_limits("verse", {"cer": 100 * error}) == {}
    assert_blocks(page, ("verse", "\n".join(map(" ".join, poem))))


def test_columns_of_prose_are_not(reader):
    right, left = PROSE[:4], [PROSE[4], *PROSE[:3]]
    page = reader.read(page_of(*column(right, 1190, 150, 32), *column(left, 580, 150, 32)))
    assert character_error_rate([("\n".join(right + left), page.text)]) < 0.03


def test_latin_columns_start_at_the_left(reader):
    left = ["The copyist sold paper and ink", "to the students of the town", "and copied their books by hand"]
    right = [
        "In the evening the poets came",
        "to talk about the latest news",
        "and then they all went home again",
    ]
    page = reader.read(page_of(*column(left, 60, 150, 34, "l"), *column(right, 660, 150, 34, "l")))
    assert character_error_rate([("\n".join(left + right), page.text)]) < 0.05


def test_a_note_in_the_margin_comes_after_the_body(reader):
    body = [f"{line} وفي كل يوم" for line in PROSE]
    page = reader.read(page_of(*column(body, 900, 150), ("دكان الوراق", 1120, 220, 26)))
    assert (page.blocks[-1].kind, page.blocks[-1].text) == ("note", "دكان الوراق")
    assert character_error_rate([("\n".join([*body, "دكان الوراق"]), page.text)]) < 0.03


def test_a_word_above_a_line_goes_into_it(reader):
    x = 1150 - font(48).getlength("ويبيع الورق ", direction="rtl")
    lines = [(line, 1150, 150 + 130 * row, 48) for row, line in enumerate(PROSE)]
    page = reader.read(page_of(*lines, ("الجيد", x + 5, 228, 36, "m")))
    assert page.lines[1].text == "ويبيع الورق الجيد والحبر لطلاب العلم كل صباح" and len(page.lines) == len(
        PROSE
    )


def test_a_table_needs_no_borders_and_an_empty_cell_keeps_its_column(reader):
    rows = [
        ["الاسم", "المدينة", "المهنة"],
        ["خالد محمود", "دمشق", "مهندس"],
        ["سعاد حسن", "", "طبيبة"],
        ["يوسف كامل", "القاهرة", "معلم"],
    ]
    cells = [
        (text, 1100 - 320 * place, 150 + 80 * row)
        for row, each in enumerate(rows)
        for place, text in enumerate(each)
        if text
    ]
    (table,) = reader.read(page_of(*cells)).blocks
    assert (table.kind, table.rows) == ("table", rows)


def test_a_letterhead_is_found_above_two_columns(reader):
    sides = ["وزارة التربية", "مدرسة النهضة الثانوية"], ["مكتب شؤون الطلاب", "قسم القبول"]
    wide, halves = f"{PROSE[0]} {PROSE[1]}", (PROSE[:4], PROSE[1:])
    top = [*column(sides[0], 1160, 100), *column(sides[1], 90, 100, 36, "l"), (wide, 1160, 330)]
    page = reader.read(page_of(*top, *column(halves[0], 1160, 450), *column(halves[1], 580, 450)))
    lines = [*sides[0], *sides[1], wide, *halves[0], *halves[1]]
    assert character_error_rate([("\n".join(lines), page.text)]) < 0.03, page.text


def test_the_sides_of_a_letterhead_are_not_interleaved(reader):
    right, left = (
        ["وزارة التربية والتعليم", "مدرسة النهضة الثانوية"],
        ["مكتب شؤون الطلاب", "قسم القبول والتسجيل"],
    )
    body = [f"{PROSE[0]} {PROSE[1]}", f"{PROSE[2]} {PROSE[3]}"]
    page = reader.read(
        page_of(*column(right, 1160, 100), *column(left, 90, 100, 36, "l"), *column(body, 1160, 330))
    )
    assert_blocks(page, *(("paragraph", text) for text in [*right, *left, " ".join(body)]))


@pytest.mark.parametrize(
    "number", ["+966 50 123 4567", "+٢٠ ١٠٠ ٢٣٤ ٥٦٧٨", "+961-1-649555", "SA03 8000 0000 6080 1016 7519"]
)
def test_a_telephone_number_and_an_iban_run_from_the_left_as_a_whole(number):
    text = f"الرقم {number} فقط"
    assert reorder(text) == f"الرقم {number[::-1]} فقط"
    assert logical_order(reorder(text))[0] == text


@pytest.mark.parametrize(
    ("text", "marker"),
    [
        ("- باب", ("bullet", 0, "-", 2)),
        ("١٢- باب", ("decimal", 12, "%-", 4)),
        ("(ج) باب", ("abjad", 3, "(%)", 4)),
        ("3.5 دينار", None),
        ("د. خالد", None),
        ("12-5-2020", None),
        ("٢٠ - ٦ = ١٤", None),
        ("-", None),
    ],
)
def test_a_lists_marker(text, marker):
    assert marker_of(text) == marker
