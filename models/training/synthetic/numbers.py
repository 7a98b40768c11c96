"""Write numbers with real handwritten digits, unevenly, as on a form."""

from collections import defaultdict
from random import Random

import cv2
import numpy as np
from skimage.morphology import skeletonize

from ....core.runtime.arrays import Ink
from ....core.text.alphabet import ARABIC_DIGITS
from ..data import data_folder
from .phrases import number

_ROWS, _DIGIT_PX = 88, 36
_MIDDLE = _ROWS // 2
# The pen's path for each sign, in digit heights from the middle of the line.
_SIGNS = {
    "/": [(0.45, -0.65), (0, 0.65)],
    "-": [(0, 0), (0.45, 0)],
    "٫": [(0.15, 0.25), (0.15, 0.5), (0, 0.75)],
    "(": [(0.25, -0.65), (0, -0.2), (0, 0.2), (0.25, 0.65)],
    ")": [(0, -0.65), (0.25, -0.2), (0.25, 0.2), (0, 0.65)],
}


class NumberWriter:
    def __init__(self) -> None:
        self._digits: dict[str, list[Ink]] = defaultdict(list)
        for name in ("hmbd", "madbase"):
            with np.load(data_folder() / f"letters/{name}.npz") as cells:
                keep = (cells["split"] == "train") & np.char.isdigit(cells["char"])
                for cell, digit in zip(255 - cells["images"][keep], cells["char"][keep], strict=True):
                    left, top, width, height = cv2.boundingRect((cell > cell.max() // 3).view(np.uint8))
                    self._digits[digit].append(cell[top : top + height, left : left + width])

    def write(self, random: Random) -> tuple[Ink, str]:
        text = number(random, ARABIC_DIGITS)
        while not set(text) <= {*ARABIC_DIGITS, *_SIGNS}:
            text = number(random, ARABIC_DIGITS)
        paths = np.zeros((_ROWS, 4 * _DIGIT_PX * (len(text) + 1)), np.uint8)
        x, gap, narrowing = 8, random.uniform(2, 20), random.uniform(0.6, 1.1)
        for place, symbol in enumerate(text):
            path = self._path(symbol, narrowing, random)
            top = min(max(round(_MIDDLE - len(path) / 2 + random.gauss(0, 3)), 0), _ROWS - len(path))
            paths[top : top + len(path), x : x + path.shape[1]] |= path
            apart = gap * random.uniform(0.2, 1.6) + random.gauss(1, 2)
            x += path.shape[1] + round(max(apart, 7 if "٠" in text[place : place + 2] else 0))
        nib = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (random.randint(2, 5),) * 2)
        drawn = cv2.GaussianBlur(cv2.dilate(paths[:, : x + 20], nib), (0, 0), 0.8)
        return cv2.convertScaleAbs(drawn, alpha=1.5), text

    def _path(self, symbol: str, narrowing: float, random: Random) -> Ink:
        """One pixel wide, so that one pen can go over all the writers' digits."""
        if symbol in _SIGNS:
            points = np.array(_SIGNS[symbol]) * _DIGIT_PX * random.uniform(0.7, 1.25)
            points[:, 0] *= random.uniform(0.6, 1.6)
            points = (points + np.array([0, _MIDDLE - 6])).astype(np.int32)
            blank = np.zeros((_ROWS - 12, points[:, 0].max() + 1), np.uint8)
            return cv2.polylines(blank, [points], False, 255)
        cell = random.choice(self._digits[symbol])
        side = random.uniform(2, 7) if symbol == "٠" else _DIGIT_PX * random.uniform(0.75, 1.2)
        scale = side * (0.7 if symbol == "٥" else 1) / max(cell.shape)
        size = max(1, round(cell.shape[1] * scale * narrowing)), max(1, round(len(cell) * scale))
        soft = cv2.GaussianBlur(cv2.resize(np.pad(cell, 1), size, interpolation=cv2.INTER_AREA), (0, 0), 0.9)
        solid = soft >= 0.4 * soft.max()
        return (solid if symbol == "٠" else skeletonize(solid)).astype(np.uint8) * 255
