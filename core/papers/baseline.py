"""Each sub-word's baseline from its landmarks, and their alignment into one straight line.

Abu-Ain and others, "Text normalization method for Arabic handwritten script", steps 2, 3 and 6.
"""

import cv2
import numpy as np

from ..ink.threshold import fixed
from ..runtime.arrays import Floats, Ink, Ints, Mask
from .skeleton import label_skeleton, landmarks, thin

_SMALL_PART_DIVISOR = 3.5  # the paper's V_e, which it puts between 3 and 4
_NEIGHBOURHOOD = 1.6  # letter heights
_POINTS_A_HEIGHT, _MOST_POINTS = 3, 400  # at which the curve is fitted
_FAR_REACH = 1e-3  # the say of distant sub-words, which carries the curve across a gap
_WIDTH_POWER = 1.5  # a sub-word counts by this power of its width
_STIFFNESS = 0.1  # keeps the slope level where the sub-words are too few to show one
_STRAY, _ROUNDS = 0.2, 3  # letter heights; a sub-word this far off the curve counts half in the next round


def main_bodies(mask: Mask) -> tuple[Ints, Ints]:
    """The labels of all parts, and (label, left, top, width, height) of those that are not dots or specks."""
    count, labels, stats, _ = cv2.connectedComponentsWithStats(mask)
    areas = stats[1:, 4]
    large = 1 + np.flatnonzero(areas >= areas.sum() / max(count - 1, 1) / _SMALL_PART_DIVISOR)
    return labels, np.column_stack([large, stats[large, :4]])


def local_baselines(ink: Ink) -> Ints:
    """(left, right, row, height) for each sub-word."""
    mask = fixed(ink)
    labels, bodies = main_bodies(mask)
    meetings = landmarks(label_skeleton(thin(mask)))
    found = []
    for label, left, top, width, height in bodies:
        window = np.s_[top : top + height, left : left + width]
        body = labels[window] == label
        sums, marks = body.sum(axis=1), (meetings[window] * body).sum(axis=1)
        rows = np.flatnonzero(sums >= sums.mean())
        regions = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
        region = max(regions, key=lambda region: (marks[region].sum(), sums[region].max()))
        found.append((left, left + width, top + region[sums[region].argmax()], height))
    return np.array(found, int).reshape(-1, 4)


def baseline_curve(ink: Ink) -> Floats:
    """The baseline's row in each column.

    The paper moves every sub-word by its own baseline, but that of a lone ا or ر lies anywhere. Here
    each column follows a line fitted to the sub-words around it, of which the wide ones count most.
    """
    left, right, rows, heights = local_baselines(ink).T
    if not len(rows):
        return np.full(ink.shape[1], len(ink) / 2)
    height = np.average(heights, weights=right - left)
    xs, middles = (
        np.linspace(0, ink.shape[1], min(_MOST_POINTS, int(ink.shape[1] / height * _POINTS_A_HEIGHT) + 2)),
        (left + right) / 2,
    )
    offsets = (middles - xs[:, None]) / (_NEIGHBOURHOOD * height)
    nearness = (np.exp(-0.5 * offsets**2) + _FAR_REACH / (1 + offsets**4)) * (right - left) ** _WIDTH_POWER
    trust = np.ones(len(rows))
    for _ in range(_ROUNDS):
        weights = nearness * trust / (nearness * trust).sum(axis=1, keepdims=True)
        centre, level = (weights * offsets).sum(axis=1, keepdims=True), weights @ rows
        slope = (
            (weights * (offsets - centre))
            @ rows
            / ((weights * (offsets - centre) ** 2).sum(axis=1) + _STIFFNESS)
        )
        curve = level - slope * centre[:, 0]
        trust = 1 / (1 + ((rows - np.interp(middles, xs, curve)) / (_STRAY * height)) ** 2)
    return np.interp(np.arange(ink.shape[1]), xs, curve).clip(0, len(ink))
