"""Find the skew by the peak of the horizontal projection (Abdul Hassan and Kadhm).

The paper turns the picture and takes the tallest row sum. Here a sample of ink points is projected
instead, and all peaks count, each against its surroundings: the tallest row alone favours whichever
way the block of text is longest.
"""

import cv2
import numpy as np

from ..arrays import Floats, Mask
from ..kernels import kernel

_MOST_POINTS = 4000
_SURROUNDINGS = 12  # bins to each side


def ink_points(mask: Mask) -> Floats:
    """An even sample of the ink's (x, y) positions, about their mean."""
    stride = 2 if mask.size > 1_000_000 else 1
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
    return _peakedness(np.ascontiguousarray(points / bin_size), np.radians(degrees))


def find_skew(points: Floats, stroke: float) -> tuple[float, Floats]:
    """The lines' angle up to a quarter turn (-45 to 45), and the score of each degree from 0 to 179."""
    curve = peakedness(points, np.arange(180.0), 2 * stroke)
    near = int(curve.argmax()) + np.linspace(-1, 1, 21)
    best = near[peakedness(points, near, 1.5 * stroke).argmax()]
    return float((best + 45) % 90 - 45), curve


@kernel("float64[:, ::1], float64[::1]")
def _peakedness(points: Floats, angles: Floats) -> Floats:
    reach = 0.0
    for index in range(len(points)):
        reach = max(reach, abs(points[index, 0]) + abs(points[index, 1]))
    middle = int(reach) + 2 * _SURROUNDINGS + 2
    scores = np.zeros(len(angles))
    for turn in range(len(angles)):
        sine, cosine = np.sin(angles[turn]), np.cos(angles[turn])
        rows = np.zeros(2 * middle + 1)
        for index in range(len(points)):
            place = middle + points[index, 0] * sine + points[index, 1] * cosine
            row = int(place)
            rows[row] += row + 1 - place
            rows[row + 1] += place - row
        around = 0.0
        for row in range(_SURROUNDINGS + 1, len(rows) - _SURROUNDINGS):
            around += rows[row + _SURROUNDINGS] - rows[row - _SURROUNDINGS - 1]
            scores[turn] += (rows[row] - around / (2 * _SURROUNDINGS + 1)) ** 2
    return scores
