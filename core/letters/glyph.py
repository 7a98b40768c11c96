"""Bring a letter to a standard size, for training and scanning alike.

Abdul Hassan and Kadhm crop and scale to 128x128; Maghrabi matches at 16x16.
"""

import cv2
import numpy as np

from ..runtime.arrays import Ink

SIDE = 128
TEMPLATE_SIDE = 16
NETWORK_SIDE = 32
_LONG_SIDE = 112  # pixels, which leaves a margin of 8 for distortion
_INKED = 70  # of 255 for the darkest pixel; fainter ink does not widen the crop
_KEPT_SHAPE = 0.6  # the power of its proportions that a glyph keeps: 0 makes a square, and 1 changes nothing


def normalise(ink: Ink) -> Ink:
    """Crop to the ink and centre it in 128x128, at full strength.

    The papers stretch the box to a square, which makes an alef a block. Here the short side grows
    only part of the way, so a thin letter stays thin.
    """
    glyph = np.zeros((SIDE, SIDE), np.uint8)
    darkest = int(ink.max(initial=0))
    if darkest == 0:
        return glyph
    left, top, width, height = cv2.boundingRect((ink > darkest * _INKED // 255).view(np.uint8))
    longer = max(width, height)
    across, down = (max(1, round(_LONG_SIDE * (side / longer) ** _KEPT_SHAPE)) for side in (width, height))
    how = cv2.INTER_AREA if longer > _LONG_SIDE else cv2.INTER_LINEAR
    scaled = cv2.resize(ink[top : top + height, left : left + width], (across, down), interpolation=how)
    x, y = (SIDE - across) // 2, (SIDE - down) // 2
    glyph[y : y + down, x : x + across] = cv2.convertScaleAbs(scaled, alpha=255 / max(int(scaled.max()), 1))
    return glyph


def reduced(glyphs: Ink, side: int) -> Ink:
    """A stack of square glyphs at a smaller `side`, each again at full strength."""
    small = cv2.resize(
        glyphs.reshape(-1, glyphs.shape[2]), (side, side * len(glyphs)), interpolation=cv2.INTER_AREA
    )
    small = small.reshape(-1, side, side)
    darkest = np.maximum(small.max(axis=(1, 2), keepdims=True), 1)
    return (small.astype(np.uint16) * 255 // darkest).astype(np.uint8)
