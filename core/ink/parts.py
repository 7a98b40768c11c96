"""The ink's eight-connected parts, without specks, stains and scraps of the paper's edge."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..runtime.arrays import Floats, Ink, Ints, Mask
from .runs import PART, connected_runs, measures_of

_SMALLEST_LETTER = 7  # pixels
_MOST_FINE_INK, _MOST_SPECKLED_INK = 0.28, 0.2  # of the page; more than that is noise
_FEWEST_SPECKS = 300
_MOST_DOTS = 3  # for each letter or joined run of letters; vowel marks are not round, and do not count
_STRONG = 150  # real writing reaches this somewhere in each part; show-through and noise do not


@dataclass(frozen=True, eq=False)
class Parts:
    """Each array but `runs` has one row for each part."""

    runs: Ints
    boxes: Ints  # left, top, width, height
    areas: Ints
    centres: Floats
    kept: Ints  # true for the parts that are writing
    faint: Ints  # true for those that are writing only if they are the dots of a letter
    letter_height: float

    @cached_property
    def bodies(self) -> Ints:
        """True for the parts that are too large to be dots or vowel marks."""
        tall, wide = self.boxes[:, 3] / self.letter_height, self.boxes[:, 2] / self.letter_height
        return self.kept & ~self.faint & ((tall > 0.45) | ((wide > 0.7) & (tall > 0.22)))

    def runs_of(self, members: Ints) -> Ints:
        chosen = np.zeros(len(self.kept), bool)
        chosen[members] = True
        return self.runs.compress(chosen[self.runs[:, PART]], axis=0)


def find_parts(ink: Ink, mask: Mask, stroke: float) -> Parts:
    runs, count = connected_runs(mask)
    measures = measures_of(runs, count, ink)
    left, top, right, bottom, areas, _, _, peaks = measures.T
    width, height = right - left, bottom - top
    boxes, centres = np.column_stack([left, top, width, height]), measures[:, 5:7] / areas[:, None]
    # A dot is at least a touch of the pen, so only what is much smaller than that is a speck.
    faint = peaks < _STRONG
    kept = (areas >= 0.15 * stroke**2) & (~faint | ((areas < 6 * stroke**2) & (peaks > 0.55 * _STRONG)))
    page_height, page_width = mask.shape
    at_side, at_end = (left == 0) | (left + width == page_width), (top == 0) | (top + height == page_height)
    kept &= ~(at_side & (height > 0.3 * page_height) & (height > 40 * stroke) & (height > 5 * width))
    kept &= ~(at_end & (width > 0.3 * page_width) & (width > 40 * stroke) & (width > 14 * height))
    specks = _specks(boxes, areas, kept & ~faint, stroke)
    faint |= specks
    sizeable = kept & ~faint & (np.maximum(width, height) >= max(_SMALLEST_LETTER, 2 * stroke))
    if areas[sizeable].sum() < 0.15 * areas[kept].sum() and np.count_nonzero(sizeable) < 10:
        sizeable[:] = False
    sizeable &= stroke > 2 or areas.sum() < _MOST_FINE_INK * mask.size
    sizeable &= not specks.any() or areas.sum() < _MOST_SPECKLED_INK * mask.size
    kept &= sizeable.any()  # dots alone are dust or noise
    letter_height = _letter_height(height[sizeable], areas[sizeable])
    if np.count_nonzero(kept & ~at_side) > 20:
        # Slivers at the picture's side, well clear of the writing, are the paper's edge.
        inner = kept & ~at_side & (height > 0.45 * letter_height)
        start, end = left[inner].min(initial=page_width), (left + width)[inner].max(initial=0)
        clear = (left + width < start - letter_height) | (left > end + letter_height)
        kept &= ~(at_side & clear & (width < 0.5 * letter_height))
        kept &= (height < 9 * letter_height) & ~((height > 3.5 * letter_height) & (height > 10 * width))
    return Parts(runs, boxes, areas, centres, kept, faint, letter_height)


def _specks(boxes: Ints, areas: Ints, kept: Ints, stroke: float) -> Ints:
    """On a page with far more dots than its letters could have: those, and small clumps of them."""
    longer, shorter = boxes[:, 2:].max(axis=1, initial=0), boxes[:, 2:].min(axis=1, initial=2**30)
    is_dot = kept & (longer <= 3 * stroke) & (longer <= 1.5 * shorter) & (areas > 0.5 * longer * shorter)
    if np.count_nonzero(is_dot) > _FEWEST_SPECKS:
        is_clump = (areas <= 5 * np.median(areas[is_dot])) & (longer <= 3.5 * np.median(longer[is_dot]))
        if np.count_nonzero(is_dot) > _MOST_DOTS * np.count_nonzero(kept & ~is_clump):
            return is_clump
    return np.zeros(len(areas), bool)


def _letter_height(heights: Ints, areas: Ints) -> float:
    """The height of a typical part, weighted by ink, so that neither dots nor one big blot decide it."""
    if not len(heights):
        return 1.0
    order = np.argsort(heights)
    weights = np.cumsum(np.minimum(areas, np.percentile(areas, 92))[order])
    return float(heights[order][np.searchsorted(weights, weights[-1] / 2)])
