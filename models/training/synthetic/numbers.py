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
_SIGNS: dict[str, list[tuple[float, float]]] = {
    "/": [(0.45, -0.65), (0, 0.65)],
    "-": [(0, 0), (0.45, 0)],
    "٫": [(0.15, 0.25), (0.15, 0.5), (0, 0.75)],
    "(": [(0.25, -0.65), (0, -0.2), (0, 0.2), (0.25, 0.65)],
    ")": [(0, -0.65), (0.25, -0.2), (0.25, 0.2), (0, 0.65)],
}
# Ruqaa writes ٢ as an open curve, and ٣ much as print has ٢. The digit sets hold few of either.
_RUQAA: dict[str, list[tuple[float, float]]] = {
    "٢": [(0.6, -0.35), (0.2, -0.15), (0, 0.15), (0.25, 0.33), (0.7, 0.35)],
    "٣": [(0.25, 0.55), (0.17, 0), (0, -0.5), (0.13, -0.18), (0.36, -0.17), (0.55, -0.55)],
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
        paths = np.zeros((_ROWS, 5 * _DIGIT_PX * (len(text) + 1)), np.uint8)
        x, gap, narrowing = 8, 2 + 18 * random.random() ** 1.6, random.uniform(0.6, 1.1)
        drawn_paths = _SIGNS | _RUQAA if random.random() < 0.55 else _SIGNS
        for place, symbol in enumerate(text):
            path = (
                _drawn(drawn_paths[symbol], symbol == "/", random)
                if symbol in drawn_paths
                else self._path(symbol, narrowing, random)
            )
            tucked = round(path.shape[1] * random.uniform(0, 0.4)) if symbol == "/" else 0
            x = max(0, x - tucked)
            top = min(max(round(_MIDDLE - len(path) / 2 + random.gauss(0, 3)), 0), _ROWS - len(path))
            paths[top : top + len(path), x : x + path.shape[1]] |= path
            apart = gap * random.uniform(0.2, 1.6) + random.gauss(1, 2)
            x += path.shape[1] - tucked + round(max(apart, 7 if "٠" in text[place : place + 2] else 0))
        nib = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (random.randint(2, 5),) * 2)
        _underline(paths[:, : x + 20], random)
        drawn = cv2.GaussianBlur(cv2.dilate(paths[:, : x + 20], nib), (0, 0), 0.8)
        return cv2.convertScaleAbs(drawn, alpha=1.5), text

    def _path(self, symbol: str, narrowing: float, random: Random) -> Ink:
        """One pixel wide, so that one pen can go over all the writers' digits."""
        cell = random.choice(self._digits[symbol])
        side = random.uniform(2, 7) if symbol == "٠" else _DIGIT_PX * random.uniform(0.75, 1.2)
        scale = side * (0.7 if symbol == "٥" else 1) / max(cell.shape)
        size = max(1, round(cell.shape[1] * scale * narrowing)), max(1, round(len(cell) * scale))
        soft = cv2.GaussianBlur(cv2.resize(np.pad(cell, 1), size, interpolation=cv2.INTER_AREA), (0, 0), 0.9)
        solid = soft >= 0.4 * soft.max()
        return (solid if symbol == "٠" else skeletonize(solid)).astype(np.uint8) * 255


def _drawn(path: list[tuple[float, float]], may_lean: bool, random: Random) -> Ink:
    points = np.array([(x + random.gauss(0, 0.05), y + random.gauss(0, 0.04)) for x, y in path])
    points *= _DIGIT_PX * random.uniform(0.7, 1.2)
    points[:, 0] = (points[:, 0] - points[:, 0].min()) * random.uniform(0.6, 3.2 if may_lean else 1.3)
    points = (points + np.array([0, _MIDDLE - 6])).astype(np.int32)
    return cv2.polylines(np.zeros((_ROWS - 12, points[:, 0].max() + 1), np.uint8), [points], False, 255)


def _underline(paths: Ink, random: Random) -> None:
    """Now and then, the form's dotted line through the digits' feet, or a stroke below them."""
    kind, width = random.random(), paths.shape[1]
    if kind < 0.18:
        y, pitch = _MIDDLE + random.randint(4, 22), random.randint(6, 12)
        paths[y, random.randrange(pitch) :: pitch] = 255
    elif kind < 0.3:
        ends = [
            (round(width * (share + random.gauss(0, 0.12))), _MIDDLE + random.randint(24, 40))
            for share in (0.1, 0.85)
        ]
        cv2.line(paths, *ends, 255)
