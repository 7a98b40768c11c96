"""What a file says about its page beyond the grey that is read: its colours, and its real size."""

import math
from typing import NamedTuple

import cv2

from ...core.runtime.arrays import Grey

_MOST_COLOUR_PIXELS = 1_100_000  # half of a document's picture along each side, as in a JPEG


class Appearance(NamedTuple):
    """`colours` is a small RGB copy, if the file has colours. `dpi` is 0 if it is not known."""

    colours: Grey | None = None
    dpi: float = 0.0

    @classmethod
    def of(cls, array: Grey) -> "Appearance":
        if array.ndim < 3 or array.shape[2] < 3:
            return cls()
        return cls(cv2.resize(array[..., :3], colour_size(array.shape[1::-1]), interpolation=cv2.INTER_AREA))


def colour_size(size: tuple[int, ...]) -> tuple[int, int]:
    scale = min(1, math.sqrt(_MOST_COLOUR_PIXELS / (size[0] * size[1])))
    return max(1, round(size[0] * scale)), max(1, round(size[1] * scale))
