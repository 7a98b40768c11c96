"""Find the skew by the peak of the horizontal projection (Abdul Hassan and Kadhm).

The paper turns the picture and takes the tallest row sum. Here a sample of ink points is projected
instead, and all peaks count, each against its surroundings: the tallest row alone favours whichever
way the block of text is longest.
"""

import cv2
import numpy as np

from ..runtime.arrays import Floats, Mask
from ..runtime.kernels import kernel

_MOST_POINTS = 4000  # a sample of the ink is enough to show the peak
_SURROUNDINGS = 12  # bins to each side
_LARGE_PAGE = 1_000_000  # pixels; of a larger one, every other row and column is enough
_COARSE_BIN, _FINE_BIN = 2, 1.5  # stroke widths
_TENTHS = np.linspace(-1, 1, 21)  # degrees around the best whole one


def ink_points(mask: Mask) -> Floats:
    """An even sample of the ink's (x, y) positions, about their mean."""
    stride = 2 if mask.size > _LARGE_PAGE else 1
    found = cv2.findNonZero(np.ascontiguousarray(mask[::stride, ::stride]))
    if found is None:
        return np.zeros((0, 2))
    points = found.reshape(-1, 2)
    noise = np.random.default_rng(0)
    if len(points) > _MOST_POINTS:
        points = points[noise.integers(len(points), size=_MOST_POINTS)]
    # Without jitter the pixel grid itself makes peaks at 0, 45 and 90 degrees.
    return stride * (points - points.mean(axis=0) + noise.uniform(-0.5, 0.5, points.shape))


def peakedness(points: Floats, degrees: Floats, bin_size: float) -> Floats:
    """For each angle, how sharply the ink gathers into lines that climb by it."""
    points, angles = np.ascontiguousarray(points / bin_size), np.radians(degrees)
    middle = int(np.abs(points).sum(axis=1).max(initial=0)) + 2 * _SURROUNDINGS + 2
    scores = np.zeros(len(angles))
    _score_peaks(points, np.sin(angles), np.cos(angles), np.empty(2 * middle + 1), scores)
    return scores


def find_skew(points: Floats, stroke: float) -> tuple[float, Floats]:
    """The lines' angle up to a quarter turn (-45 to 45), and the score of each degree from 0 to 179."""
    curve = peakedness(points, np.arange(180.0), _COARSE_BIN * stroke)
    near = int(curve.argmax()) + _TENTHS
    best = near[peakedness(points, near, _FINE_BIN * stroke).argmax()]
    return float((best + 45) % 90 - 45), curve


@kernel("float64[:, :], float64[:], float64[:], float64[:], float64[:]")
def _score_peaks(points: Floats, sines: Floats, cosines: Floats, rows: Floats, scores: Floats) -> None:
    middle = len(rows) // 2
    for turn in range(len(scores)):
        sine, cosine = sines[turn], cosines[turn]
        rows[:] = 0.0
        for index in range(len(points)):
            place = middle + points[index, 0] * sine + points[index, 1] * cosine
            row = int(place)
            rows[row] += row + 1 - place
            rows[row + 1] += place - row
        around = 0.0
        for row in range(_SURROUNDINGS + 1, len(rows) - _SURROUNDINGS):
            around += rows[row + _SURROUNDINGS] - rows[row - _SURROUNDINGS - 1]
            scores[turn] += (rows[row] - around / (2 * _SURROUNDINGS + 1)) ** 2
