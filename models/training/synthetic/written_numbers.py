"""Write numbers by hand, unevenly, as on a form: with real digits, and with the paths of a hurried pen."""

from collections import defaultdict
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np
from skimage.morphology import skeletonize

from ....core.runtime.arrays import Ink
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ....core.text.picture_order import reorder
from ..data import data_folder
from .pen_paths import PATHS, drawn
from .phrases import number

_ROWS, _DIGIT_PX = 120, 36
_MIDDLE, _SIDE_PX = _ROWS // 2, 24
_EUROPEAN_SHARE, _RUQAA_SHARE = 0.2, 0.7  # of the numbers, and of the writers of ٠-٩
_ZERO = "٠"
_FACING_BRACKETS = str.maketrans("()", ")(")  # picture order names each as right-to-left text does


@dataclass(frozen=True)
class _Habits:
    """What stays the same through one number."""

    paths: dict[str, list[list[float]]]  # the symbols that are drawn and not copied from a digit set
    narrowing: float
    gap_px: float
    zero_length_px: float  # many write ٠ as a short stroke
    nib_px: int

    @classmethod
    def of_someone(cls, random: Random) -> "_Habits":
        is_ruqaa, hurry = random.random() < _RUQAA_SHARE, random.random()
        paths = {
            symbol: random.choice(forms)
            for symbol, forms in PATHS.items()
            if symbol not in ARABIC_DIGITS or (is_ruqaa if symbol in "٢٣" else random.random() < hurry)
        }
        gap, zero_length = 20 * random.random() ** 2, 11 * random.random() ** 2
        return cls(paths, random.uniform(0.7, 1.3), gap, zero_length, random.randint(2, 6))


class NumberWriter:
    """Writes counts, sums and dates in either set of digits."""

    def __init__(self) -> None:
        self._digits: dict[str, list[Ink]] = defaultdict(list)
        for name in ("hmbd", "madbase"):
            with np.load(data_folder() / f"letters/{name}.npz") as cells:
                keep = (cells["split"] == "train") & np.char.isdigit(cells["char"])
                for cell, digit in zip(255 - cells["images"][keep], cells["char"][keep], strict=True):
                    left, top, width, height = cv2.boundingRect((cell > cell.max() // 3).view(np.uint8))
                    self._digits[digit].append(cell[top : top + height, left : left + width])

    def write(self, random: Random) -> tuple[Ink, str]:
        digits = EUROPEAN_DIGITS if random.random() < _EUROPEAN_SHARE else ARABIC_DIGITS
        text = number(random, digits)
        # Zeros alone are only dots, which nobody could tell from specks.
        while not set(text) <= {_ZERO, *PATHS} or not any(map(str.isdigit, text.replace(_ZERO, ""))):
            text = number(random, digits)
        habits = _Habits.of_someone(random)
        paths = self._laid_out(reorder(text)[::-1].translate(_FACING_BRACKETS), habits, random)
        nib = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (habits.nib_px,) * 2)
        _add_lines(paths, random)
        return cv2.convertScaleAbs(cv2.GaussianBlur(cv2.dilate(paths, nib), (0, 0), 0.8), alpha=1.5), text

    def _laid_out(self, text: str, habits: _Habits, random: Random) -> Ink:
        """From the left, and one pixel wide, so that one pen can go over all the writers' digits."""
        paths = np.zeros((_ROWS, 5 * _DIGIT_PX * (len(text) + 1)), np.uint8)
        x, end, middle = _SIDE_PX, 0, float(_MIDDLE)
        for place, symbol in enumerate(text):
            path = self._path(symbol, habits, random)
            # A long slash passes under the digits before it and over those after it.
            tucked = round(path.shape[1] * random.uniform(0, 0.45)) if symbol == "/" else 0
            x = max(0, x - tucked)
            y = middle + random.gauss(0, 6 if symbol == _ZERO else 2.5)
            top = min(max(round(y - len(path) / 2), 0), _ROWS - len(path))
            paths[top : top + len(path), x : x + path.shape[1]] |= path
            end, middle = max(end, x + path.shape[1]), middle + tucked * random.uniform(0, 0.5)
            apart = habits.gap_px * random.uniform(0.2, 1.8) + random.gauss(habits.nib_px / 2, 2.5)
            least = habits.nib_px + 1 if {_ZERO, "١", "."} & set(text[place : place + 2]) else -3
            x += path.shape[1] - tucked + round(max(apart, least))
        return paths[:, : end + _SIDE_PX]

    def _path(self, symbol: str, habits: _Habits, random: Random) -> Ink:
        side = _DIGIT_PX * random.uniform(0.72, 1.2)
        if symbol == _ZERO:
            return _dot_or_tick(habits.zero_length_px * random.uniform(0.6, 1.2), random)
        if symbol in habits.paths:
            return drawn(habits.paths[symbol], side, habits.narrowing, random)
        cell = random.choice(self._digits[symbol])
        scale = side * (0.7 if symbol == "٥" else 1) / max(cell.shape)
        size = (
            max(1, round(cell.shape[1] * scale * 0.85 * habits.narrowing)),
            max(1, round(len(cell) * scale)),
        )
        soft = cv2.GaussianBlur(cv2.resize(np.pad(cell, 1), size, interpolation=cv2.INTER_AREA), (0, 0), 0.9)
        return skeletonize(soft >= 0.4 * soft.max()).astype(np.uint8) * 255


def _dot_or_tick(length: float, random: Random) -> Ink:
    across, down = round(length * random.uniform(0, 0.6)), round(length)
    tick = cv2.line(
        np.zeros((down + 2, across + 2), np.uint8), (across, 0), (0, down), 255, random.randint(1, 2)
    )
    return tick if random.random() < 0.6 else tick[:, ::-1]


def _add_lines(paths: Ink, random: Random) -> None:
    """Now and then the form's dotted line, a stroke below the digits, or the tip of other writing."""
    kind, width = random.random(), paths.shape[1]
    if kind < 0.16:
        y, pitch = _MIDDLE + random.randint(6, 22), random.randint(7, 13)
        paths[y, random.randrange(pitch) :: pitch] = 255
    elif kind < 0.34:
        for side in (1, -1) if kind < 0.2 else (1,):
            xs = [round(width * (share + random.gauss(0, 0.14))) for share in (0.15, 0.85)]
            cv2.line(paths, *[(x, _MIDDLE + side * random.randint(22, 42)) for x in xs], 255)
    if random.random() < 0.15:
        x, y = random.randrange(width), _MIDDLE + random.choice([-1, 1]) * random.randint(28, 44)
        cv2.line(paths, (x, y), (x + random.randint(-12, 12), y + random.randint(-6, 6)), 255)
