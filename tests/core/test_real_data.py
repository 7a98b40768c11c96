"""The figures on real data are within their limits."""

import cv2
import pytest
from warraq.core.sheet.outline import find_sheet
from warraq.core.text.scoring import fold_letters

from tests.benchmarks import samples
from tests.benchmarks.accuracy import GROUPS
from tests.benchmarks.measure import cer, readings
from tests.limits import LIMITS, beyond_their_limits, known_to_fail
from tests.pictures import turned

pytestmark = pytest.mark.usefixtures("data")


@pytest.mark.parametrize("group", [group for group in GROUPS if group in LIMITS])
def test_figures(group):
    assert beyond_their_limits(group, GROUPS[group](False)) == {}


def test_four_pages_of_letters(request):
    pages = samples.photographed_letters(4)
    error = cer(pages, readings(pages), fold_letters)
    assert beyond_their_limits("four-letter-pages", {"cer": error}) == {}
    known_to_fail(request, "these pages read at 6.05%")
    assert error <= 6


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


def test_a_crowded_page_that_lies_askew_reads_about_as_well_as_upright(reader):
    page = samples.real_pages()[-1]
    upright, askew = (cer([page], [reader.read(each).text]) for each in (page[0], turned(page[0], 53)))
    assert askew < upright + 5


def test_a_page_of_mathematics_is_illegible_and_is_not_turned_into_digits(reader, data):
    page = reader.read(cv2.imread(str(data / "photos/desk_notes.jpg"), cv2.IMREAD_GRAYSCALE))
    assert "illegible" in page.warnings and sum(map(str.isdigit, page.text)) <= 10
