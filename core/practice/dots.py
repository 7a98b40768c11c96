"""Count a letter's dots. The classifiers cannot: they know no ب without its dot, so they still call it ب."""

from typing import Literal, NamedTuple, TypeAlias

import cv2
import numpy as np

from ..ink.stroke import stroke_width
from ..ink.threshold import fixed
from ..runtime.arrays import Ink

DotHint: TypeAlias = Literal["dot_missing", "dot_extra", "dot_goes_above", "dot_goes_below"]

# Dots below count as negative. A letter with a hamza or a stroke apart is not listed.
_DOTS_BY_LETTERS = {"خذزضظغفن": 1, "تقة": 2, "ثش": 3, "بج": -1, "ي": -2, "احدرسصعلمهوى": 0}
DOTS = {letter: dots for letters, dots in _DOTS_BY_LETTERS.items() for letter in letters}

_LONGEST_MARK = 0.6  # of the body's length; a longer piece is a part of the body, where the pen was lifted
_SMALLEST_DOT = 0.25  # of the largest one's area; a smaller piece is a slip of the pen
_ROUND = 1.45  # its length over its width; two or three dots are often one dash or one caret
_LARGEST_DOT = 2.6  # stroke widths
_CLEAR = 1.0  # stroke widths between a dot and the body; a nearer piece may have broken off it


class _Mark(NamedTuple):
    is_above: bool
    is_one_dot: bool
    is_clear: bool


def dot_hint(ink: Ink, letter: str) -> DotHint | None:
    """Only what the pieces of `ink` leave no doubt about."""
    if letter not in DOTS:
        return None
    marks, wanted = _marks_of(ink), DOTS[letter]
    placed = [mark for mark in marks if wanted and mark.is_above == (wanted > 0)]
    if wanted and marks and not placed:
        return "dot_goes_above" if wanted > 0 else "dot_goes_below"
    if len(placed) < abs(wanted) and all(mark.is_one_dot for mark in placed):
        return "dot_missing"
    return "dot_extra" if sum(mark.is_clear for mark in marks) > abs(wanted) else None


def hint_between(letter: str, written: str) -> DotHint | None:
    """For two letters with the same body."""
    if letter not in DOTS or written not in DOTS:
        return None
    wanted, found = DOTS[letter], DOTS[written]
    if wanted * found < 0:
        return "dot_goes_above" if wanted > 0 else "dot_goes_below"
    return "dot_missing" if abs(found) < abs(wanted) else "dot_extra"


def _marks_of(ink: Ink) -> list[_Mark]:
    mask = fixed(ink)
    count, pieces, boxes, middles = cv2.connectedComponentsWithStats(mask)
    lengths, areas = boxes[:, 2:4].max(axis=1), boxes[:, cv2.CC_STAT_AREA]
    small = [piece for piece in range(1, count) if lengths[piece] < _LONGEST_MARK * lengths[1:].max()]
    body = (mask > 0) & ~np.isin(pieces, small)
    rows, columns = np.nonzero(body)
    from_body = cv2.distanceTransform((~body).view(np.uint8), cv2.DIST_L2, 3)
    stroke = stroke_width(body.view(np.uint8))
    marks = []
    for piece in (piece for piece in small if areas[piece] >= _SMALLEST_DOT * areas[small].max()):
        x, y = middles[piece]
        beside = rows[np.abs(columns - x) <= stroke]
        # With a stroke over it, as in the bowl of ج, a dot is below.
        is_above = y < (beside.min() if len(beside) else np.median(rows))
        width, length = sorted(cv2.minAreaRect(np.argwhere(pieces == piece).astype(np.float32))[1])
        is_one_dot = length + 1 < min(_ROUND * (width + 1), _LARGEST_DOT * stroke)
        marks.append(_Mark(is_above, is_one_dot, from_body[pieces == piece].min() > _CLEAR * stroke))
    return marks
