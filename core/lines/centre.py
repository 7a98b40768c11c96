"""The curve along which a line is written, and how far its ink spreads from there."""

import math

import numpy as np

from ..runtime.arrays import Floats, Ink
from ..runtime.kernels import kernel

_SMOOTHING_IN_SPREADS = 11.0  # the sigma of the curve's smoothing: a little over one line's height
_LONG_LINE_IN_SPREADS = 30.0  # about three heights; only a longer line is given a slope
_TRACE_OF_INK = 1e-3  # in every band, so that an empty one has a centre too
_BANDS_A_HEIGHT, _MOST_BANDS = 12, 400  # the curve is smooth, so columns are averaged into bands first


def centre_line(ink: Ink) -> tuple[Floats, float]:
    """The ink's smoothed centre of mass in each column, and its mean distance from that curve."""
    height, width = ink.shape
    step = min(max(1, height // _BANDS_A_HEIGHT, width // _MOST_BANDS), width)
    bands = np.zeros((height, width // step), np.float32)
    mass, centres, trend, curve, bell = np.zeros((5, width // step))
    _average_columns(np.ascontiguousarray(ink), step, bands)
    spread = _trace(bands, step, mass, centres, trend, curve, bell)
    return np.interp(np.arange(width), (np.arange(len(curve)) + 0.5) * step, curve), spread


@kernel("uint8[:, :], int64, float32[:, :]")
def _average_columns(ink: Ink, step: int, bands: Floats) -> None:
    share = np.float32(1 / step)
    for y in range(bands.shape[0]):
        for offset in range(step):
            row, sums = ink[y, offset::step], bands[y]
            for band in range(len(sums)):
                sums[band] += row[band] * share


@kernel("float32[:, :], int64, float64[:], float64[:], float64[:], float64[:], float64[:] -> float64")
def _trace(
    bands: Floats, step: int, mass: Floats, centres: Floats, trend: Floats, curve: Floats, bell: Floats
) -> float:
    """A straight `trend` first; then `curve` follows what is left, smoothed over a few letters."""
    height, count = bands.shape
    for y in range(height):
        for band in range(count):
            mass[band] += bands[y, band]
            centres[band] += y * bands[y, band]
    total = mean_x = mean_y = variance = covariance = 0.0
    for band in range(count):
        mass[band] += _TRACE_OF_INK
        centres[band] = (centres[band] + _TRACE_OF_INK * height / 2) / mass[band]
        total += mass[band]
        mean_x += band * mass[band]
        mean_y += centres[band] * mass[band]
    mean_x, mean_y = mean_x / total, mean_y / total
    for band in range(count):
        variance += (band - mean_x) ** 2 * mass[band] / total
        covariance += (band - mean_x) * (centres[band] - mean_y) * mass[band] / total
    for band in range(count):
        trend[band] = mean_y + (band - mean_x) * covariance / (variance + 1e-6)
    spread = _spread_about(trend, bands, total)
    # The slope of a single word says more about its letters than about the line.
    length = step * math.sqrt(12 * variance)  # of an even bar with that variance
    if length < _LONG_LINE_IN_SPREADS * spread:
        trend[:] = mean_y
        spread = _spread_about(trend, bands, total)
    for _ in range(2):
        sigma = _SMOOTHING_IN_SPREADS * spread / step
        reach = min(int(3 * sigma), count - 1)
        for apart in range(reach + 1):
            bell[apart] = math.exp(-0.5 * (apart / sigma) ** 2)
        for band in range(count):
            offset = weight = 0.0
            for other in range(max(0, band - reach), min(count, band + reach + 1)):
                share = bell[abs(other - band)] * mass[other]
                offset += share * (centres[other] - trend[other])
                weight += share
            curve[band] = trend[band] + offset / weight
        spread = _spread_about(curve, bands, total)
    return spread


def _spread_about(curve: Floats, bands: Floats, total: float) -> float:
    distance = 0.0
    for y in range(bands.shape[0]):
        for band in range(bands.shape[1]):
            distance += abs(y - curve[band]) * bands[y, band]
    return max(distance / total, 0.5)
