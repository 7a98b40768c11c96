"""Ink as runs along rows, and its eight-connected parts.

A page is mostly paper, so its runs take far less time and memory than a picture of labels would.
"""

import numpy as np

from ..runtime.arrays import Bools, Floats, Ink, Ints, Mask
from ..runtime.kernels import kernel

ROW, START, END, PART = range(4)  # the columns of a table of runs; END is past the last pixel
LEFT, TOP, RIGHT, BOTTOM, AREA, SUM_OF_X, SUM_OF_Y, DARKEST = range(8)  # and those of a table of measures


def connected_runs(mask: Mask) -> tuple[Ints, int]:
    """The runs, from the top down, and how many parts they form. Parts count from 0."""
    mask = np.ascontiguousarray(mask)
    runs = np.empty((_count(mask), 4), np.int32)
    _trace(mask, runs)
    return runs, _connect(runs)


def measures_of(runs: Ints, count: int, ink: Ink) -> Ints:
    """A table with a row for each part."""
    measures = np.zeros((count, DARKEST + 1), np.int64)
    _measure(runs, np.ascontiguousarray(ink), measures)
    return measures


def centres_of(measures: Ints) -> Floats:
    """The mean x and y of each part."""
    return measures[:, [SUM_OF_X, SUM_OF_Y]] / measures[:, [AREA]]


def parts_of(mask: Mask) -> tuple[Ints, Ints]:
    """The runs of `mask`, and the left, top, right, bottom and area of each of its parts."""
    runs, count = connected_runs(mask)
    return runs, measures_of(runs, count, mask)[:, : AREA + 1]


def painted_parts(runs: Ints, chosen: Bools, shape: tuple[int, ...]) -> Mask:
    """A mask that holds the chosen parts alone."""
    return painted(runs[chosen[runs[:, PART]]], shape)


def shared_areas(runs: Ints, mask: Mask) -> Ints:
    """For each part, how many of its pixels are set in `mask`."""
    areas = np.zeros(runs[:, PART].max(initial=-1) + 1, np.int64)
    _add_up(runs, np.ascontiguousarray(mask), areas)
    return areas


def cell_density(runs: Ints, shape: tuple[int, ...], cell: tuple[int, int], above: int) -> Floats:
    """The share of ink in each (height, width) `cell` of a grid that starts `above` rows over the page."""
    counts = np.zeros(shape, np.float32)
    _fill_cells(runs, cell[0], cell[1], above, counts)
    counts /= cell[0] * cell[1]
    return counts


def painted(runs: Ints, shape: tuple[int, ...]) -> Mask:
    """A mask that holds `runs` alone."""
    mask = np.zeros(shape, np.uint8)
    _paint(runs, mask)
    return mask


def pixels_of(runs: Ints) -> Ints:
    """The same ink, as runs of one pixel."""
    lengths = runs[:, END] - runs[:, START]
    pixels = np.repeat(runs, lengths, axis=0)
    pixels[:, START] += np.arange(len(pixels)) - np.repeat(np.cumsum(lengths) - lengths, lengths)
    pixels[:, END] = pixels[:, START] + 1
    return pixels


@kernel("uint8[:, :] -> int64")
def _count(mask: Mask) -> int:
    count = 0
    for y in range(mask.shape[0]):
        row = mask[y]
        count += len(row) > 0 and row[0] != 0
        for x in range(len(row) - 1):
            count += (row[x] == 0) & (row[x + 1] != 0)
    return count


@kernel("uint8[:, :], int32[:, :]")
def _trace(mask: Mask, runs: Ints) -> None:
    count = 0
    for y in range(mask.shape[0]):
        row, start = mask[y], -1
        for x in range(len(row)):
            if row[x] and start < 0:
                start = x
                runs[count, ROW], runs[count, START], runs[count, END] = y, x, len(row)
                count += 1
            elif start >= 0 and not row[x]:
                start, runs[count - 1, END] = -1, x


@kernel("int32[:, :] -> int64")
def _connect(runs: Ints) -> int:
    """Union-find. Until the last pass, PART holds an earlier run of the same part, or the run itself."""
    above = 0
    for run in range(len(runs)):
        row, start, end = runs[run, ROW], runs[run, START], runs[run, END]
        runs[run, PART] = run
        while runs[above, ROW] < row - 1 or (runs[above, ROW] < row and runs[above, END] < start):
            above += 1
        touching = above
        while runs[touching, ROW] < row and runs[touching, START] <= end:
            one, other = _first_of(runs, run), _first_of(runs, touching)
            runs[max(one, other), PART] = min(one, other)
            touching += 1
    count = 0
    for run in range(len(runs)):
        is_first = runs[run, PART] == run
        runs[run, PART] = count if is_first else runs[runs[run, PART], PART]
        count += is_first
    return count


def _first_of(runs: Ints, run: int) -> int:
    while runs[run, PART] != run:
        runs[run, PART] = runs[runs[run, PART], PART]
        run = runs[run, PART]
    return run


@kernel("int32[:, :], uint8[:, :], int64[:, :]")
def _measure(runs: Ints, ink: Ink, measures: Ints) -> None:
    for run in range(len(runs)):
        y, start, end, part = runs[run, ROW], runs[run, START], runs[run, END], measures[runs[run, PART]]
        if part[AREA] == 0:
            part[LEFT], part[TOP] = start, y
        part[LEFT], part[RIGHT], part[BOTTOM] = min(part[LEFT], start), max(part[RIGHT], end), y + 1
        part[AREA] += end - start
        part[SUM_OF_X] += (end - start) * (start + end - 1) // 2
        part[SUM_OF_Y] += (end - start) * y
        for x in range(start, end):
            part[DARKEST] = max(part[DARKEST], ink[y, x])


@kernel("int32[:, :], uint8[:, :], int64[:]")
def _add_up(runs: Ints, mask: Mask, areas: Ints) -> None:
    for run in range(len(runs)):
        for x in range(runs[run, START], runs[run, END]):
            areas[runs[run, PART]] += mask[runs[run, ROW], x]


@kernel("int32[:, :], int64, int64, int64, float32[:, :]")
def _fill_cells(runs: Ints, height: int, width: int, above: int, counts: Floats) -> None:
    for run in range(len(runs)):
        row, start, end = counts[(runs[run, ROW] + above) // height], runs[run, START], runs[run, END]
        for cell in range(start // width, (end - 1) // width + 1):
            row[cell] += min(end, (cell + 1) * width) - max(start, cell * width)


@kernel("int32[:, :], uint8[:, :]")
def _paint(runs: Ints, mask: Mask) -> None:
    for run in range(len(runs)):
        row = mask[runs[run, ROW]]
        for x in range(runs[run, START], runs[run, END]):
            row[x] = 1
