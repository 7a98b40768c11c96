import cv2
import numpy as np
import pytest
from warraq.core.lines.reading import word_between
from warraq.core.lines.zero_runs import with_counted_zeros

FOUR = [(x, 42, 3) for x in (45, 57, 69, 81)]


def checked(text, dots, left=-5, right=200):
    """A word whose ink is one stroke, and then these (x, y, radius)."""
    ink = cv2.line(np.zeros((80, 200), np.uint8), (30, 20), (30, 60), 255, 3)
    for x, y, radius in dots:
        cv2.circle(ink, (x, y), radius, 255, -1)
    word = with_counted_zeros(word_between(text, 0.95, left, right, ink), ink)
    return word.text, word.confidence


@pytest.mark.parametrize("read", ["١٠", "١٠٠٠", "١٠٠٠٠٠"])
def test_the_dots_settle_how_many_zeros_there_are_and_the_number_is_doubtful(read):
    assert checked(read, FOUR) == ("١٠٠٠٠", 0.5)


def test_a_number_that_was_read_right_keeps_its_confidence_among_specks():
    assert checked("١٠٠٠٠", [*FOUR, (51, 50, 1), (95, 44, 1), (60, 5, 3)]) == ("١٠٠٠٠", 0.95)


@pytest.mark.parametrize(
    "dots",
    [
        [(45, 42, 3), (51, 42, 3), (69, 42, 3)],
        [(x, 42, 3) for x in range(45, 190, 12)],
        [(45, 42, 3), (150, 42, 3)],
        [(45, 28, 3), (57, 58, 3)],
    ],
    ids=["two that touch", "a dotted line", "far apart", "no row"],
)
def test_dots_that_cannot_be_counted_change_nothing(dots):
    assert checked("١٠٠٠", dots) == ("١٠٠٠", 0.95)


def test_a_number_that_was_read_without_zeros_gains_none():
    assert checked("١", FOUR) == ("١", 0.95)


def test_a_word_may_have_no_columns():
    assert checked("١٠", FOUR, left=200, right=210) == ("١٠", 0.95)
