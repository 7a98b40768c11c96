from collections import Counter

import cv2
import numpy as np
import pytest
from warraq.core.errors import InputError
from warraq.core.learn.letter_samples import hand_from
from warraq.core.letters.glyph import normalise, reduced
from warraq.core.letters.templates import correlations, patterns
from warraq.core.printables.letter_sheet import BOXES, MARK_SIDE, MARKS

from tests.core.printables.photographs import read_sheet

from .photographs import SCALE, blank_sheet, box_of, draw, filled_sheet, key_ink, photograph


def verdicts(samples):
    return Counter(sample.verdict for sample in samples)


def faults(samples):
    return {(sample.letter, sample.box): sample.verdict for sample in samples if sample.verdict != "good"}


def likeness_to_what_was_written(samples):
    hand = hand_from(samples)
    written = reduced(np.stack([normalise(key_ink(letter)) for letter in hand.letters]), 32)
    return correlations(reduced(hand.glyphs, 32), patterns(written)).diagonal()


def cover_mark(sheet, number):
    left, top = (edge * SCALE for edge in MARKS[number])
    cv2.circle(sheet, (left + MARK_SIDE * SCALE // 2, top + MARK_SIDE * SCALE // 2), 8 * SCALE, 150, -1)


@pytest.mark.parametrize("angle", [0, 37, 90, 180, 251])
def test_every_box_is_read_at_any_angle(angle):
    samples = read_sheet(photograph(filled_sheet(), angle=angle, seed=angle))
    assert faults(samples) == {}
    likeness = likeness_to_what_was_written(samples)
    assert len(likeness) == len(BOXES)
    assert np.median(likeness) > 0.9
    assert likeness.min() > 0.6


@pytest.mark.parametrize(
    ("pen", "camera"),
    [(0.3, {}), (0.85, {"curl": 3.5}), (0.85, {"side": 1100}), (0.85, {"tilt": 0.18}), (0.85, {"noise": 9})],
    ids=["pencil", "curled", "small", "slanting", "noisy"],
)
def test_hard_photographs(pen, camera):
    samples = read_sheet(photograph(filled_sheet(pen=pen), angle=8, **camera))
    assert faults(samples) == {}
    assert np.median(likeness_to_what_was_written(samples)) > 0.85


def test_a_mirrored_photograph():
    samples = read_sheet(cv2.flip(photograph(filled_sheet()), 1))
    assert np.median(likeness_to_what_was_written(samples)) > 0.9


def test_a_thumb_may_cover_one_mark_but_not_two():
    sheet = filled_sheet()
    cover_mark(sheet, 2)
    assert faults(read_sheet(photograph(sheet))) == {}
    cover_mark(sheet, 0)
    with pytest.raises(InputError, match="Found 2 of the 4 corner marks"):
        read_sheet(photograph(sheet))


@pytest.mark.parametrize("noise", [0, 9])
def test_a_blank_sheet_teaches_nothing(noise):
    assert verdicts(read_sheet(photograph(blank_sheet(), noise=noise))) == {"empty": len(BOXES)}


def test_spoilt_boxes_are_named_and_their_neighbours_kept():
    sheet = filled_sheet(leave=[("ب", 2), ("٠", 1), ("ق", 3)])
    left, top, right, bottom = box_of("ج", 2).pixels(SCALE)
    sheet[top:bottom, left:right] = 30
    draw(sheet, box_of("ص", 1), [(0.15 + 0.05 * step, 0.15 + 0.7 * (step % 2)) for step in range(14)])
    draw(sheet, box_of("ع", 2), [(0.1, 0.1), (0.9, 0.9)])
    draw(sheet, box_of("ع", 2), [(0.1, 0.9), (0.9, 0.1)])
    draw(sheet, box_of("ر", 3), [(0.5, 0.6), (-0.1, 0.8), (-0.1, 0.3)])
    draw(sheet, box_of("م", 2), [(0.45, 0.5), (0.55, 0.5)], width=5)
    draw(sheet, box_of("ق", 3), [(0.5, 0.5), (0.51, 0.5)], width=0.4)
    left, top, right, bottom = box_of("٩", 3).pixels(SCALE)
    sheet[top + 20 : bottom + 20, left - 20 : right - 20] = 255
    assert faults(read_sheet(photograph(sheet, angle=200))) == {
        ("ب", 2): "empty",
        ("٠", 1): "empty",
        ("ق", 3): "empty",
        ("ج", 2): "scribbled",
        ("ص", 1): "scribbled",
        ("م", 2): "scribbled",
        ("ع", 2): "crossed",
        ("ر", 3): "overflowing",
        ("٩", 3): "hidden",
    }


def test_a_tail_from_the_box_above_is_not_learnt_with_the_letter_below():
    sheet = filled_sheet()
    draw(sheet, box_of("ز", 2), [(0.5, 0.5), (0.2, 1.15)])
    samples = read_sheet(photograph(sheet))
    below = next(sample for sample in samples if (sample.letter, sample.box) == ("س", 2))
    assert below.verdict == "good"
    assert not below.ink[:12].any()


def test_a_row_struck_through_is_not_learnt():
    sheet = filled_sheet()
    draw(sheet, box_of("ك", 3), [(0.1, 0.5), (2.9, 0.6)])
    assert set(faults(read_sheet(photograph(sheet)))) == {("ك", 1), ("ك", 2), ("ك", 3)}


@pytest.mark.parametrize(
    ("camera", "complaint"), [({"side": 700}, "pixels wide"), ({"blur": 4}, "too blurred")]
)
def test_a_poor_photograph_is_refused(camera, complaint):
    with pytest.raises(InputError, match=complaint):
        read_sheet(photograph(filled_sheet(), **camera))


def test_two_sheets_in_one_picture_are_refused():
    with pytest.raises(InputError, match="more than one"):
        read_sheet(np.hstack([filled_sheet(), filled_sheet()]))


@pytest.mark.parametrize("shape", [(1, 1), (3, 20000), (600, 400)])
def test_a_picture_of_something_else_is_refused(shape):
    with pytest.raises(InputError, match="corner marks"):
        read_sheet(np.random.default_rng(0).integers(0, 256, shape, np.uint8))
