"""Template matching by normalised cross-correlation.

Maghrabi, "An offline Arabic handwritten character recognition system using template matching",
after J. P. Lewis, "Fast normalized cross-correlation", 1995. With both pictures at zero mean and
unit length, Lewis's coefficient is a dot product, so a whole bank is one matrix product.
"""

import cv2
import numpy as np

from ..runtime.arrays import Floats, Ink
from .glyph import TEMPLATE_SIDE

_SHIFTS = ((0, 0), (1, 0), (-1, 0), (0, 1), (0, -1))  # in pixels of the 32x32 glyph
_SOFTEN = 1.3  # the blur's sigma in pixels, so that strokes match when they lie a little apart


def unit_vectors(pictures: Floats | Ink) -> Floats:
    """Each 16x16 picture as a row of zero mean and unit length."""
    rows = pictures.reshape(*pictures.shape[:-2], -1).astype(np.float32)
    rows -= rows.mean(axis=-1, keepdims=True)
    return rows / np.maximum(np.linalg.norm(rows, axis=-1, keepdims=True), 1e-6)


def patterns(glyphs: Ink, shift: tuple[int, int] = (0, 0)) -> Floats:
    """32x32 glyphs as 16x16 unit vectors. Softening stands in for the paper's dilation."""
    padded = np.pad(glyphs, ((0, 0), (4, 4), (4, 4)))
    soft = cv2.GaussianBlur(padded.reshape(-1, padded.shape[2]), (7, 7), _SOFTEN).reshape(padded.shape)
    x, y = 4 + shift[0], 4 + shift[1]
    small = soft[:, y : y + 2 * TEMPLATE_SIDE : 2, x : x + 2 * TEMPLATE_SIDE : 2]
    return unit_vectors(np.sqrt(small, dtype=np.float32))


def correlations(glyphs: Ink, templates: Floats) -> Floats:
    """(glyphs, templates): the coefficient of each pair, at the best of five small shifts."""
    best = np.full((len(glyphs), len(templates)), -1, np.float32)
    for shift in _SHIFTS:
        np.maximum(best, patterns(glyphs, shift) @ templates.T, out=best)
    return best
