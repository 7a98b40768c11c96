"""Write numbers by hand, unevenly, as on a form: with real digits, and with the paths of a hurried pen."""

import re
from collections import defaultdict
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np
from skimage.morphology import skeletonize

from ....core.runtime.arrays import Ink
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ....core.text.picture_order import reorder
from ..folders import data_folder
from .number_surroundings import on_a_form, with_strokes
from .pen_paths import FACING, PATHS, drawn, inked
from .phrases import date, number

_ROWS, _DIGIT_PX = 120, 36
_MIDDLE, _SIDE_PX = _ROWS // 2, 24
_EUROPEAN_SHARE, _RUQAA_SHARE = 0.2, 0.7  # of the numbers, and of the writers of ٠-٩
_ZERO = "٠"
_MORE_DATES = 0.15
# Few people write a zero before a number, but for a telephone's. So a dot there is most often a speck.
_PADDED, _PADDED_SHARE = re.compile(r"(?<![\d٫])٠\d{1,6}(?!\d)"), 0.15
_HIJRI_DATE = re.compile("١[٣٤]../")


@dataclass(frozen=True)
class _Habits:
    """What stays the same through one number."""

    paths: dict[str, list[list[float]]]  # the symbols that are drawn and not copied from a digit set
    narrowing: float
    gap_px: float
    zero_length_px: float  # many write ٠ as a short stroke
    zero_drop_px: float  # and some set it down on the line
    nib_px: int
    climb: float  # rise over length

    @classmethod
    def of_someone(cls, random: Random) -> "_Habits":
        is_ruqaa, hurry = random.random() < _RUQAA_SHARE, random.random()
        paths = {
            symbol: random.choice(forms)
            for symbol, forms in PATHS.items()
            if symbol not in ARABIC_DIGITS or (is_ruqaa if symbol in "٢٣" else random.random() < hurry)
        }
        gap, zero_length = 20 * random.random() ** 2, 11 * random.random() ** 2
        climb = random.gauss(0.02, random.choice([0.02, 0.12]))
        drop, nib = random.choice([-2, -2, random.uniform(0, 16)]), random.choice([2, 2, 3, 3, 4, 4, 5])
        return cls(paths, random.uniform(0.7, 1.4), gap, zero_length, drop, nib, climb)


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

    def write(self, random: Random, bare: bool = False, text: str = "") -> tuple[Ink, str]:
        """Any number, or else `text`. A `bare` number has nothing of a form around it."""
        text, habits = text or _text(random), _Habits.of_someone(random)
        paths = self._laid_out(reorder(text)[::-1].translate(FACING), habits, random)
        paths = paths if bare else with_strokes(paths, _MIDDLE, random)
        ink = inked(paths, habits.nib_px)
        return _climbing(ink if bare else on_a_form(ink, _MIDDLE, random), habits.climb), text

    def _laid_out(self, text: str, habits: _Habits, random: Random) -> Ink:
        """From the left, and one pixel wide, so that one pen can go over all the writers' digits."""
        paths = np.zeros((_ROWS, 5 * _DIGIT_PX * (len(text) + 1)), np.uint8)
        x, end, middle = _SIDE_PX, 0, float(_MIDDLE)
        zero_scatter = random.uniform(1, 7)
        for place, symbol in enumerate(text):
            if symbol == " ":
                x += random.randint(3, 22)
                continue
            path = self._path(symbol, habits, random)
            # A long slash passes under the digits before it and over those after it.
            tucked = round(path.shape[1] * random.uniform(0, 0.45)) if symbol == "/" else 0
            x = max(0, x - tucked)
            y = middle + (
                random.gauss(habits.zero_drop_px, zero_scatter) if symbol == _ZERO else random.gauss(0, 2.5)
            )
            top = min(max(round(y - len(path) / 2), 0), _ROWS - len(path))
            paths[top : top + len(path), x : x + path.shape[1]] |= path
            end, middle = max(end, x + path.shape[1]), middle + tucked * random.uniform(-0.1, 0.5)
            apart = habits.gap_px * random.uniform(0.2, 1.8) + random.gauss(habits.nib_px / 2, 2.5)
            is_slight = {_ZERO, "١", "."} & set(text[place : place + 2])
            least = habits.nib_px + 1 if is_slight and random.random() < 0.8 else 0 if is_slight else -4
            x += path.shape[1] - tucked + round(max(apart, least))
        return paths[:, : end + _SIDE_PX]

    def _path(self, symbol: str, habits: _Habits, random: Random) -> Ink:
        side = _DIGIT_PX * random.uniform(0.66, 1.2)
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


def can_be_drawn(text: str) -> bool:
    return set(text) <= {_ZERO, " ", *PATHS}


def _text(random: Random) -> str:
    digits = EUROPEAN_DIGITS if random.random() < _EUROPEAN_SHARE else ARABIC_DIGITS
    while True:
        text = date(random, digits) if random.random() < _MORE_DATES else number(random, digits)
        # Zeros alone are only dots, which nobody could tell from specks.
        if not can_be_drawn(text) or not any(map(str.isdigit, text.replace(_ZERO, ""))):
            continue
        if _PADDED.search(text) and random.random() > _PADDED_SHARE:
            continue
        if random.random() < 0.04:
            return text + "."
        return text + "ه" if _HIJRI_DATE.match(text) and random.random() < 0.2 else text


def _climbing(ink: Ink, climb: float) -> Ink:
    """The digits rise to the right, and stay upright."""
    rise = climb * ink.shape[1]
    shear = np.array([[1, 0, 0], [-climb, 1, max(rise, 0)]])
    return cv2.warpAffine(ink, shear, (ink.shape[1], len(ink) + int(abs(rise))))


def _dot_or_tick(length: float, random: Random) -> Ink:
    across, down = round(length * random.uniform(0, 0.6)), round(length)
    tick = cv2.line(
        np.zeros((down + 2, across + 2), np.uint8), (across, 0), (0, down), 255, random.randint(1, 2)
    )
    return tick if random.random() < 0.6 else tick[:, ::-1]
