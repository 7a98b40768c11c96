"""What every camera offers, and the sizes of its two streams."""

import math
from typing import Protocol

import cv2

from ....core.errors import HardwareError
from ....core.runtime.arrays import Grey
from ....core.sheet.quality import PREVIEW_SIDE

_SWEEP_SIDE = 1280  # pixels, of a sweep's frames


class NoCamera(HardwareError):
    """None of that kind is there, as against one that is there and fails."""


class Camera(Protocol):
    """Every kind of picture is grey, and raises a HardwareError when none comes."""

    name: str

    def preview(self) -> Grey:
        """A small, cheap frame."""

    def capture(self) -> Grey:
        """A full picture, focused where the lens can."""

    def frame(self) -> Grey:
        """The next frame of a sweep, at once."""

    def close(self) -> None: ...


def within_megapixels(size: tuple[int, int], megapixels: float) -> tuple[int, int]:
    return _scaled(size, math.sqrt(megapixels * 1e6 / (size[0] * size[1])))


def preview_size(size: tuple[int, int]) -> tuple[int, int]:
    return _scaled(size, PREVIEW_SIDE / max(size), rounding=0.5)


def sweep_size(size: tuple[int, int]) -> tuple[int, int]:
    return _scaled(size, _SWEEP_SIDE / max(size), rounding=0.5)


def as_frame(grey: Grey) -> Grey:
    return cv2.resize(grey, sweep_size((grey.shape[1], grey.shape[0])), interpolation=cv2.INTER_AREA)


def as_preview(grey: Grey) -> Grey:
    """A picture at the size of the camera's preview."""
    return cv2.resize(grey, preview_size((grey.shape[1], grey.shape[0])), interpolation=cv2.INTER_AREA)


def _scaled(size: tuple[int, int], scale: float, rounding: float = 0.0) -> tuple[int, int]:
    """Never enlarged, and even, as YUV420 needs."""
    width, height = (max(2, int(side * min(scale, 1) + rounding) // 2 * 2) for side in size)
    return width, height
