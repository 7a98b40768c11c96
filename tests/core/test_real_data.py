"""Guards against getting worse on `dev`. The benchmarks give the figures themselves."""

import cv2
import pytest
from warraq.core.sheet.outline import find_sheet
from warraq.core.text.scoring import fold_letters
from warraq.device.evaluation.box_scores import score_boxed, words_on

from tests.benchmarks import samples
from tests.benchmarks.measure import cer, readings, share_right, spaces_aside

pytestmark = pytest.mark.usefixtures("data")


@pytest.mark.parametrize(
    ("name", "every", "most"),
    [
        ("handwriting/khatt-lines", 1, 8),
        ("handwriting/news-lines", 1, 3.5),
        ("print/openiti_books", 10, 2.5),
    ],
)
def test_lines(name, every, most):
    lines = samples.labelled(name)[::every]
    assert cer(lines, readings(lines, layout="line")) <= most


def test_pages():
    pages = samples.real_pages(sets=samples.PRESENT_DAY)
    assert cer(pages, readings(pages)) <= 10


def test_close_ups():
    words = samples.labelled("photos/phone_words")
    assert cer(words, readings(words), spaces_aside) <= 10


@pytest.mark.parametrize(("count", "most"), [(4, 6), (8, 6.2)])
def test_photographed_letters(count, most):
    pages = samples.photographed_letters(count)
    assert cer(pages, readings(pages), fold_letters) <= most


@pytest.mark.parametrize(("classifier", "least"), [("fused", 97), ("mlp", 94), ("ncc", 82)])
def test_single_letters(classifier, least):
    pictures, truths = (column[::3] for column in samples.letters("ahcd")[:2])
    texts = readings(
        zip(pictures, truths, strict=True), layout="glyph", alphabet="letters", classifier=classifier
    )
    assert share_right(truths, texts) >= least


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
    assert rates["read_arabic"] >= 0.8 and rates["read_latin"] >= 0.55 and rates["read_numbers"] >= 0.5
    assert rates["stray"] <= 0.03
    assert all(abs((page.rotation + 180) % 360 - 180) < 10 for _, page in pages)


def test_a_page_of_mathematics_is_illegible_and_is_not_turned_into_digits(reader, data):
    page = reader.read(cv2.imread(str(data / "photos/desk_notes.jpg"), cv2.IMREAD_GRAYSCALE))
    assert "illegible" in page.warnings and sum(map(str.isdigit, page.text)) <= 10
