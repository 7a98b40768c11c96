"""Trace the course of each line along the ridges of blurred ink.

Blurring far more along the line than across it melts words into a ridge, which can slope and curve
where a row sum would smear it.
"""

import math
from dataclasses import dataclass

import cv2
import numpy as np

from ..ink.runs import cell_density, connected_runs, pixels_of
from ..runtime.arrays import Floats, Ints

_CELLS_PER_LETTER = 6  # the ink is blurred on a grid this coarse, for speed
_MOST_PIECES = 1500  # only noise has more, and the time to join them grows by their square
_BLUR_ALONG, _BLUR_ACROSS = 1.8, 0.3  # in letter heights
_FAINTEST_CREST, _STRONG_CREST = 0.12, 80  # a share of the crest at this percentile
# Joining pieces. Lengths are in letter heights, and shares are of the spacing of the lines.
_NEAREST_PIECE = 0.8
_STRAY_SHARE, _STRAY_LIMITS = 0.42, (0.9, 2.0)  # up or down, from one piece to the next
_STRAY_OVER_A_GAP, _MOST_OVER_A_GAP = 0.04, 0.4  # more for each letter height of gap, since lines slope
_MOST_OVERLAP = 2.5
_COST_OF_A_STEP, _CANDIDATES = 4, 4  # beside 1 for a gap; and how many followers of a piece are weighed
_NEAREST_LINE_SHARE, _NEAREST_LINE_AT_MOST = 0.55, 1.6
_MOSTLY = 0.6  # of a ridge; with this much beside a stronger one, it is no line
_STRONG_RIDGE, _MOST_COMPARED = 0.25, 200  # of a heavy ridge's weight; and how many give the spacing


@dataclass(frozen=True, eq=False)
class Ridge:
    """The course of one line of writing. `weight` is how much ink lies along it."""

    xs: Floats
    ys: Floats
    weight: float

    def y_at(self, x: Floats | Ints) -> Floats:
        return np.interp(x, self.xs, self.ys)


def trace_ridges(bodies: Ints, shape: tuple[int, ...], letter_height: float) -> list[Ridge]:
    """One ridge for each line of a page of `shape`. `bodies` are its letters' runs, without their dots."""
    cell = max(1, round(letter_height / _CELLS_PER_LETTER))
    pad = int(letter_height) + cell
    grid = math.ceil((shape[0] + 2 * pad) / cell), math.ceil(shape[1] / (2 * cell))
    density = cell_density(bodies, grid, (cell, 2 * cell), pad)
    along, across = _BLUR_ALONG * letter_height / (2 * cell), _BLUR_ACROSS * letter_height / cell
    inked = (density > 0).view(np.uint8)
    blurred = cv2.GaussianBlur(density, (0, 0), along, density, across, cv2.BORDER_CONSTANT)

    crest = np.zeros(blurred.shape, bool)
    crest[1:-1] = (blurred[1:-1] >= blurred[:-2]) & (blurred[1:-1] > blurred[2:])
    if not crest.any():
        return []
    crest &= blurred > _FAINTEST_CREST * np.percentile(blurred[crest], _STRONG_CREST)
    # A crest counts only over ink: in a gap it drifts towards the lines above and below.
    reach = np.ones((2 * int(across) + 1, 2 * int(along / 3) + 1), np.uint8)
    crest &= cv2.dilate(inked, reach) > 0
    ys, xs, _, labels = pixels_of(connected_runs(crest.view(np.uint8))[0]).T
    weights = np.bincount(labels, blurred[ys, xs])
    by_label = np.split(np.lexsort((xs, labels)), np.cumsum(np.bincount(labels))[:-1])
    pieces = [
        Ridge(
            (xs[by_label[label]] + 0.5) * 2 * cell, (ys[by_label[label]] + 0.5) * cell - pad, weights[label]
        )
        for label in np.argsort(-weights)[:_MOST_PIECES]
    ]
    return _joined(pieces, letter_height)


def _joined(pieces: list[Ridge], letter_height: float) -> list[Ridge]:
    """Join pieces that continue each other, nearest first, and drop those that shadow a stronger one."""
    pieces = _unshadowed(pieces, _NEAREST_PIECE * letter_height)
    if not pieces:
        return []
    tip = 3 * _CELLS_PER_LETTER // 2
    starts = np.array([(piece.xs[0], piece.ys[:tip].mean()) for piece in pieces])
    ends = np.array([(piece.xs[-1], piece.ys[-tip:].mean()) for piece in pieces])
    # The further apart the lines, the more a piece may stray from its own.
    stray = float(np.clip(_STRAY_SHARE * _spacing(pieces) / letter_height, *_STRAY_LIMITS))
    links = []
    for first, end in enumerate(ends):
        gap, step = ((starts - end) / letter_height).T
        leeway = stray + np.minimum(_STRAY_OVER_A_GAP * gap.clip(0), _MOST_OVER_A_GAP)
        fits = (gap > -_MOST_OVERLAP) & (np.abs(step) < leeway)
        fits &= (starts[:, 0] > starts[first, 0]) & (ends[:, 0] > end[0])
        cost = np.abs(gap) + _COST_OF_A_STEP * np.abs(step)
        links += [
            (cost[second], first, second)
            for second in sorted(np.flatnonzero(fits).tolist(), key=cost.__getitem__)[:_CANDIDATES]
        ]
    following: dict[int, int] = {}
    taken: set[int] = set()
    for _, first, second in sorted(links):
        if first not in following and second not in taken:
            following[first] = second
            taken.add(second)
    ridges = []
    for index in sorted(set(range(len(pieces))) - taken):
        chain = [pieces[index]]
        while index in following:
            index = following[index]
            chain.append(pieces[index])
        xs, ys = np.concatenate([piece.xs for piece in chain]), np.concatenate([piece.ys for piece in chain])
        order = np.argsort(xs, kind="stable")
        ridges.append(Ridge(xs[order], ys[order], sum(piece.weight for piece in chain)))
    nearest = (
        np.clip(_NEAREST_LINE_SHARE * _spacing(ridges), letter_height, _NEAREST_LINE_AT_MOST * letter_height)
        if len(ridges) > 2
        else letter_height
    )
    return _unshadowed(ridges, nearest, 2 * letter_height)


def _unshadowed(ridges: list[Ridge], nearest: float, overhang: float = 0.0) -> list[Ridge]:
    """Tall letters and low tails raise weak ridges of their own, close beside the line's."""
    kept: list[Ridge] = []
    spans = np.empty((len(ridges), 4))
    for ridge in sorted(ridges, key=lambda ridge: -ridge.weight):
        span = ridge.xs[0], ridge.ys.min(), ridge.xs[-1], ridge.ys.max()
        left, top, right, bottom = spans[: len(kept)].T
        near = (
            (left < span[2] + overhang)
            & (right > span[0] - overhang)
            & (top < span[3] + nearest)
            & (bottom > span[1] - nearest)
        )
        shadowed = np.zeros(len(ridge.xs), bool)
        for other in (kept[index] for index in np.flatnonzero(near)):
            under = (ridge.xs >= other.xs[0] - overhang) & (ridge.xs <= other.xs[-1] + overhang)
            shadowed |= under & (np.abs(other.y_at(ridge.xs) - ridge.ys) < nearest)
        if shadowed.mean() < _MOSTLY:
            spans[len(kept)] = span
            kept.append(ridge)
    return kept


def _spacing(ridges: list[Ridge]) -> float:
    """The usual distance from a strong ridge to the next one above or below it."""
    strong = sorted(ridges, key=lambda ridge: -ridge.weight)[:_MOST_COMPARED]
    strong = [ridge for ridge in strong if ridge.weight > _STRONG_RIDGE * strong[len(strong) // 8].weight]
    left, right, level = np.array([(ridge.xs[0], ridge.xs[-1], ridge.ys.mean()) for ridge in strong]).T
    stacked = (left[:, None] < right) & (right[:, None] > left) & ~np.eye(len(strong), dtype=bool)
    return float(np.median(np.where(stacked, np.abs(level[:, None] - level), 1e6).min(axis=1)))
