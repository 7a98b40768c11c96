"""Find ruled tables among the borders that the finder marked, and the tracks in each cell."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..find.finder import FoundText
from ..find.track import Track, usual_height
from ..runtime.arrays import Floats, Ints, Mask
from .rows import rows_of

# All in heights of the text.
_SHORTEST_BORDER, _WIDEST_BREAK = 0.7, 0.9
_SMALLEST_CELL = 0.5
_SAME_EDGE = 0.5
_MOST_LINES_IN_A_CELL = 5  # with more, it is a frame around running text
_LEAST_FILL = 0.7  # of a cell's bounding box


@dataclass(frozen=True, eq=False)
class TableRow:
    """`tracks` come cell by cell. `edges` run from the right, and are shared with the table's other rows."""

    tracks: list[Track]
    edges: tuple[int, ...]


@dataclass(frozen=True, eq=False)
class Table:
    rows: list[TableRow]
    outline: Track  # along its top row, to give it a place in the reading order


def find_tables(text: FoundText) -> tuple[list[Table], list[Track]]:
    """The tables, and the tracks that are in none."""
    if not text.tracks or not text.borders.any():
        return [], text.tracks
    height = usual_height(text.tracks)
    grid = _mended(text.borders, height * text.border_scale)
    _, spaces, stats, _ = cv2.connectedComponentsWithStats(1 - grid, connectivity=4)
    _, grids = cv2.connectedComponents(grid)
    starts, ends = stats[:, :2], stats[:, :2] + stats[:, 2:4]
    is_cell = (starts > 0).all(axis=1) & (ends < grid.shape[::-1]).all(axis=1)
    is_cell &= stats[:, 2:4].min(axis=1) > _SMALLEST_CELL * height * text.border_scale
    is_cell &= stats[:, 4] > _LEAST_FILL * stats[:, 2] * stats[:, 3]
    is_cell[0] = False  # the borders themselves
    contents: dict[int, list[Track]] = {cell: [] for cell in np.flatnonzero(is_cell).tolist()}
    for track in text.tracks:
        contents.get(_space_of(track, spaces, text.border_scale), []).append(track)
    by_grid: dict[int, list[int]] = {}
    for cell, tracks in contents.items():
        if len(rows_of(tracks)) <= _MOST_LINES_IN_A_CELL:
            top = starts[cell, 1]
            by_grid.setdefault(grids[top - 1, np.argmax(spaces[top] == cell)], []).append(cell)
    boxes = np.hstack([starts - 1, ends + 1]) / text.border_scale
    tables = [table for cells in by_grid.values() for table in _tables(cells, boxes, contents, height)]
    used = {id(track) for table, tracks in tables for track in tracks}
    return [table for table, _ in tables], [track for track in text.tracks if id(track) not in used]


def _mended(borders: Mask, height: float) -> Mask:
    """The level and upright borders, with their small breaks closed."""
    shortest, widest = (max(3, round(share * height)) | 1 for share in (_SHORTEST_BORDER, _WIDEST_BREAK))
    grid = np.zeros_like(borders)
    for order in (1, -1):
        straight = cv2.morphologyEx(borders, cv2.MORPH_OPEN, np.ones((1, shortest)[::order], np.uint8))
        grid |= cv2.dilate(straight, np.ones((1, widest)[::order], np.uint8))
    return grid | borders


def _space_of(track: Track, spaces: Ints, scale: float) -> int:
    """The space between borders in which most of the track lies."""
    points = np.linspace(track.points[0], track.points[-1], 9)[1:-1] * scale
    xs, ys = points.astype(int).clip(0, np.array(spaces.shape[::-1]) - 1).T
    found = spaces[ys, xs]
    return int(np.bincount(found[found > 0], minlength=1).argmax())


def _tables(
    cells: list[int], boxes: Floats, contents: dict[int, list[Track]], height: float
) -> list[tuple[Table, list[Track]]]:
    """The cells of one grid as tables, each with the tracks that it took. Only a row with text is a row."""
    lefts, tops, rights, bottoms = boxes[cells].T
    lefts, rights = np.split(_snapped(np.r_[lefts, rights], _SAME_EDGE * height), 2)
    tops = _snapped(tops, _SAME_EDGE * height)
    runs: list[list[Ints]] = []
    reached = -np.inf
    for top in np.unique(tops):
        row = np.flatnonzero(tops == top)
        if top > reached + _SAME_EDGE * height:  # a frame of running text lies between
            runs.append([])
        runs[-1].append(row[np.argsort(-rights[row])])
        reached = max(reached, bottoms[row].max())
    tables = []
    for run in runs:
        members = np.concatenate(run)
        sides = {lefts[members].min(), rights[members].max()}
        rows = [
            TableRow(tracks, tuple(sorted(map(int, {*sides, *lefts[row], *rights[row]}), reverse=True)))
            for row in run
            if (tracks := [each for cell in row for line in rows_of(contents[cells[cell]]) for each in line])
        ]
        if rows and len(run) > 1 and any(len(row) > 1 for row in run):
            y = tops[members].min() + height / 2
            outline = Track(np.array([(min(sides), y), (max(sides), y)], float), height)
            tables.append(
                (Table(rows, outline), [track for cell in members for track in contents[cells[cell]]])
            )
    return tables


def _snapped(places: Floats, within: float) -> Ints:
    """Each place moved to the mean of those that lie, one after the other, `within` this of it."""
    order = np.argsort(places)
    groups = np.empty(len(places), int)
    groups[order] = np.r_[0, np.cumsum(np.diff(places[order]) > within)]
    return np.rint(np.bincount(groups, places) / np.bincount(groups))[groups].astype(int)
