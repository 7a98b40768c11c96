"""Tell a letter that is worth learning from an empty or a spoilt box."""

from typing import Literal, TypeAlias

import cv2
import numpy as np

from ..runtime.arrays import Ink, Mask

Verdict: TypeAlias = Literal["good", "empty", "scribbled", "crossed", "overflowing", "hidden"]

INKED = 90  # of 255; a little above the readers' threshold, so that a smudge is not judged
_DOT = "٠"
# Lengths are shares of the box's shorter side, so that a picture of any size can be judged.
_SMALLEST_LETTER, _SMALLEST_DOT = 0.11, 0.04
_FULLEST_BOX = 0.36  # the share of a box that a letter's ink may cover
_BLOT = 0.26  # the width of the widest round spot that a pen may fill
_MOST_LOOPS = 5  # no letter has as many, even with its dots drawn as rings
_MOST_CROSSINGS = 3.6  # strokes that a straight line through the letter meets, on average
_CROSS_REACH = 0.72  # of the box, in both directions
_CORNER_TO_CORNER = 1.6  # of 2, for a stroke that runs along a whole diagonal
_MOST_BENT, _POINTS_TESTED = 0.05, 30  # of the writing's size, for a stroke to count as straight


def judge(ink: Ink, letter: str) -> Verdict:
    """What to make of `ink`, the inside of a box in which `letter` should stand."""
    inked = (ink > INKED).view(np.uint8)
    left, top, width, height = cv2.boundingRect(inked)
    side = min(ink.shape)
    if max(width, height) < side * (_SMALLEST_DOT if letter == _DOT else _SMALLEST_LETTER):
        return "empty"
    written = np.pad(inked[top : top + height, left : left + width], 1)
    widest = 2 * cv2.distanceTransform(written, cv2.DIST_L2, 3).max()
    blotted = widest > _BLOT * side * (2 if letter == _DOT else 1)
    if blotted or inked.mean() > _FULLEST_BOX or _is_tangle(written):
        return "scribbled"
    if width > _CROSS_REACH * ink.shape[1] and height > _CROSS_REACH * ink.shape[0] and _is_cross(written):
        return "crossed"
    return "good"


def judge_letter_picture(ink: Ink) -> Verdict:
    """The same for a picture of one letter. It may be cropped close, so sizes tell nothing."""
    inked = (ink > INKED).view(np.uint8)
    left, top, width, height = cv2.boundingRect(inked)
    if width == 0:
        return "empty"
    return "scribbled" if _is_tangle(np.pad(inked[top : top + height, left : left + width], 1)) else "good"


def _is_tangle(written: Mask) -> bool:
    _, _, gaps, _ = cv2.connectedComponentsWithStats(1 - written, connectivity=4)
    loops = np.count_nonzero(gaps[2:, cv2.CC_STAT_AREA] > 2)  # after the ink and the paper around it
    crossings = max(np.count_nonzero(rows[:, 1:] > rows[:, :-1]) / len(rows) for rows in (written, written.T))
    return bool(loops > _MOST_LOOPS or crossings > _MOST_CROSSINGS)


def _is_cross(written: Mask) -> bool:
    """Whether two straight strokes join opposite corners. Lam-alef's cross bends, or closes in a loop."""
    rows, columns = np.nonzero(written)
    x, y = columns / written.shape[1], rows / written.shape[0]
    distance = cv2.distanceTransform(1 - written, cv2.DIST_L2, 3)
    for along in (x + y, x - y):
        ends = [along.argmin(), along.argmax()]
        path = tuple(
            np.linspace(each[ends[0]], each[ends[1]], _POINTS_TESTED).round().astype(int)
            for each in (rows, columns)
        )
        if np.ptp(along) < _CORNER_TO_CORNER or distance[path].max() > _MOST_BENT * max(written.shape):
            return False
    return True
