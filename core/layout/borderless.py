"""Find tables that have no borders: lines whose gaps stand one above the other."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..page import Line
from ..text.list_markers import MARKER
from .placed_line import PlacedLine, gaps_in

# In heights of the text.
_NARROWEST_GAP = 0.9  # between two cells of a row
_NARROWEST_GUTTER = 0.5  # that runs through all the rows
_WIDEST_PITCH = 3.5

_FEWEST_ROWS = 3
_MOSTLY = 0.6  # of a column's cells
_LEAST_FILLED = 0.6  # of all the cells; the blanks of a form line up less


def tables_in(lines: list[PlacedLine]) -> Iterator[tuple[list[PlacedLine], tuple[int, ...]]]:
    """Each table's lines, and the edges of its columns from the right."""
    start = 0
    while start < len(lines):
        end = _end_of_run(lines, start)
        edges = _edges(lines[start:end]) if end - start >= _FEWEST_ROWS else ()
        if edges and _is_a_table([replace(each.line, cell_edges=edges) for each in lines[start:end]]):
            yield lines[start:end], edges
            start = end
        else:
            start += 1


def _end_of_run(lines: list[PlacedLine], start: int) -> int:
    """A run goes on for as long as its lines have gaps, and close none of its gutters."""
    spans: list[tuple[int, int]] = []
    gutters: list[tuple[int, int]] = []
    for end, each in enumerate(lines[start:], start):
        if not gaps_in(each.spans, _NARROWEST_GAP * each.height):
            return end
        spans += each.spans
        left = gaps_in(spans, _NARROWEST_GUTTER * each.height)
        closed = sum(not any(low <= gap[0] and gap[1] <= high for gap in left) for low, high in gutters)
        is_far = end > start and each.y - lines[end - 1].y > _WIDEST_PITCH * each.height
        # A gap between two words of the first rows may pass for a gutter.
        if is_far or not left or (closed and end - start >= _FEWEST_ROWS):
            return end
        gutters = [gap for gap in left if gap[1] - gap[0] > _NARROWEST_GAP * each.height]
    return len(lines)


def _edges(lines: list[PlacedLine]) -> tuple[int, ...]:
    spans, height = (
        [span for each in lines for span in each.spans],
        np.median([each.height for each in lines]),
    )
    inner = [(left + right) // 2 for left, right in gaps_in(spans, _NARROWEST_GUTTER * height)]
    outer = (
        min(each.left for each in lines) - int(height / 2),
        max(each.right for each in lines) + int(height / 2),
    )
    return (outer[1], *reversed(inner), outer[0])


def _is_a_table(rows: list[Line]) -> bool:
    """A list and a sheet of single letters have columns too. Two columns are a table if one holds numbers."""
    columns = [
        [Line(cell).text for cell in column if cell]
        for column in zip(*(row.cells for row in rows), strict=True)
    ]
    cells = [cell for column in columns for cell in column]
    if (
        len(cells) < _LEAST_FILLED * len(rows) * len(columns)
        or np.mean([len(cell) == 1 for cell in cells]) > _MOSTLY
    ):
        return False
    if len(columns) != 2:
        return len(columns) > 2
    has_markers = any(np.mean([bool(MARKER.fullmatch(cell)) for cell in each]) > _MOSTLY for each in columns)
    return not has_markers and any(np.mean([_is_number(cell) for cell in each]) > _MOSTLY for each in columns)


def _is_number(cell: str) -> bool:
    return 2 * sum(map(str.isdigit, cell)) >= len(cell.replace(" ", ""))
