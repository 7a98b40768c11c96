"""The pen's way through each digit and sign, as people write them in a hurry.

The digit sets were written slowly, one digit to a box, and hold few Ruqaa forms.
A path is a list of strokes. A stroke is x, y, x, y... in tenths of a digit's height, from the top left.
"""

from random import Random

import cv2
import numpy as np

from ....core.runtime.arrays import Floats, Ink

_Path = list[list[float]]
PATHS: dict[str, list[_Path]] = {
    "١": [[[0, 0, 1, 5, 1.5, 10]], [[0, 0, 2, 4, 3.5, 9]], [[0, 0, 0, 10]]],
    # Ruqaa writes ٢ with no tooth, and ٣ much as print has ٢.
    "٢": [
        [[6, 1.5, 2, 3, 0, 6, 2.5, 8.5, 7, 8.5]],
        [[5, 1, 0, 4.5, 0, 4.5, 6, 9]],
        [[5, 0.5, 0, 1.5, 0, 1.5, 1.5, 5, 3.5, 10]],
        [[4, 1, 1, 2, 0, 5, 3, 9]],
    ],
    "٣": [
        [[0, 0, 1.3, 3, 3.6, 3, 5.5, -0.5], [0, 0, 1.7, 5, 2.5, 10.5]],
        [[0, 0.5, 2, 3, 4.5, -0.5, 4.5, -0.5, 3.5, 2.5, 0.5, 4.5, 0.5, 4.5, 6, 10]],
        [[0, 1, 1.5, 3.5, 4, 2.5, 5, 0], [1.5, 3.5, 2, 7, 4.5, 10]],
        [[0, 0, 1, 3, 2.5, 3, 3, 0.5, 3, 0.5, 4, 3, 5.5, 2.5, 6, 0], [0, 0, 1.5, 5, 2, 10]],
    ],
    "٤": [
        [[4.5, -0.5, 0, 2, 1, 3.5, 3.5, 4, 3.5, 4, 0, 7, 1, 10, 7, 9]],
        [[3.5, 0, 0, 3, 2.5, 4.5, 2.5, 4.5, 0.5, 8, 2, 9.5, 7, 8]],
        [[3, 0, 0, 2.5, 2, 4.5, 0.8, 7.5, 2, 9, 7, 9.5]],
    ],
    "٥": [
        [[2.5, 2, 0, 5, 0.5, 8, 4, 8, 5.5, 5, 2.5, 2]],
        [[3, 2.5, 0, 3.5, 0, 7.5, 5, 7.5, 5, 3, 2, 2.5]],
        [[2, 1, 5.5, 6, 4, 8.5, 0, 8, 0, 5, 3, 2]],
    ],
    "٦": [
        [[0, 1, 2.5, 1.5, 5, 0.8, 5, 0.8, 5.2, 5, 6.5, 10]],
        [[0, 2, 5, 1, 5, 1, 5.5, 6, 8, 9]],
    ],
    "٧": [[[0, 1, 2.5, 9.5, 2.5, 9.5, 5.5, 0]], [[0, 3, 1, 6, 3, 9, 3, 9, 4.5, 4, 7.5, 0]]],
    "٨": [[[0, 9.5, 2.8, 0.5, 2.8, 0.5, 5.8, 9.5]], [[0, 9, 2.5, 5, 3.5, 0.5, 3.5, 0.5, 5, 6, 7.5, 9]]],
    "٩": [
        [[4.2, 4, 1, 5, 0, 2, 2.5, -0.5, 4.2, 2.5, 4.5, 6, 6, 10.5]],
        [[5, 3, 1.5, 5.5, 0, 3.5, 2.5, 0.5, 5, 1.5, 5.5, 6, 8, 9.5]],
    ],
    "0": [[[3, 0, 0, 2.5, 0, 8.5, 3, 10.5, 6, 7, 5.5, 1, 2, 0.5]]],
    "1": [
        [[1, 0, 0, 10]],
        [[0, 4.5, 4, 0, 4, 0, 3.5, 10]],
        [[0, 2, 2.5, 0, 2.5, 0, 2.5, 10], [0, 10, 5, 10]],
    ],
    "2": [
        [[0.5, 2, 3, -0.5, 6, 2, 3.5, 6.5, 0, 10, 0, 10, 7, 9.5]],
        [[1, 2, 4, -0.5, 6, 3, 3, 10, 0, 9.5, 1.5, 7, 7, 10.5]],
    ],
    "3": [[[0.5, 1, 4, -0.5, 6, 2, 2, 4.5, 2, 4.5, 6.5, 6, 5, 10.5, 0, 9]]],
    "4": [
        [[1.5, 0, 0, 6, 0, 6, 6.5, 5.5], [5, 1.5, 4.5, 10]],
        [[7, 7, 0, 7, 0, 7, 4.5, 0, 4.5, 0, 4.5, 10]],
        [[0.5, 0, 0, 5, 3, 5.5, 5, 0.5, 5, 0.5, 4.5, 10]],
    ],
    "5": [[[6.5, 0, 1.5, 0.3, 1.5, 0.3, 0.8, 4.5, 0.8, 4.5, 5.5, 4, 6, 9, 2.5, 10.5, 0, 9]]],
    "6": [[[4.5, 0, 0.5, 3, 0, 9, 3.5, 10.5, 6.5, 7, 3.5, 4.5, 0.5, 8]]],
    "7": [[[0, 0.5, 6, 0, 6, 0, 2, 10]], [[0, 0.5, 5.5, 0, 5.5, 0, 3, 10], [1, 5.5, 7, 5]]],
    "8": [[[5.5, 1, 3, -0.5, 0, 2, 3, 5, 6.5, 8, 3, 10.8, -0.5, 8, 3, 5, 5.5, 1]]],
    "9": [
        [[5.5, 1, 2.5, -0.5, -0.5, 2.5, 1.5, 5.5, 5.5, 2, 5.5, 2, 4.5, 10]],
        [[5.5, 1, 2.5, -0.5, -0.5, 2.5, 1.5, 5.5, 5.5, 2, 5.5, 2, 5.5, 9, 2.5, 10.5, 0, 9]],
    ],
    "/": [[[4, -1.5, 0, 11.5]], [[12, -3, 5, 4.5, 0, 12]], [[7, -2, 4.5, 5, 0, 12]]],
    "-": [[[0, 5, 4.5, 5]]],
    "٫": [[[1.5, 7.5, 1.5, 10, 0, 12.5]]],
    ",": [[[1.2, 9, 1, 11, 0, 12.5]]],
    ".": [[[0, 9.5, 0.3, 9.7]]],
    "(": [[[2.5, -1.5, 0, 3, 0, 7, 2.5, 11.5]]],
    ")": [[[0, -1.5, 2.5, 3, 2.5, 7, 0, 11.5]]],
}
_SHAKE = 0.42  # of each point, in tenths of a digit's height


def drawn(path: _Path, height: float, narrowing: float, random: Random) -> Ink:
    """The path one pixel wide, in a picture twice `height` tall."""
    strokes = [_rounded(_shaken(stroke, random)) * (narrowing, 1) * height / 10 for stroke in path]
    corner = min(stroke[:, 0].min() for stroke in strokes), -height / 2
    points = [np.rint(stroke - corner).astype(np.int32) for stroke in strokes]
    width = max(stroke[:, 0].max() for stroke in points) + 1
    return cv2.polylines(np.zeros((round(2 * height), width), np.uint8), points, False, 255)


def _shaken(stroke: list[float], random: Random) -> Floats:
    """A point that is given twice is a sharp corner, so both copies move alike."""
    points = list(zip(stroke[::2], stroke[1::2], strict=True))
    moved = {point: [value + random.gauss(0, _SHAKE) for value in point] for point in points}
    return np.array([moved[point] for point in points])


def _rounded(points: Floats) -> Floats:
    """Chaikin's corner cutting, twice."""
    for _ in range(2):
        cut = np.stack([0.75 * points[:-1] + 0.25 * points[1:], 0.25 * points[:-1] + 0.75 * points[1:]], 1)
        points = np.vstack([points[:1], cut.reshape(-1, 2), points[-1:]])
    return points
