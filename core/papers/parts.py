"""The ink's eight-connected parts, without specks: the segmentation paper's "objects"."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..ink.runs import PART, centres_of, connected_runs, measures_of
from ..runtime.arrays import Bools, Floats, Ink, Ints, Mask

_SMALLEST_LETTER = 7  # pixels
_TALLEST = 9  # letter heights; a taller part is a frame or a picture
_STRONG = 150  # real writing reaches this somewhere in each part; show-through and noise do not
_TALL_BODY, _FLAT_BODY = 0.45, (0.7, 0.22)  # letter heights: taller than any mark; or this wide and this tall
_SMALLEST_DOT, _LARGEST_DOT = 0.15, 6  # in area, in squares of the pen's width
_FAINTEST_DOT = 0.55 * _STRONG
_BLOT_PERCENTILE = 92  # of the parts' areas; no part weighs more than that


@dataclass(frozen=True, eq=False)
class Parts:
    """Each array but `runs` has one row for each part."""

    runs: Ints
    boxes: Ints  # left, top, width, height
    areas: Ints
    centres: Floats
    kept: Bools  # true for the parts that are writing
    faint: Bools  # true for those that are writing only if they are the dots of a letter
    letter_height: float

    @cached_property
    def bodies(self) -> Bools:
        """True for the parts that are too large to be dots or vowel marks."""
        tall, wide = self.boxes[:, 3] / self.letter_height, self.boxes[:, 2] / self.letter_height
        return (
            self.kept
            & ~self.faint
            & ((tall > _TALL_BODY) | ((wide > _FLAT_BODY[0]) & (tall > _FLAT_BODY[1])))
        )

    def runs_of(self, members: Bools) -> Ints:
        chosen = np.zeros(len(self.kept), bool)
        chosen[members] = True
        return self.runs.compress(chosen[self.runs[:, PART]], axis=0)


def find_parts(ink: Ink, mask: Mask, stroke: float) -> Parts:
    """Measure the connected parts of `mask`, and tell writing from specks and frames."""
    runs, count = connected_runs(mask)
    measures = measures_of(runs, count, ink)
    left, top, right, bottom, areas, _, _, peaks = measures.T
    width, height = right - left, bottom - top
    boxes, centres = np.column_stack([left, top, width, height]), centres_of(measures)
    # A dot is at least a touch of the pen, so only what is much smaller than that is a speck.
    faint = peaks < _STRONG
    may_be_dot = (areas < _LARGEST_DOT * stroke**2) & (peaks > _FAINTEST_DOT)
    kept = (areas >= _SMALLEST_DOT * stroke**2) & (~faint | may_be_dot)
    sizeable = kept & ~faint & (np.maximum(width, height) >= max(_SMALLEST_LETTER, 2 * stroke))
    letter_height = _letter_height(height[sizeable], areas[sizeable])
    kept &= sizeable.any() & (height < _TALLEST * letter_height)  # dots alone are dust or noise
    return Parts(runs, boxes, areas, centres, kept, faint, letter_height)


def _letter_height(heights: Ints, areas: Ints) -> float:
    """The height of a typical part, weighted by ink, so that neither dots nor one big blot decide it."""
    if not len(heights):
        return 1.0
    order = np.argsort(heights)
    weights = np.cumsum(np.minimum(areas, np.percentile(areas, _BLOT_PERCENTILE))[order])
    return float(heights[order][np.searchsorted(weights, weights[-1] / 2)])
