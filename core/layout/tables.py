"""Find ruled tables: the closed cells of a grid, in rows."""

from dataclasses import dataclass

import numpy as np

from ..ink.runs import AREA, END, PART, ROW, START, connected_runs, parts_of
from ..runtime.arrays import Floats, Ints
from ..sheet.track import Track, usual_height
from .cells import part_between, passes_through, tracks_of_row
from .grid import Grid
from .rows import Row, rows_of

_SMALLEST_CELL, _SAME_EDGE = 0.4, 0.5  # heights of the text
_SHORTEST_WORD = 1.2  # heights; less of a track beyond its cell is a tail that crosses the border
# In heights. A short track on a border holds the ends of two cells' letters, which are read with their cells.
_LONGEST_SCRAP, _HALF_A_BORDER = 2.0, 0.15
_MOST_LINES_IN_A_CELL = 5  # with more, it is a frame around running text
_LEAST_FILL = 0.7  # of a cell's bounding box


@dataclass(frozen=True, eq=False)
class Table:
    """The rows of one ruled table."""

    rows: list[Row]
    outline: Track  # along its top row, to give it a place in the reading order


def find_tables(tracks: list[Track], grid: Grid) -> tuple[list[Table], list[Track]]:
    """The tables, and the tracks that are in none."""
    height, tables = usual_height(tracks), []
    for cells in _cells_of_each_grid(grid, height):
        lines = [len(rows_of([track for track in tracks if passes_through(track, cell)])) for cell in cells]
        for rows in _runs_of_rows(cells[np.array(lines) <= _MOST_LINES_IN_A_CELL], height):
            if len(rows) > 1 and any(len(row) > 1 for row in rows):
                table, tracks = _filled(rows, tracks, grid, height)
                tables += [table] if table.rows else []
    return tables, tracks


def _cells_of_each_grid(grid: Grid, height: float) -> list[Floats]:
    """The left, top, right and bottom of each closed space, for each set of borders that touch."""
    spaces, measures = parts_of(1 - grid.borders)
    borders, _ = connected_runs(grid.borders)
    starts, ends = measures[:, :2], measures[:, 2:AREA]
    is_cell = (starts > 0).all(axis=1) & (ends < grid.borders.shape[::-1]).all(axis=1)
    is_cell &= (ends - starts).min(axis=1) > _SMALLEST_CELL * height * grid.scale
    is_cell &= measures[:, AREA] > _LEAST_FILL * (ends - starts).prod(axis=1)
    by_grid: dict[int, list[int]] = {}
    for cell in np.flatnonzero(is_cell).tolist():
        first = spaces[np.argmax(spaces[:, PART] == cell)]
        above = borders[(borders[:, ROW] == first[ROW] - 1) & (borders[:, END] > first[START])]
        by_grid.setdefault(above[0, PART], []).append(cell)
    return [np.hstack([starts - 1, ends + 1])[cells] / grid.scale for cells in by_grid.values()]


def _runs_of_rows(cells: Floats, height: float) -> list[list[Floats]]:
    """Rows of cells, each from the right. A run of rows ends where something else lies between two."""
    runs: list[list[Floats]] = []
    tops, reached = _snapped(cells[:, 1], _SAME_EDGE * height), -np.inf
    for top in np.unique(tops):
        row = cells[tops == top]
        if top > reached + _SAME_EDGE * height:
            runs.append([])
        runs[-1].append(row[np.argsort(-row[:, 2])])
        reached = max(reached, row[:, 3].max())
    return runs


def _filled(rows: list[Floats], tracks: list[Track], grid: Grid, height: float) -> tuple[Table, list[Track]]:
    """The table of these cells, and the tracks that are left. Only a row with text is a row."""
    cells = np.vstack(rows)
    box = left, top, right, _ = np.r_[cells[:, :2].min(axis=0), cells[:, 2:].max(axis=0)]
    inside = [track for track in tracks if passes_through(track, box)]
    clear = _SAME_EDGE / 2 * height  # of the outer border
    beside = [track for track in tracks if track not in inside]
    for track in (track for track in inside if track.is_level):
        ends = part_between(track, right + clear, np.inf) + part_between(track, -np.inf, left - clear)
        beside += [end for end in ends if end.length > _SAME_EDGE * height]
    # Text in a cell whose border was not seen keeps its place, in the row that begins above it.
    in_no_cell = [part for track in inside for part in _outside_the_cells(track, cells, height)]
    places = np.digitize([track.middle[1] for track in in_no_cell], [row[:, 1].min() for row in rows[1:]])
    edges = _snapped(cells[:, ::2].ravel(), _SAME_EDGE * height)
    edges_of_rows = np.split(edges, 2 * np.cumsum([len(row) for row in rows[:-1]]))
    filled = []
    for index, (row, own_edges) in enumerate(zip(rows, edges_of_rows, strict=True)):
        strays = [track for track, place in zip(in_no_cell, places, strict=True) if place == index]
        found = tracks_of_row(row, inside, grid, height)
        for track in (track for line in rows_of(strays) for track in line):
            found.insert(sum(other.right > track.left for other in found), track)
        if found:
            filled.append(Row(found, tuple(np.unique([edges.min(), edges.max(), *own_edges])[::-1].tolist())))
    outline = Track(np.array([(left, top + height / 2), (right, top + height / 2)]), height)
    return Table(filled, outline), beside


def _outside_the_cells(track: Track, cells: Floats, height: float) -> list[Track]:
    """The stretches of a track that lie in the table, but in none of its cells."""
    own = sorted((cell for cell in cells if passes_through(track, cell)), key=lambda cell: cell[0])
    if not own and track.length < _LONGEST_SCRAP * track.height:
        grown = cells + _HALF_A_BORDER * height * np.array([-1, -1, 1, 1])
        return [] if any(passes_through(track, cell) for cell in grown) else [track]
    if not own or not track.is_level:
        return [] if own else [track]
    starts, ends = (
        [cells[:, 0].min(), *(cell[2] for cell in own)],
        [*(cell[0] for cell in own), cells[:, 2].max()],
    )
    parts = (part for gap in zip(starts, ends, strict=True) for part in part_between(track, *gap))
    return [part for part in parts if part.length > _SHORTEST_WORD * height]


def _snapped(places: Floats, within: float) -> Ints:
    """Each place moved to the mean of those that lie, one after the other, `within` this of it."""
    order = np.argsort(places)
    groups = np.empty(len(places), int)
    groups[order] = np.cumsum(np.diff(places[order], prepend=places[order][:1]) > within)
    return np.rint(np.bincount(groups, places) / np.bincount(groups))[groups].astype(int)
