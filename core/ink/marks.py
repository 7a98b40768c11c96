"""How near each dot and vowel mark is to the letters of each line."""

import numpy as np

from ..runtime.arrays import Floats, Ints
from ..runtime.kernels import kernel
from .runs import END, PART, ROW, START


def distances_to_letters(runs: Ints, line_of: Ints, centres: Floats, lines: int, reach: int) -> Floats:
    """(centres, lines): the distance to each line's nearest letter, up to `reach`. Sideways counts double."""
    squares = np.full((len(centres), lines), float(reach) ** 2)
    first_in_row = np.searchsorted(runs[:, ROW], np.arange(runs[-1, ROW] + 2))
    _find_nearest(runs, first_in_row, line_of, np.ascontiguousarray(centres), reach, squares)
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
