"""The figures in docs/accuracy.md hold. Each limit is read from that page."""

import re

import cv2
import numpy as np
import pytest
from warraq.core.sheet.outline import find_sheet
from warraq.core.text.scoring import fold_letters
from warraq.device.evaluation.box_scores import score_boxed, words_on

from tests.benchmarks import samples
from tests.benchmarks.accuracy import marked_shares
from tests.benchmarks.measure import cer, numbers_right, readings, share_right, spaces_aside
from tests.support import ROOT

pytestmark = pytest.mark.usefixtures("data")

# In points. Processors round differently, which changes a few doubtful characters.
CER_MARGIN = 0.3
WORDS_MARGIN = 1.5


def documented(opening):
    """The figures in the row of docs/accuracy.md that opens so, without its counts."""
    lines = (ROOT / "docs/accuracy.md").read_text("utf-8").splitlines()
    (row,) = (line for line in lines if line.startswith(f"| {opening}"))
    return [float(cell) for cell in row.split("|")[2:] if re.fullmatch(r" \d+\.\d+ ", cell)]


@pytest.mark.parametrize(
    "name",
    [
        *(f"handwriting/{hand}-lines" for hand in ("khatt", "news", "muharaf", "copiste")),
        "print/openiti_books",
    ],
)
def test_lines(name):
    lines = samples.labelled(name)
    assert cer(lines, readings(lines, layout="line")) <= documented(f"`{name.split('/')[1]}`")[0] + CER_MARGIN


@pytest.mark.parametrize("name", ["form-numbers", "orand-numbers"])
def test_numbers(name):
    numbers = samples.labelled(f"handwriting/{name}")
    one_number = 100 / len(numbers) + 0.01
    assert numbers_right(numbers, readings(numbers, layout="line")) >= documented(f"`{name}`")[0] - one_number


def test_pages():
    pages = samples.real_pages()
    texts, present_day = readings(pages), len(samples.real_pages(sets=samples.PRESENT_DAY))
    assert cer(pages, texts) <= documented("All real pages")[0] + CER_MARGIN
    assert cer(pages[:present_day], texts[:present_day]) <= documented("... the present-day")[0] + CER_MARGIN


def test_three_in_four_wrong_words_are_marked_and_no_more_than_a_quarter_of_all():
    _, of_the_wrong, of_all = marked_shares(samples.real_pages())
    assert of_the_wrong >= 75 and of_all <= 25


def test_close_ups():
    words = samples.labelled("photos/phone_words")
    one_character = 100 / sum(len(spaces_aside(text)) for _, text in words) + 0.01
    assert cer(words, readings(words), spaces_aside) <= documented("`phone_words`")[0] + one_character


@pytest.mark.parametrize(
    ("count", "most"),
    [pytest.param(4, 6, marks=pytest.mark.xfail(strict=True, reason="these pages read at 6.05%")), (8, 6.2)],
)
def test_photographed_letters(count, most):
    pages = samples.photographed_letters(count)
    assert cer(pages, readings(pages), fold_letters) <= most


@pytest.mark.parametrize(("column", "classifier"), list(enumerate(["fused", "cnn", "mlp", "ncc"])))
def test_single_letters(column, classifier):
    pictures, truths = samples.letters("ahcd")[:2]
    texts = readings(
        zip(pictures, truths, strict=True), layout="glyph", alphabet="letters", classifier=classifier
    )
    assert share_right(truths, texts) >= documented("AHCD")[column] - CER_MARGIN


@pytest.mark.parametrize(
    ("name", "share"),
    [
        ("desk_letter.jpg", 0.3),
        ("desk_sparse.png", 0.5),
        ("desk_dim.jpg", 0.5),
        ("desk_table.jpg", 0.66),
        ("desk_tilted.jpg", 0.45),
        ("desk_notes.jpg", 0.92),
    ],
)
def test_the_sheet_on_real_desks(data, name, share):
    grey = cv2.imread(str(data / "photos" / name), cv2.IMREAD_GRAYSCALE)
    assert cv2.contourArea(find_sheet(grey)) / grey.size == pytest.approx(share, abs=0.06)


def test_documents(reader):
    pages = [(labels, reader.read(picture)) for picture, labels in samples.documents()]
    rates = {
        name: share.rate
        for name, share in score_boxed((labels, words_on(page)) for labels, page in pages).items()
    }
    *read, stray, sure_but_wrong = np.array(list(rates.values())) * 100 - documented("Warraq")[:5]
    assert min(read) >= -WORDS_MARGIN and max(stray, sure_but_wrong) <= WORDS_MARGIN / 3
    assert all(abs((page.rotation + 180) % 360 - 180) < 10 for _, page in pages)


def test_a_page_of_mathematics_is_illegible_and_is_not_turned_into_digits(reader, data):
    page = reader.read(cv2.imread(str(data / "photos/desk_notes.jpg"), cv2.IMREAD_GRAYSCALE))
    assert "illegible" in page.warnings and sum(map(str.isdigit, page.text)) <= 10
