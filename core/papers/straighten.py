"""Level a line's baseline and stand its strokes upright, before a reader sees it."""

import cv2
import numpy as np

from ..options import Options
from ..runtime.arrays import Floats, Ink
from .baseline import baseline_curve
from .slant import SLANTS


def straightened(ink: Ink, options: Options) -> tuple[Ink, int]:
    """The line as `options` ask for it, and how many columns were added on its left."""
    if options.baseline == "landmarks":
        curve = baseline_curve(ink)
        ink = lifted(ink, curve - curve.min())
    if options.slant == "none":
        return ink, 0
    upright = sheared(ink, -SLANTS[options.slant](ink))
    return upright, (upright.shape[1] - ink.shape[1]) // 2


def lifted(ink: Ink, by: Floats) -> Ink:
    """Each column raised by its own number of rows, in a picture tall enough to lose nothing."""
    room = int(by.max()) + 1
    xs, ys = np.meshgrid(
        np.arange(ink.shape[1], dtype=np.float32), np.arange(-room, len(ink), dtype=np.float32)
    )
    return cv2.remap(ink, xs, ys + by.astype(np.float32), cv2.INTER_LINEAR)


def sheared(ink: Ink, lean: float) -> Ink:
    """Leant to the right by `lean` pixels for each pixel up, about the middle row."""
    room = int(abs(lean) * len(ink) / 2) + 1
    matrix = np.array([[1, -lean, room + lean * len(ink) / 2], [0, 1, 0]])
    return cv2.warpAffine(ink, matrix, (ink.shape[1] + 2 * room, len(ink)))
