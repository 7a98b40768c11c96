import numpy as np
import pytest
from PIL import Image
from warraq.core.letters.classes import CLASSES
from warraq.core.printables import lettering
from warraq.core.printables.drawing import LETTERING, PER_MILLIMETRE, draw_sheet
from warraq.core.printables.letter_sheet import BOXES, KEYS, LETTERS


def test_the_sheet_asks_for_every_letter_that_can_be_taught():
    assert sorted(LETTERS) == sorted(CLASSES)


def test_keys_are_printed_and_boxes_are_blank():
    sheet = draw_sheet()

    def is_blank(cell):
        left, top, right, bottom = cell.pixels(PER_MILLIMETRE)
        return sheet[top + 5 : bottom - 5, left + 5 : right - 5].min() == 255

    assert all(map(is_blank, BOXES))
    assert not any(map(is_blank, KEYS))


def test_nothing_lies_where_printers_cannot_reach():
    rows, columns = np.nonzero(draw_sheet() == 0)
    edges = np.array([columns.min(), rows.min(), columns.max(), rows.max()]) / PER_MILLIMETRE
    assert (edges[:2] > 9).all()
    assert (edges[2:] < (201, 288)).all()


def test_the_shipped_lettering_is_what_its_source_sets():
    try:
        fresh = np.array(lettering.set_lettering())
    except (OSError, KeyError):
        pytest.skip("needs fonts-noto-core and libfribidi0")
    with Image.open(LETTERING) as picture:
        shipped = np.array(picture)
    assert np.count_nonzero(fresh != shipped) < 0.25 * np.count_nonzero(~shipped)  # FreeType versions differ
