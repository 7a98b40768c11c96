"""Turn a line of any size, slope and curve into the strip that the line model reads."""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from ..ink.threshold import INKED, fixed
from ..runtime.arrays import Bools, Floats, Ink
from ..runtime.kernels import kernel
from .centre import centre_line

ROWS = 48  # the model's input height
COLUMNS_PER_FRAME = 4  # the model gives one set of scores for this many columns
MARGIN = 12  # empty columns at each end, so that the first and last letters have context
SPREADS_PER_HEIGHT = 9.0  # what "the height of a line" means, to the finder too
_LEEWAY = 0.65, 1.25  # how far a line's own height may differ from the finder's
_MOST_COLUMNS = 8192  # a longer line is scaled down, which bounds the model's memory
_WIDEST_GAP = 41  # columns; a wider gap is closed up to this, since the model would only spend time on it
_FAINTEST_INK = 40  # of 255; a column with nothing darker is a gap
_FLAT_STROKES = 12  # a thin stretch longer than this many stroke widths is longer than any letter
_STROKE_PITCH = 17.5  # columns from one stroke to the next, along the middle of a usual line
_EVENING = 0.7  # the pitch is evened out only by this power, since words differ in it too
_NARROWEST, _WIDEST = 0.75, 1.8  # of a line's width, after evening
_SOLID = 110  # of 255; strokes are counted above this, so that blur does not join two
ZOOM = 0.95  # the share of the rows that a line's height takes up
_AVERAGED_BELOW = 0.7  # a scale; under it, plain interpolation would skip over thin strokes
_THIN = 1.3  # stroke widths, for a column that holds one stroke and no more
_MIDDLE_ROWS = slice(ROWS // 2 - 6, ROWS // 2 + 4)  # every letter's body crosses these
_HAZE, _PALEST_PEN, _STRONG_SHARE = 16, 48, 0.9  # two levels of 255; and the quantile that becomes full ink
_STACKED_ROWS = 5  # the height of the model's first filters


@dataclass(frozen=True)
class Strip:
    """A straight line, mirrored so that columns run in reading order."""

    ink: Ink
    source_xs: Floats  # for each column, where it lies in the picture that the strip was made from

    def source_x(self, column: int) -> float:
        return float(self.source_xs[min(max(column, 0), len(self.source_xs) - 1)])


def make_strip(ink: Ink, zoom: float = ZOOM, lift: float = 0.0, height: float | None = None) -> Strip:
    """What the model reads. Training varies `zoom` and `lift` (in rows); scanning does not.

    `height` is the line's by the finder, if that is known. It keeps a stamp from shrinking the letters.
    """
    return _evenly_paced(straight_strip(ink, ROWS, zoom, lift, height))


def stacked(strip: Ink) -> Ink:
    """The model's input: every other row, with the two above and the two below it as further channels.

    Int8 convolutions work on eight channels at a time, so one over a lone channel wastes seven.
    """
    padded = cv2.copyMakeBorder(strip, 2, 2, 0, 0, cv2.BORDER_CONSTANT)
    return cv2.merge([padded[row : row + ROWS : 2] for row in range(_STACKED_ROWS)])


def _widened(chosen: Bools, by: int) -> Bools:
    """The chosen columns, and `by` more to each side."""
    return cv2.dilate(chosen.view(np.uint8)[None], np.ones((1, 2 * by + 1), np.uint8))[0] > 0


def straight_strip(ink: Ink, rows: int, zoom: float, lift: float = 0.0, found: float | None = None) -> Strip:
    """Straighten a line along its centre, and scale it by how far its ink spreads from there."""
    left, top, width, height = cv2.boundingRect(fixed(ink))
    if width == 0:
        return Strip(np.zeros((rows, 2 * MARGIN), np.uint8), np.zeros(2 * MARGIN))
    left, top = max(0, left - 1), max(0, top - 1)  # with the strokes' soft edges
    ink = ink[top : top + height + 2, left : left + width + 2]
    height, width = ink.shape
    curve, spread = measured(ink)
    own = SPREADS_PER_HEIGHT * spread
    own = min(max(own, _LEEWAY[0] * found), _LEEWAY[1] * found) if found else own
    scale = min(zoom * ROWS / own, _MOST_COLUMNS / width)
    size = (max(1, round(width * scale)), max(1, round(height * scale)))
    scaled = cv2.resize(
        ink, size, interpolation=cv2.INTER_AREA if scale < _AVERAGED_BELOW else cv2.INTER_LINEAR
    )

    columns = -(-(size[0] + 2 * MARGIN) // COLUMNS_PER_FRAME) * COLUMNS_PER_FRAME
    xs = size[0] - 1 + MARGIN - np.arange(columns, dtype=np.float32)
    centres = (np.interp(xs / scale, np.arange(width), curve) + 0.5) * size[1] / height - 0.5
    straight = _mirrored_along(scaled, centres + lift - (rows - 1) / 2, rows)
    return Strip(_at_full_strength(straight), left + (xs + 0.5) * width / size[0])


def measured(ink: Ink) -> tuple[Floats, float]:
    """A line's centre and spread, from its letters alone, without haze and long flat strokes."""
    letters = cv2.threshold(ink, INKED // 2, 0, cv2.THRESH_TOZERO)[1]
    flat = _flat_stretches(ink)
    if flat.any() and letters[:, ~flat].any():
        letters[:, flat] = 0
    return centre_line(letters)


def _flat_stretches(ink: Ink) -> Bools:
    """The columns of long kashidas and of blanks to write on, which hold one thin stroke and no more."""
    amounts = cv2.reduce(fixed(ink), 0, cv2.REDUCE_SUM, dtype=cv2.CV_32S)[0]
    inked = amounts[amounts > 0]
    if not len(inked):
        return amounts > 0
    stroke = int(np.partition(inked, len(inked) // 5)[len(inked) // 5])
    thin = ((amounts > 0) & (amounts <= _THIN * stroke + 1)).view(np.uint8)[None]
    long = np.ones((1, _FLAT_STROKES * (stroke + 1) | 1), np.uint8)
    return cv2.morphologyEx(thin, cv2.MORPH_OPEN, long, borderValue=0)[0] > 0


def _mirrored_along(ink: Ink, tops: Floats, rows: int) -> Ink:
    """`ink` from right to left, after a margin. Each new column starts at its own height in `tops`."""
    straight = np.zeros((rows, len(tops)), np.uint8)
    _shift_columns(ink, tops, straight)
    return straight


@kernel("uint8[:, :], float64[:], uint8[:, :]")
def _shift_columns(ink: Ink, tops: Floats, straight: Ink) -> None:
    height, width = ink.shape
    for x in range(width):
        column = MARGIN + width - 1 - x
        top = math.floor(tops[column])
        share = int(256 * (tops[column] - top))
        upper = ink[top, x] if 0 <= top < height else 0
        for y in range(max(0, -top - 1), min(len(straight), height - top)):
            lower = ink[top + y + 1, x] if top + y + 1 < height else 0
            straight[y, column] = (upper * (256 - share) + lower * share + 128) >> 8
            upper = lower


def _evenly_paced(strip: Strip) -> Strip:
    """Close up wide gaps and kashidas, and widen cramped writing: each letter needs a few frames."""
    inked = (strip.ink.max(axis=0) > _FAINTEST_INK) & ~_flat_stretches(strip.ink)
    near_ink = _widened(inked, _WIDEST_GAP // 2)
    near_ink[:MARGIN] = near_ink[-MARGIN:] = True
    middle = (strip.ink[_MIDDLE_ROWS] > _SOLID).view(np.uint8)
    strokes = np.count_nonzero(middle[:, 1:] > middle[:, :-1]) / len(middle)
    crowding = _STROKE_PITCH * strokes / max(int(near_ink.sum()) - 2 * MARGIN, 1)
    widening = min(max(crowding**_EVENING, _NARROWEST), _WIDEST)
    columns = COLUMNS_PER_FRAME * int(np.count_nonzero(near_ink) * widening / COLUMNS_PER_FRAME + 0.5)
    ink, xs = strip.ink, strip.source_xs[None]
    if not near_ink.all():
        ink, xs = ink.compress(near_ink, axis=1), xs.compress(near_ink, axis=1)
    ink, xs = cv2.resize(ink, (columns, len(ink))), cv2.resize(xs, (columns, 1))
    return Strip(ink, xs[0])


def _at_full_strength(ink: Ink) -> Ink:
    """Shrinking makes a thin pen faint; bring its darker pixels back to full ink."""
    counts = np.cumsum(cv2.calcHist([ink], [0], None, [256 - _HAZE], [_HAZE, 256]))
    strong = _HAZE + np.searchsorted(counts, _STRONG_SHARE * counts[-1])
    return cv2.convertScaleAbs(ink, alpha=255 / max(int(strong), _PALEST_PEN))
