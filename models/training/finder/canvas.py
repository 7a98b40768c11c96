"""A flat page that is being made up, and what the finder should say of it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import cv2
import numpy as np

from ....core.find.maps import CORE_INSET, CORE_THICKNESS
from ....core.runtime.arrays import Floats, Ink, Ints

_THINNEST_CORE_PX = 2.2
_SHORTEST_CORE = 1.4  # times its thickness, so that a lone digit has more than a few cells
_TALLEST_PX = 150  # larger writing is left to the look at a smaller copy of the picture
_END = 0.55  # heights round each end of a line, where a stop or a dash is won or lost


class LineFacts(NamedTuple):
    height: float
    is_light: bool = False  # on a dark ground
    is_separate: bool = False  # letters that stand apart
    turns: int = 0  # quarter turns anticlockwise


@dataclass(eq=False)
class Canvas:
    """`shade` runs from 0 for black to 1 for white. `cores` holds each line's place in `lines`.

    `crucial` marks the small places that decide much, where a mistake costs more in training.
    """

    shade: Floats
    borders: Ink
    pictures: Ink
    crucial: Ink
    cores: Ints
    lines: list[LineFacts] = field(default_factory=lambda: [LineFacts(1.0)])
    is_real: bool = False  # then only its lines are known

    @classmethod
    def of(cls, shade: Floats) -> "Canvas":
        borders, pictures, crucial = np.zeros((3, *shade.shape), np.uint8)
        return cls(shade, borders, pictures, crucial, np.zeros(shade.shape, np.uint16))

    def paint(self, ink: Ink | Floats, x: float, y: float, shade: float) -> None:
        """Lay `ink` down with its top left at (x, y). What falls outside is lost."""
        window, ink = _overlap(self.shade, ink, x, y)
        target = np.float32(shade) if shade > 0.8 else window * np.float32(shade)
        window += (target - window) * (ink * np.float32(1 / 255))

    def paint_picture(self, ink: Ink, x: float, y: float, shade: float) -> None:
        """As `paint`, for a photograph, a logo, a stamp or a signature."""
        self.paint(ink, x, y, shade)
        if (points := cv2.findNonZero((ink > 40).view(np.uint8))) is not None:
            cv2.fillConvexPoly(self.pictures, cv2.convexHull(points) + (round(x), round(y)), 255)

    def paste(self, other: "Canvas", x: float, y: float, turns: int) -> None:
        """Lay the writing of a white canvas down, turned anticlockwise."""
        self.paint(255 * (1 - np.rot90(other.shade, turns)), x, y, 0)
        window, cores = _overlap(self.cores, np.rot90(other.cores, turns), x, y)
        window[cores > 0] = cores[cores > 0] + len(self.lines) - 1
        self.lines += [line._replace(turns=turns) for line in other.lines[1:]]
        self.stress(x, y, *np.add((x, y), cores.shape[::-1]))

    def fill(self, left: float, top: float, right: float, bottom: float, shade: float) -> None:
        self.shade[_between(left, top, right, bottom)] = shade

    def stress(self, left: float, top: float, right: float, bottom: float) -> None:
        self.crucial[_between(left, top, right, bottom)] = 255

    def rule(
        self, box: tuple[float, float, float, float], width: float, shade: float, is_border: bool
    ) -> None:
        """A level or upright line from one corner of `box` to the other."""
        left, top, right, bottom = map(round, box)
        pixels = max(1, round(width))
        ink = np.full(
            (max(0, bottom - top) + pixels, max(0, right - left) + pixels), 255 * min(1, width / pixels)
        )
        self.paint(ink.astype(np.float32), left, top, shade)
        if is_border:
            ends = [(x + pixels // 2, y + pixels // 2) for x, y in ((left, top), (right, bottom))]
            cv2.line(self.borders, *ends, 255, max(2, pixels - 1))

    def frame(
        self, box: tuple[float, float, float, float], is_border: bool, width: float = 1, shade: float = 0.2
    ) -> None:
        left, top, right, bottom = box
        for x, y in ((left, top), (right, bottom)):
            self.rule((left, y, right, y), width, shade, is_border)
            self.rule((x, top, x, bottom), width, shade, is_border)

    def mark(self, xs: Floats, ys: Floats, line: LineFacts) -> None:
        """Note a line whose centre runs through these points, from its left end to its right."""
        if line.height > _TALLEST_PX:
            return
        half, middle = max(CORE_THICKNESS * line.height, _THINNEST_CORE_PX) / 2, (xs[0] + xs[-1]) / 2
        reach = max((xs[-1] - xs[0]) / 2 - CORE_INSET * line.height, _SHORTEST_CORE * half)
        along = np.linspace(middle - reach, middle + reach, max(2, len(xs)))
        centre = np.column_stack([along, np.interp(along, xs, ys)]) - 0.5
        slack = np.array([0, half - 0.5])  # filling takes in the outline's own pixels
        outline = np.rint(8 * np.vstack([centre - slack, (centre + slack)[::-1]])).astype(np.int32)
        cv2.fillPoly(self.cores, [outline], len(self.lines), shift=3)
        self.lines.append(line)
        for end in () if self.is_real else centre[[0, -1]]:
            self.stress(*(end - _END * line.height), *(end + _END * line.height))


def _between(left: float, top: float, right: float, bottom: float) -> tuple[slice, slice]:
    return np.s_[max(0, int(top)) : max(0, int(bottom)), max(0, int(left)) : max(0, int(right))]


def _overlap(whole: np.ndarray, part: np.ndarray, x: float, y: float) -> tuple[np.ndarray, np.ndarray]:
    """What the two have in common when `part` has its top left at (x, y)."""
    x, y = round(x), round(y)
    part = part[max(0, -y) : max(0, len(whole) - y), max(0, -x) : max(0, whole.shape[1] - x)]
    return whole[max(0, y) :, max(0, x) :][: len(part), : part.shape[1]], part
