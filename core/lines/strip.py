"""Turn a line of any size, slope and curve into the strip that the line model reads."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..arrays import Floats, Ink

ROWS = 48
COLUMNS_PER_FRAME = 4
MARGIN = 12
_SPREADS_PER_STRIP = 9.0
_SMOOTHING_IN_SPREADS = 11.0
_LONG_LINE_IN_SPREADS = 30.0
_MOST_COLUMNS = 8192
_WIDEST_GAP = 41
_STROKE_PITCH = 17.5  # columns from one stroke to the next, along the middle of a usual line


@dataclass(frozen=True)
class Strip:
    """A straight line, mirrored so that columns run in reading order."""

    ink: Ink
    source_xs: Floats  # for each column, where it lies in the picture that the strip was made from

    def source_x(self, column: int) -> float:
        return float(self.source_xs[min(max(column, 0), len(self.source_xs) - 1)])


def centre_line(ink: Ink) -> tuple[Floats, float]:
    """The ink's smoothed centre of mass in each column, and its mean distance from that curve."""
    height, width = ink.shape
    step = min(max(1, height // 12, width // 400), width)
    whole_bands = ink[:, : width // step * step]
    bands = cv2.resize(whole_bands, (width // step, height), interpolation=cv2.INTER_AREA).astype(np.float32)
    rows = np.arange(height, dtype=np.float32)
    xs = (np.arange(bands.shape[1]) + 0.5) * step
    mass = bands.sum(axis=0) + 1e-3
    total = mass.sum()
    centres = (rows @ bands + 1e-3 * height / 2) / mass

    def spread_about(curve: Floats) -> float:
        return max(float(np.vdot(np.abs(rows[:, None] - curve.astype(np.float32)), bands) / total), 0.5)

    mean_x, mean_y = xs @ mass / total, centres @ mass / total
    variance = (xs - mean_x) ** 2 @ mass / total + 1e-6
    trend = mean_y + (xs - mean_x) * ((xs - mean_x) * (centres - mean_y) @ mass / total) / variance
    # The slope of a single word says more about its letters than about the line.
    if np.sqrt(12 * variance) < _LONG_LINE_IN_SPREADS * spread_about(trend):
        trend = np.full_like(trend, mean_y)
    curve = trend
    for _ in range(2):
        sigma = _SMOOTHING_IN_SPREADS * spread_about(curve) / step
        sums = np.stack([(centres - trend) * mass, mass])
        size = (2 * min(int(3 * sigma), len(xs)) + 1, 1)
        offset, weight = cv2.GaussianBlur(sums, size, sigma, borderType=cv2.BORDER_CONSTANT)
        curve = trend + offset / weight
    return np.interp(np.arange(width), xs, curve), spread_about(curve)


def make_strip(ink: Ink, zoom: float = 0.95, lift: float = 0.0) -> Strip:
    """What the model reads. Training varies `zoom` and `lift` (in rows); scanning does not."""
    return _evenly_paced(straight_strip(ink, ROWS, zoom, lift))


def other_view(strip: Ink) -> Ink:
    """The strip a little taller and leant over, about its middle row, so that its frames stay in place."""
    zoom, lean, middle = 1.12, 0.12, ROWS / 2
    turn = np.array([[1, lean, -middle * lean], [0, zoom, middle * (1 - zoom)]])
    return cv2.warpAffine(strip, turn, strip.shape[::-1])


def stacked(strip: Ink) -> Ink:
    """The model's input: every other row, with the two above and the two below it as further channels.

    Int8 convolutions work on eight channels at a time, so one over a lone channel wastes seven.
    """
    padded = cv2.copyMakeBorder(strip, 2, 2, 0, 0, cv2.BORDER_CONSTANT)
    return cv2.merge([padded[row : row + ROWS : 2] for row in range(5)])


def straight_strip(ink: Ink, rows: int, zoom: float, lift: float = 0.0) -> Strip:
    """Straighten a line along its centre, and scale it by how far its ink spreads from there."""
    left, top, width, height = cv2.boundingRect(ink)
    if width == 0:
        return Strip(np.zeros((rows, 2 * MARGIN), np.uint8), np.zeros(2 * MARGIN))
    ink = ink[top : top + height, left : left + width]
    curve, spread = centre_line(ink)
    scale = min(zoom * ROWS / (_SPREADS_PER_STRIP * spread), _MOST_COLUMNS / width)
    size = (max(1, round(width * scale)), max(1, round(height * scale)))
    scaled = cv2.resize(ink, size, interpolation=cv2.INTER_AREA if scale < 0.7 else cv2.INTER_LINEAR)

    columns = -(-(size[0] + 2 * MARGIN) // COLUMNS_PER_FRAME) * COLUMNS_PER_FRAME
    xs = size[0] - 1 + MARGIN - np.arange(columns, dtype=np.float32)
    centres = (np.interp(xs / scale, np.arange(width), curve) + 0.5) * size[1] / height - 0.5
    ys = np.arange(rows, dtype=np.float32)[:, None] + (centres + lift - (rows - 1) / 2).astype(np.float32)
    straight = cv2.remap(scaled, np.tile(xs, (rows, 1)), ys, cv2.INTER_LINEAR)
    return Strip(_at_full_strength(straight), left + (xs + 0.5) * width / size[0])


def _evenly_paced(strip: Strip) -> Strip:
    """Close wide gaps up, and widen cramped writing: the model needs a few frames for each letter."""
    inked = strip.ink.max(axis=0) > 60
    near_ink = cv2.dilate(inked.view(np.uint8)[None], np.ones((1, _WIDEST_GAP), np.uint8))[0] > 0
    near_ink[:MARGIN] = near_ink[-MARGIN:] = True
    middle = (strip.ink[ROWS // 2 - 6 : ROWS // 2 + 4] > 110).view(np.uint8)
    strokes = np.count_nonzero(middle[:, 1:] > middle[:, :-1]) / len(middle)
    crowding = _STROKE_PITCH * strokes / max(int(near_ink.sum()) - 2 * MARGIN, 1)
    widening = np.clip(crowding**0.7, 0.75, 1.8)  # only part of the way, since words differ too
    columns = COLUMNS_PER_FRAME * int(np.count_nonzero(near_ink) * widening / COLUMNS_PER_FRAME + 0.5)
    ink, xs = (
        cv2.resize(each[:, near_ink], (columns, len(each))) for each in (strip.ink, strip.source_xs[None])
    )
    return Strip(ink, xs[0])


def _at_full_strength(ink: Ink) -> Ink:
    """Shrinking makes a thin pen faint; bring its darker pixels back to full ink."""
    counts = np.cumsum(cv2.calcHist([ink], [0], None, [240], [16, 256]))
    strong = 16 + np.searchsorted(counts, 0.9 * counts[-1])
    return cv2.convertScaleAbs(ink, alpha=255 / max(int(strong), 48))
