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


@dataclass(frozen=True)
class Strip:
    """A straight line, mirrored so that columns run in reading order."""

    ink: Ink
    right: float
    scale: float

    def source_x(self, column: float) -> float:
        """Where a column of the strip lies in the picture that it was made from."""
        return self.right - column / self.scale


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


def make_strip(ink: Ink, rows: int = ROWS, zoom: float = 1.0, lift: float = 0.0) -> Strip:
    """Straighten and scale a line. Training varies `zoom` and `lift` (in rows); scanning does not."""
    left, top, width, height = cv2.boundingRect(ink)
    if width == 0:
        return Strip(np.zeros((rows, 2 * MARGIN), np.uint8), ink.shape[1], 1.0)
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
    return Strip(_at_full_strength(straight), left + width + MARGIN / scale, size[0] / width)


def _at_full_strength(ink: Ink) -> Ink:
    """Shrinking makes a thin pen faint; bring its darker pixels back to full ink."""
    counts = np.cumsum(cv2.calcHist([ink], [0], None, [240], [16, 256]))
    strong = 16 + np.searchsorted(counts, 0.9 * counts[-1])
    return cv2.convertScaleAbs(ink, alpha=255 / max(int(strong), 48))
