"""Before reading: put a page's tracks into rows, and the rows into tables, columns and notes."""

from dataclasses import dataclass

from ..find.finder import FoundText
from ..runtime.arrays import Grey
from ..sheet.track import Track
from .additions import insertions, marginal_notes
from .columns import storeys_of
from .grid import find_grid
from .rows import Row, rows_of
from .tables import Table, find_tables


@dataclass(frozen=True, eq=False)
class Region:
    """A ruled table, a note, or a stretch of one column. Columns are numbered from the right."""

    rows: list[Row]
    column: int = 0
    is_note: bool = False


# The regions that stand side by side. Only their words can tell in which order they are read.
Storey = list[Region]


def reading_order(text: FoundText, grey: Grey) -> list[Storey]:
    """From the top down, and then the notes."""
    grid = find_grid(text, grey)
    tables, free = find_tables(text.tracks, grid) if grid else ([], text.tracks)
    notes = marginal_notes(free)
    in_notes = {track for note in notes for track in note}
    free = [track for track in free if track not in in_notes]
    by_outline = {table.outline: table for table in tables}
    storeys = [
        [
            Region(rows, place)
            for place, column in enumerate(columns)
            for rows in _stretches(column, by_outline)
        ]
        for columns in storeys_of([*free, *by_outline])
    ]
    return storeys + [[Region([Row(row) for row in rows_of(note)], is_note=True)] for note in notes]


def rows_in(storeys: list[Storey]) -> list[Row]:
    return [row for storey in storeys for region in storey for row in region.rows]


def _stretches(column: list[Track], tables: dict[Track, Table]) -> list[list[Row]]:
    """A column's rows, parted at its tables. What stands beside a table follows it."""
    waiting = sorted((track for track in column if track in tables), key=lambda track: track.middle[1])
    added = insertions([track for track in column if track not in tables])
    stretches: list[list[Row]] = [[]]
    rows = rows_of([track for track in column if track not in tables and track not in added])
    for row in rows:
        while waiting and row[0].middle[1] > waiting[0].middle[1] - row[0].height / 2:
            stretches += [tables[waiting.pop(0)].rows, []]
        own = [track for track, line in added.items() if row is min(rows, key=lambda row: _apart(row, line))]
        stretches[-1].append(Row(row, insertions=tuple(own)))
    return [rows for rows in [*stretches, *(tables[outline].rows for outline in waiting)] if rows]


def _apart(row: list[Track], line: Track) -> float:
    """Nothing, if `line` has become a part of `row`."""
    x, y = line.middle
    return min(abs(track.y_at(x) - y) + max(track.left - x, x - track.right, 0) for track in row)
