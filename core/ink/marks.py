"""Give each dot and vowel mark to a line."""

import numpy as np

from ..runtime.arrays import Floats, Ints
from ..runtime.kernels import kernel
from .parts import Parts
from .runs import END, PART, ROW, START

FURTHEST_MARK = 1.7  # letter heights from its line's ridge


def owners_of_marks(parts: Parts, members: Ints, owners: Ints, distances: Floats) -> Ints:
    """A dot belongs to the line that is nearest, counting both its ridge and its letters."""
    is_body = parts.bodies[members]
    reach = parts.letter_height
    line_of = np.full(len(parts.kept), -1)
    line_of[members[is_body]] = owners[is_body]
    centres = np.ascontiguousarray(parts.centres[members[~is_body]])
    to_ridge = distances[:, ~is_body]
    to_letter = _distances_to_letters(parts.runs, line_of, centres, len(distances), int(reach)).T
    best = (to_ridge + to_letter).argmin(axis=0), np.arange(len(centres))
    is_near = (to_ridge[best] < FURTHEST_MARK * reach) & ~(
        parts.faint[members[~is_body]] & (to_letter[best] > 0.6 * reach)
    )
    return np.where(is_near, best[0], -1)


def _distances_to_letters(runs: Ints, line_of: Ints, centres: Floats, lines: int, reach: int) -> Floats:
    """(centres, lines): the distance to each line's nearest letter, up to `reach`. Sideways counts double."""
    squares = np.full((len(centres), lines), float(reach) ** 2)
    first_in_row = np.searchsorted(runs[:, ROW], np.arange(runs[-1, ROW] + 2))
    _find_nearest(runs, first_in_row, line_of, centres, reach, squares)
    return np.sqrt(squares)


@kernel("int32[:, :], int64[:], int64[:], float64[:, :], int64, float64[:, :]")
def _find_nearest(
    runs: Ints, first_in_row: Ints, line_of: Ints, centres: Floats, reach: int, squares: Floats
) -> None:
    for mark in range(len(centres)):
        x, y = int(centres[mark, 0]), int(centres[mark, 1])
        for row in range(max(0, y - reach), min(len(first_in_row) - 1, y + reach + 1)):
            run, past = first_in_row[row], first_in_row[row + 1]
            while run < past:  # halve the way to the first run that is within reach
                middle = (run + past) // 2
                run, past = (middle + 1, past) if runs[middle, END] < x - reach // 2 else (run, middle)
            while run < first_in_row[row + 1] and runs[run, START] <= x + reach // 2:
                line, across = line_of[runs[run, PART]], max(runs[run, START] - x, x + 1 - runs[run, END], 0)
                if line >= 0:
                    squares[mark, line] = min(squares[mark, line], (row - y) ** 2 + 4 * across**2)
                run += 1
