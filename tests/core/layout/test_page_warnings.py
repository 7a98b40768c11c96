"""Nothing is lost or made up in silence, and a page read well has no warning."""

import cv2
import numpy as np
import pytest
from warraq.core.text.alphabet import UNREADABLE

from tests.pictures import PROSE, font, on_sheet, photograph, typeset

FOREIGN = ["ሰላም ለዓለም እንዴት ናችሁ ዛሬ ጥሩ ቀን ነው", "መጽሐፍ ማንበብ በጣም ደስ ይላል ብዙ እንማራለን"]


def foreign(lines):
    return typeset(lines, face=font(44, "Noto Sans Ethiopic"), margin=20)


def test_a_page_read_well_has_no_warning_however_dim(reader):
    picture, _ = photograph(on_sheet(typeset(PROSE)), 1)
    assert reader.read(picture).warnings == reader.read(picture // 4).warnings == []


def test_an_empty_page_has_no_warning(reader):
    assert reader.read(photograph(np.full((1400, 1000), 255, np.uint8), 1)[0]).warnings == []


@pytest.fixture(scope="module")
def with_a_foreign_line(reader):
    sheet = on_sheet(typeset(PROSE[:2], margin=20)) & on_sheet(foreign(FOREIGN[:1]), at=(60, 290))
    return reader.read(sheet & on_sheet(typeset(PROSE[2:], margin=20), at=(60, 400)))


def test_a_line_in_another_script_is_marked_where_it_stands(with_a_foreign_line):
    assert with_a_foreign_line.text.splitlines()[2:] == [UNREADABLE, *PROSE[2:]]
    assert with_a_foreign_line.warnings == ["unread_text"]


def test_the_lines_above_it_are_read_exactly(with_a_foreign_line):
    assert with_a_foreign_line.text.splitlines()[:2] == PROSE[:2]


def test_a_page_in_another_script_is_illegible_and_gives_no_digits(reader):
    page = reader.read(on_sheet(foreign(FOREIGN * 3)))
    assert "illegible" in page.warnings and not any(map(str.isdigit, page.text))


@pytest.mark.parametrize(
    ("warning", "spoil"),
    [
        (
            "small_text",
            lambda picture: cv2.resize(picture, None, fx=0.1, fy=0.1, interpolation=cv2.INTER_AREA),
        ),
        ("blurred", lambda picture: cv2.GaussianBlur(picture, (0, 0), 8)),
        ("blurred", lambda picture: cv2.GaussianBlur(picture // 3 + 120, (0, 0), 8)),
        ("dark", lambda picture: picture // 100),
    ],
)
def test_a_spoilt_picture_says_why(reader, warning, spoil):
    assert warning in reader.read(spoil(photograph(on_sheet(typeset(PROSE * 3)), 1)[0])).warnings
