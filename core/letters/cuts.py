"""Where a joined sub-word may be cut into letters.

After the segmentation paper (see docs/papers.md): a letter is a branch off the baseline stroke, and
four thresholds say which branches count. The paper fixes them in pixels and takes the densest row as
the baseline. Here they scale with the pen, and the baseline is wherever one thin stroke runs alone,
since a hand seldom keeps to one row.
"""

import cv2
import numpy as np

from ..runtime.arrays import Bools, Ints, Mask

# In stroke widths.
_T1_WIDEST_SINGLE_SHAPE = 4.0
_T2_LOWEST_BRANCH = 0.45
_T3_CLEAR_OF_LOOP = 0.3
_T4_CLOSEST_CUTS = 1.5
_CLEAR_OF_THE_END, _CLEAR_OF_OTHERS = 1.5, 3  # a cut keeps this far from a tail, and a weak one from the rest

_ONE_STROKE = 25  # the percentile of the columns' ink at which they hold the joining stroke alone


def candidate_cuts(body: Mask, stroke: float) -> list[int]:
    """Columns of `body`, right to left. They are too many on purpose: the classifiers choose among them."""
    width = body.shape[1]
    if width < _T1_WIDEST_SINGLE_SHAPE * stroke:
        return []
    runs = (np.diff(body.astype(np.int8), axis=0, prepend=0) > 0).sum(axis=0)
    top, amount = body.argmax(axis=0), body.sum(axis=0)
    joining = (runs == 1) & (
        amount <= np.percentile(amount, _ONE_STROKE) + max(1.0, _T2_LOWEST_BRANCH * stroke)
    )
    in_loop = _near_a_loop(body, stroke)
    joining &= ~in_loop
    cuts = []
    for stretch in _stretches(np.flatnonzero(joining)):
        if stretch[0] > 0 and stretch[-1] < width - 1:
            # The paper cuts a quarter of the way from the next branch, leaving the join to its own letter.
            cuts.append(int(stretch[0] + min(len(stretch) // 4 + 1, 2 * stroke, len(stretch) - 1)))
    cuts += _dips(top, stroke)
    # Under an overhanging stroke, as of ك, the join shows only as a dip in the amount of ink.
    cuts += [
        x
        for x in _dips(-amount.astype(int), stroke)
        if min(abs(x - cut) for cut in [0, width, *cuts]) > _CLEAR_OF_OTHERS * stroke
    ]
    kept: list[int] = []
    for cut in [cut for cut in cuts if not in_loop[cut]]:
        if _CLEAR_OF_THE_END * stroke < cut < width - stroke and all(
            abs(cut - other) >= _T4_CLOSEST_CUTS * stroke for other in kept
        ):
            kept.append(cut)
    return sorted(kept, reverse=True)


def _stretches(columns: Ints) -> list[Ints]:
    return np.split(columns, np.flatnonzero(np.diff(columns) > 1) + 1) if len(columns) else []


def _dips(top: Ints, stroke: float) -> list[int]:
    """The low points of the upper outline between two branches, where letters touch with no thin join."""
    reach = int(3 * stroke)
    outline = np.pad(top, reach, mode="edge")
    windows = np.lib.stride_tricks.sliding_window_view(outline, reach + 1)
    left, right = windows[: len(top)], windows[reach:]
    rise = top - np.maximum(left.min(axis=1), right.min(axis=1))
    near = max(1, int(stroke))
    lowest = top >= np.maximum(left[:, -near - 1 :].max(axis=1), right[:, : near + 1].max(axis=1))
    return [
        int(stretch[len(stretch) // 2])
        for stretch in _stretches(np.flatnonzero(lowest & (rise >= _T2_LOWEST_BRANCH * stroke)))
    ]


def _near_a_loop(body: Mask, stroke: float) -> Bools:
    outlines, family = cv2.findContours(body, cv2.RETR_CCOMP, cv2.CHAIN_APPROX_SIMPLE)
    near, margin = np.zeros(body.shape[1], bool), round(_T3_CLEAR_OF_LOOP * stroke)
    for outline, (*_, parent) in zip(outlines, family[0], strict=True):
        if parent >= 0:
            left, _, width, _ = cv2.boundingRect(outline)
            near[max(0, left - margin) : left + width + margin] = True
    return near
