"""How wide the pen is."""

import numpy as np

from ..runtime.arrays import Ints, Mask
from ..runtime.kernels import kernel


def stroke_width(mask: Mask) -> float:
    """The pen's width: the median, over all strokes' length, of the shorter way across."""
    counts = np.cumsum(_crossings(mask))
    return float(np.searchsorted(counts, counts[-1] / 2)) if counts[-1] else 1.0


def _crossings(mask: Mask) -> Ints:
    """A histogram, over vertical runs of ink, of the shorter way across the stroke at their middle."""
    counts = np.zeros(len(mask) + 1, np.int64)
    _count_crossings(np.ascontiguousarray(mask), counts)
    return counts


@kernel("uint8[:, :], int64[:]")
def _count_crossings(mask: Mask, counts: Ints) -> None:
    for y in range(mask.shape[0]):
        for x in range(0, mask.shape[1], 4):
            if not mask[y, x] or (y and mask[y - 1, x]):
                continue
            run = 1
            while y + run < mask.shape[0] and mask[y + run, x]:
                run += 1
            middle, start, end = y + run // 2, x, x + 1
            while start and mask[middle, start - 1] and end - start < run:
                start -= 1
            while end < mask.shape[1] and mask[middle, end] and end - start < run:
                end += 1
            counts[end - start] += 1
