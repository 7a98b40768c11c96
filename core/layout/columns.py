"""Split a page at its gutters, into blocks in reading order: the right column first."""

import numpy as np

from ..ink.runs import END, ROW, START, connected_runs
from ..runtime.arrays import Floats, Ints

_CELLS_PER_LETTER = 5
_NARROWEST_GUTTER = 1.3  # all in letter heights
_NARROWEST_COLUMN = 6
_FEWEST_LINES = 3


def blocks(boxes: Ints, centres: Floats, bodies: Ints, members: Ints, letter_height: float) -> list[Ints]:
    """Share the parts in `members` out among blocks. What spans a gutter is a block above or below it."""
    gutter = _find_gutter(boxes[members[bodies[members]]], letter_height)
    if gutter is None:
        return [members]
    x, top, bottom = gutter
    xs, ys = centres[members].T
    beside = (ys >= top) & (ys <= bottom)
    sides = (ys < top, beside & (xs >= x), beside & (xs < x), ys > bottom)
    return [
        block
        for side in sides
        if side.any()
        for block in blocks(boxes, centres, bodies, members[side], letter_height)
    ]


def _find_gutter(boxes: Ints, letter_height: float) -> tuple[float, float, float] | None:
    """(x, top, bottom) of the tallest empty channel that has lines of text on both sides."""
    if len(boxes) < 6 * _FEWEST_LINES:
        return None
    cell = max(letter_height / _CELLS_PER_LETTER, 2.0)
    corners = (np.hstack([boxes[:, :2], boxes[:, :2] + boxes[:, 2:]]) / cell).astype(int)
    filled = np.zeros(corners[:, :1:-1].max(axis=0) + 1, bool)
    for left, top, right, bottom in corners.tolist():
        filled[top : bottom + 1, left : right + 1] = True
    # Between separate letters every gap is wide, so a gutter must also stand out from the usual gap.
    gaps = _gaps_in(filled[filled.sum(axis=1) > 0.6 * filled.sum(axis=1).max()])
    width = int(max(_NARROWEST_GUTTER * _CELLS_PER_LETTER, 1.6 * np.percentile(gaps, 60) if len(gaps) else 0))
    column = _NARROWEST_COLUMN * _CELLS_PER_LETTER
    sums = np.pad(filled.cumsum(axis=1, dtype=np.int16), ((0, 0), (1, 0)))
    best, most = None, 0
    # Most pages have no gutter: there every channel is crossed by a good share of the rows.
    crossed = (sums[:, width:] > sums[:, :-width]).sum(axis=0) if width < sums.shape[1] else np.zeros(0)
    xs = np.arange(corners[:, 0].min() + column, filled.shape[1] - column - width)
    for x in xs[crossed[xs] < 0.35 * np.count_nonzero(sums[:, -1])]:
        walls = np.flatnonzero(np.r_[True, sums[:, x + width] > sums[:, x], True]) - 1
        widest = np.diff(walls).argmax()
        top, bottom = walls[widest] + 1, walls[widest + 1]
        rows = sums[top:bottom]
        left, right = rows[:, x], rows[:, -1] - rows[:, x + width]
        lines = min(_lines_in(left, column), _lines_in(right, column))
        is_most_of_the_text = rows[:, -1].sum() > 0.7 * sums[:, -1].sum()
        if (
            lines >= _FEWEST_LINES
            and is_most_of_the_text
            and bottom - top > most
            and _is_dense(filled[top:bottom], x, width)
        ):
            best, most = ((x + width / 2) * cell, (top - 1) * cell, (bottom + 1) * cell), bottom - top
    return best


def _gaps_in(filled: Ints) -> Ints:
    runs, _ = connected_runs(filled.view(np.uint8))
    return (runs[1:, START] - runs[:-1, END])[runs[1:, ROW] == runs[:-1, ROW]]


def _lines_in(filled_per_row: Ints, column: int) -> float:
    """Roughly how many lines of a column's width these rows hold."""
    return np.count_nonzero(filled_per_row > 0.5 * column) / (1.2 * _CELLS_PER_LETTER)


def _is_dense(filled: Ints, x: int, width: int) -> bool:
    """Whether both sides are running text, and not the further columns of a grid."""
    for side in (filled[:, :x], filled[:, x + width :]):
        used = np.flatnonzero(side.any(axis=0))
        longest_run = np.diff(np.r_[-1, np.flatnonzero(np.diff(used) > 1), len(used) - 1]).max()
        fullest = np.sort(side[:, used[0] : used[-1] + 1].mean(axis=1))[-_FEWEST_LINES * 2]
        if longest_run < _NARROWEST_COLUMN * _CELLS_PER_LETTER or fullest < 0.6:
            return False
    return True
