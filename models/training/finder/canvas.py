"""A flat page that is being made up, and what the finder should say of it."""

from dataclasses import dataclass, field

import cv2
import numpy as np

from ....core.find.maps import CORE_INSET, CORE_THICKNESS
from ....core.runtime.arrays import Floats, Ink, Ints

_THINNEST_CORE_PX = 2.2
_TALLEST_PX = 150  # larger writing is left to the look at a smaller copy of the picture


@dataclass(eq=False)
class Canvas:
    """`shade` runs from 0 for black to 1 for white. `cores` holds each line's place in `lines`."""

    shade: Floats
    borders: Ink
    cores: Ints
    lines: list[tuple[float, bool]] = field(default_factory=lambda: [(1.0, False)])  # height, light on dark
    knows_borders: bool = True

    @classmethod
    def of(cls, shade: Floats) -> "Canvas":
        return cls(shade, np.zeros(shade.shape, np.uint8), np.zeros(shade.shape, np.uint16))

    def paint(self, ink: Ink | Floats, x: float, y: float, shade: float) -> None:
        """Lay `ink` down with its top left at (x, y). What falls outside is lost."""
        x, y = round(x), round(y)
        ink = ink[max(0, -y) : max(0, len(self.shade) - y), max(0, -x) : max(0, self.shade.shape[1] - x)]
        window = self.shade[max(0, y) :, max(0, x) :][: len(ink), : ink.shape[1]]
        target = np.float32(shade) if shade > 0.8 else window * np.float32(shade)
        window += (target - window) * (ink * np.float32(1 / 255))

    def fill(self, left: float, top: float, right: float, bottom: float, shade: float) -> None:
        self.shade[max(0, int(top)) : max(0, int(bottom)), max(0, int(left)) : max(0, int(right))] = shade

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

    def mark(self, xs: Floats, ys: Floats, height: float, is_light: bool = False) -> None:
        """Note a line whose centre runs through these points, from its left end to its right."""
        if height > _TALLEST_PX:
            return
        half = max(CORE_THICKNESS * height, _THINNEST_CORE_PX) / 2
        middle, reach = (xs[0] + xs[-1]) / 2, max((xs[-1] - xs[0]) / 2 - CORE_INSET * height, half)
        along = np.linspace(middle - reach, middle + reach, max(2, len(xs)))
        centre = np.column_stack([along, np.interp(along, xs, ys)]) - 0.5
        slack = np.array([0, half - 0.5])  # filling takes in the outline's own pixels
        outline = np.rint(8 * np.vstack([centre - slack, (centre + slack)[::-1]])).astype(np.int32)
        cv2.fillPoly(self.cores, [outline], len(self.lines), shift=3)
        self.lines.append((height, is_light))
