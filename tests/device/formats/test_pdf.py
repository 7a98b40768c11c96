import re
import subprocess
from dataclasses import replace

import numpy as np
import pypdfium2
import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from warraq.core.page import Line
from warraq.core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LETTERS, PUNCTUATION
from warraq.device.formats import Scan, render
from warraq.device.settings import Settings

from tests.support import invoice, line_at, needs, page_of, page_with

LINES = [
    "ولد الكاتب عام 1987 في مدينة بغداد",
    "في يوم ١٢/٠٥/٢٠٢٤ وصل (الوفد الأول) إلى «الدار» صباحا.",
    "السعر 3.50 دينار، أي 25% من [الأصل] فقط!",
    "ا ب ت ث ج",
    "لا إلا الملل؟ نعم، هو. كذلك",
    "١٩٨٧",
    "12 كتابا رقم (34) ثم New York هنا",
]
WORDS = st.text(LETTERS + ARABIC_DIGITS + EUROPEAN_DIGITS + PUNCTUATION, min_size=1, max_size=8)


def pdf_of(*pages, picture=None):
    return render(".pdf", [Scan("page.png", 1, page, picture) for page in pages], Settings())


def by_pdfium(data):
    return [page.get_textpage().get_text_range().splitlines() for page in pypdfium2.PdfDocument(data)]


def by_poppler(data):
    done = subprocess.run(["pdftotext", "-", "-"], input=data, capture_output=True, check=True)
    assert done.stderr == b""
    text = re.sub(
        "[\u200e\u200f\u202a-\u202c]", "", done.stdout.decode()
    )  # poppler marks every run's direction
    return [list(filter(None, page.split("\n"))) for page in text.split("\f")[:-1]]


VIEWERS = pytest.mark.parametrize("copy_out", [by_pdfium, pytest.param(by_poppler, marks=needs("pdftotext"))])


@VIEWERS
def test_text_copies_out_in_logical_order(copy_out):
    assert copy_out(pdf_of(page_of(*LINES), page_of(), page_of(LINES[0]))) == [LINES, [], LINES[:1]]


@VIEWERS
@given(st.lists(WORDS, min_size=1, max_size=5))
def test_whatever_the_readers_can_write_copies_out(copy_out, words):
    line = " ".join(["أول", *words, "آخر"])
    assert copy_out(pdf_of(page_of(line))) == [[line]]


@VIEWERS
@pytest.mark.parametrize("spread", [0.6, 4])
@pytest.mark.parametrize("others", [LINES[4:5], LINES[3:5]], ids=["two lines", "three lines"])
def test_words_that_overlap_or_stand_far_apart_stay_one_line(copy_out, spread, others, request):
    if (copy_out, spread, len(others)) == (by_pdfium, 4, 1):
        request.applymarker(
            pytest.mark.xfail(strict=True, reason="PDFium takes so sparse a page for columns")
        )
    page = page_of(LINES[0], *others, size=(5000, 2000))

    def moved(word):
        x, y, width, height = word.upright_box
        return replace(
            word, upright_box=(round(4900 - spread * (4900 - x - width)) - width, y, width, height)
        )

    page = replace(page, lines=tuple(Line(tuple(map(moved, line.words))) for line in page.lines))
    assert copy_out(pdf_of(page)) == [[LINES[0], *others]]


@given(st.text(st.characters(exclude_categories=()), min_size=1))
@example(") Tj ET endstream \\ >> %")
def test_any_text_leaves_the_rest_of_the_file_alone(word):
    first, second = by_pdfium(pdf_of(page_of(LINES[0], [word], LINES[1]), page_of(LINES[2])))
    assert (first[0], first[-1], second) == (LINES[0], LINES[1], [LINES[2]])


@given(
    st.text(
        st.characters(categories=["Lu", "Ll", "Nd"], max_codepoint=0x24F) | st.sampled_from("(){}<"),
        min_size=1,
    )
)
def test_typed_corrections_copy_out(word):
    ((line,),) = by_pdfium(pdf_of(page_of(["أول", word, "آخر"])))
    assert line.replace("\u200f", "") == f"أول {word} آخر"


def test_a_search_finds_the_word_where_it_is_written():
    page = page_of(*LINES)
    leaf = pypdfium2.PdfDocument(pdf_of(page))[0]
    text = leaf.get_textpage()
    assert text.search("عام 1987 في").get_next()
    assert text.count_rects(*text.search("مدينة").get_next()) == 1
    left, bottom, right, top = np.array(text.get_rect(0)) * 2000 / leaf.get_height()
    assert (left, 2000 - top, right - left, top - bottom) == pytest.approx(
        page.lines[0].words[5].upright_box, abs=9
    )


def test_the_page_is_shown_upright_and_the_text_not_at_all():
    upright = np.full((2000, 1600), 255, np.uint8)
    upright[1500:, :400] = 0
    lying = replace(page_of(*LINES), size=(2000, 1600), to_upright=(0, -1, 1600, 1, 0, 0, 0, 0, 1))
    leaf = pypdfium2.PdfDocument(pdf_of(lying, picture=np.rot90(upright)[::2, ::2].copy()))[0]
    shown = leaf.render(200 / leaf.get_height(), grayscale=True).to_numpy().squeeze()
    assert shown[2:145, 2:158].min() > 250
    assert shown[155:198, 2:35].max() < 5


MIXED = [
    "سافر إلى New York City عام 2015",
    "نظام Windows 10 وورق A4 هنا",
    "راسل (info@dar.tn) أو «Le Monde» الآن",
    'قال Dupont & Fils "نعم" ثم Paris.',
    "ورق A4, بخصم Promo 15% هنا",
    "السعر ١٢٫٥ أو ١٬٠٠٠ بخصم ٥٪ فقط",
]
LATIN = [
    "Merci, à bientôt (info@dar.tn).",
    '(a) "Total" = 12.50 € + 3 * #4; l\'été_2?',
    "12 rue de Paris",
    "12 500",
]


def set_out(lines):
    return page_with(*(line_at(text, 100 + 110 * row) for row, text in enumerate(lines)))


@VIEWERS
@pytest.mark.parametrize("lines", [MIXED, LATIN, LINES[:3] + LATIN, LATIN + LINES[:1]])
def test_mixed_and_latin_lines_copy_out_in_logical_order(copy_out, lines):
    (copied,) = copy_out(pdf_of(set_out(lines)))
    assert [line.replace("\u200f", "") for line in copied] == lines


@VIEWERS
def test_latin_copies_out_when_the_first_font_is_full(copy_out):
    signs = "".join(map(chr, range(0x100, 0x15F)))
    assert copy_out(pdf_of(page_of([signs]), set_out(LATIN)))[1] == LATIN


@pytest.mark.parametrize("wanted", ["York", "bientôt", "أبيض", "الحجم", "EUR"])
def test_latin_words_and_each_line_of_a_cell_lie_where_they_are_written(wanted):
    (word,) = (word for line in invoice().lines for word in line.words if word.text == wanted)
    leaf = pypdfium2.PdfDocument(pdf_of(invoice()))[0]
    text = leaf.get_textpage()
    first, count = text.search(wanted).get_next()
    boxes = np.array([text.get_charbox(first + place) for place in range(count)]) * 2000 / leaf.get_height()
    x, y, width, _ = word.upright_box
    found = boxes[:, 0].min(), boxes[:, 2].max(), 2000 - boxes[:, 3].max()
    assert found == pytest.approx((x, x + width, y), abs=22)


@VIEWERS
@given(st.lists(st.text("abé12.,;?@+=*#&_'$€%()", min_size=1, max_size=5), max_size=4), st.booleans())
def test_any_latin_words_copy_out(copy_out, words, in_arabic):
    line = " ".join(["أول", "Le", *words, "آخر"] if in_arabic else [*words, "Le", *words])
    ((copied,),) = copy_out(pdf_of(set_out([line])))
    assert copied.replace("\u200f", "") == line
