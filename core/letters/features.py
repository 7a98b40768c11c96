"""What the MLP sees of a glyph.

Sahlol and Suen, in their paper on an MLP for isolated letters,
name the kinds of their 133 features but not how many of each. Four profiles of 32 values and five
single numbers give exactly 133, so that is the reading here. 512 gradient directions extend them.
"""

import cv2
import numpy as np

from ..runtime.arrays import Floats, Ink
from .glyph import NETWORK_SIDE

PAPER_FEATURES = 133
_DIRECTIONS = 8
_GRID = 8  # cells a side, over which edges are pooled
FEATURES = PAPER_FEATURES + _DIRECTIONS * _GRID**2

_CELL = NETWORK_SIDE / _GRID
_OFFSETS = np.arange(NETWORK_SIDE) + 0.5 - (np.arange(_GRID)[:, None] + 0.5) * _CELL
_POOLING = np.exp(-0.5 * (_OFFSETS / (0.5 * _CELL)) ** 2).astype(np.float32)
_SOLID = 90  # of 255
_MOST_PARTS = 6  # no letter has more, even with a broken stroke


def features(glyphs: Ink) -> Ink:
    """(count, 645) for 32x32 glyphs, with 0 to 1 stored as 0 to 255."""
    both = np.hstack([paper_features(glyphs), gradient_directions(glyphs)])
    return np.rint(255 * both.clip(0, 1)).astype(np.uint8)


def paper_features(glyphs: Ink) -> Floats:
    """Upper and lower profile, both projections, parts, end point, pixel ratio and aspect, each 0 to 1."""
    solid = glyphs > _SOLID
    columns, rows = solid.mean(axis=1), solid.mean(axis=2)
    upper, lower = (
        np.where(columns > 0, side.argmax(axis=1) / NETWORK_SIDE, 1) for side in (solid, solid[:, ::-1])
    )
    height, width = (rows > 0).sum(axis=1), (columns > 0).sum(axis=1)
    parts = [_parts_and_end_point(each.view(np.uint8)) for each in solid]
    singles = [solid.mean(axis=(1, 2)), height / np.maximum(height + width, 1)]
    return np.column_stack([upper, lower, rows, columns, parts, *singles]).astype(np.float32)


def gradient_directions(glyphs: Ink) -> Floats:
    """How much edge faces each of eight ways, around each point of an 8x8 grid."""
    tall = np.pad(glyphs, ((0, 0), (1, 1), (0, 0))).reshape(-1, NETWORK_SIDE)
    dx, dy = (
        cv2.Sobel(tall, cv2.CV_32F, *order, borderType=cv2.BORDER_CONSTANT).reshape(
            len(glyphs), -1, NETWORK_SIDE
        )[:, 1:-1]
        for order in ((1, 0), (0, 1))
    )
    # Each gradient is split between the axis and the diagonal on either side of it.
    diagonal = np.float32(np.sqrt(2)) * np.minimum(np.abs(dx), np.abs(dy))
    level = np.abs(dx) - np.abs(dy)
    flat, steep = np.maximum(level, 0), np.maximum(-level, 0)
    right, down = dx > 0, dy > 0
    planes = [flat * right, flat * ~right, steep * down, steep * ~down]
    planes += [diagonal * (across & up) for across in (right, ~right) for up in (down, ~down)]
    pooled = np.stack([_POOLING @ plane @ _POOLING.T for plane in planes], axis=1).reshape(len(glyphs), -1)
    return np.sqrt(pooled / np.maximum(pooled.max(axis=1, keepdims=True), 1))


def _parts_and_end_point(solid: Ink) -> tuple[float, float, float]:
    """The paper shrinks each part to a point and keeps one; this keeps the smallest part's, often a dot."""
    count, _, boxes, centres = cv2.connectedComponentsWithStats(solid)
    if count == 1:
        return 0.0, 0.5, 0.5
    x, y = centres[1 + boxes[1:, cv2.CC_STAT_AREA].argmin()] / NETWORK_SIDE
    return min(count - 1, _MOST_PARTS) / _MOST_PARTS, x, y
