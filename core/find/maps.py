"""Run the finder network, which says for each place whether a line of text runs through it, and how.

It marks each line's shrunken core, after Liao and others, "Real-time scene text detection with
differentiable binarization", 2020, and beside that the line's height, direction, polarity and kind.
"""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np
from numpy.typing import NDArray

from ..runtime.arrays import Floats, Grey
from ..runtime.network import Network
from ..sheet.shrink import shrink

FINE, COARSE = 2, 8  # pixels in a cell of the two kinds of map
BLOCK = 4  # the network takes each block of this many pixels a side as the channels of one
SIDE_STEP = 32  # its coarsest layer's cell; both sides must be a multiple of it
CORE_THICKNESS, CORE_INSET = 0.3, 0.12  # in heights of the line: how thick its core is, and how much shorter
USUAL_HEIGHT_PX = 24  # the network gives a line's height as the base-2 logarithm of its ratio to this
# The channels of the coarse map. UP is a unit vector, shorter when unsure. AXIS is the same at twice the
# angle, so it stays sure when only up and down are confused. LIGHT is 1 for light on dark, and else -1.
# SEPARATE is 1 for letters that stand apart, and -1 for joined writing, numbers and print.
LOG_HEIGHT, UP, AXIS, LIGHT, SEPARATE = 0, slice(1, 3), slice(3, 5), 5, 6
COARSE_CHANNELS, FINE_MAPS = 7, 3
_MOST_PIXELS = 480_000  # in one run of the network, which takes some 20 bytes for each
_OVERLAP_PX = 64  # of two parts of a larger picture, to each side of the cut; a line is no taller
_GROUND_BLUR = 3.0  # cells of the coarse map
_DARKEST = 10  # added to all levels, so that the noise of black is not stretched


@dataclass(frozen=True, eq=False)
class Maps:
    """Log odds of a line's core, of a table's border and of a picture; and the coarse map."""

    core: Floats
    borders: Floats
    pictures: Floats
    geometry: Floats

    @property
    def size(self) -> tuple[int, int]:
        """Of the picture."""
        return FINE * self.core.shape[1], FINE * len(self.core)


def relative_brightness(grey: Grey) -> Grey:
    """Each pixel against its surroundings, which come to 128, so that dim pictures look like bright ones."""
    grey = cv2.convertScaleAbs(grey, alpha=1 - _DARKEST / 255, beta=_DARKEST)
    ground = cv2.GaussianBlur(shrink(grey, COARSE), (0, 0), _GROUND_BLUR)
    return cv2.divide(grey, cv2.resize(ground, grey.shape[::-1]), scale=128)


def in_blocks(picture: Grey, side: int) -> Grey:
    """(height, width) to (height / side, width / side, side * side)."""
    rows, columns = len(picture) // side, picture.shape[1] // side
    return picture.reshape(rows, side, columns, side).swapaxes(1, 2).reshape(rows, columns, -1)


def run_finder(grey: Grey, network: Network) -> Maps:
    """Run the network on a picture of any size."""
    height, width = grey.shape
    below, beside = -height % SIDE_STEP, -width % SIDE_STEP
    padded = cv2.copyMakeBorder(
        relative_brightness(grey), 0, below, 0, beside, cv2.BORDER_CONSTANT, value=128
    )
    side, (rows, columns) = BLOCK // FINE, np.array(padded.shape) // BLOCK
    geometry = np.empty((len(padded) // COARSE, padded.shape[1] // COARSE, COARSE_CHANNELS), np.float32)
    fine = np.empty((FINE_MAPS, rows, side, columns, side), np.float32)
    # Each part goes straight to its place, since these maps are the largest arrays of a scan.
    _run_in_parts(padded, network, geometry, fine.transpose(1, 3, 0, 2, 4))
    core, borders, pictures = fine.reshape(FINE_MAPS, side * rows, -1)[
        :, : -(-height // FINE), : -(-width // FINE)
    ]
    return Maps(core, borders, pictures, geometry)


def _run_in_parts(picture: Grey, network: Network, *outputs: Floats) -> None:
    """Fill the network's two outputs. A large picture is cut across its longer side, to bound the memory."""
    axis = int(picture.shape[1] > picture.shape[0])
    length = picture.shape[axis]
    count = -(-picture.size // _MOST_PIXELS)
    step = -(-length // (count * SIDE_STEP)) * SIDE_STEP

    def between(cells: NDArray[Any], start: int, end: int, cell: int) -> NDArray[Any]:
        return cells.swapaxes(0, axis)[start // cell : end // cell].swapaxes(0, axis)

    cuts = [(max(0, at - _OVERLAP_PX), at, min(length, at + step)) for at in range(0, length, step)]
    inputs = (in_blocks(between(picture, first, end + _OVERLAP_PX, 1), BLOCK)[None] for first, _, end in cuts)
    for (first, start, end), parts in zip(cuts, network.each(inputs), strict=True):
        for output, part, cell in zip(outputs, parts, (COARSE, BLOCK), strict=True):
            place = between(output, start, end, cell)
            place[:] = between(part[0], start - first, end - first, cell).reshape(place.shape)
