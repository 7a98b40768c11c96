"""Put a page's tracks in reading order, and after reading, put their words together as lines."""

from dataclasses import replace

from ..find.finder import FoundText
from ..page import Line, Word
from ..runtime.arrays import Grey
from ..sheet.track import Track
from ..text.picture_order import is_right_to_left
from .columns import blocks_of
from .grid import find_grid
from .paragraphs import in_paragraphs
from .rows import Row, rows_of
from .tables import find_tables


def reading_order(text: FoundText, grey: Grey) -> list[list[Row]]:
    """Blocks of rows. A block is a table, or a stretch of one column."""
    grid = find_grid(text, grey)
    tables, free = find_tables(text.tracks, grid) if grid else ([], text.tracks)
    by_outline = {table.outline: table for table in tables}
    blocks: list[list[Row]] = []
    for column in blocks_of([*free, *by_outline]):
        blocks.append([])
        waiting = sorted(
            (track for track in column if track in by_outline), key=lambda track: track.middle[1]
        )
        for row in [*rows_of([track for track in column if track not in by_outline]), None]:
            while waiting and (row is None or _comes_after(row[0], waiting[0])):
                blocks += [by_outline[waiting.pop(0)].rows, []]
            blocks[-1] += [Row(row)] if row else []
    return [block for block in blocks if block]


def _comes_after(track: Track, table_top: Track) -> bool:
    """What stands beside a table follows it, and so does a note up the margin."""
    return bool(track.middle[1] > table_top.middle[1] - track.height / 2) or not track.is_level


def as_lines(blocks: list[list[Row]], words: dict[Track, tuple[Word, ...]]) -> list[Line]:
    """The page's lines, from the words read on each track, marked with their paragraphs and cells."""
    lines = []
    for block in blocks:
        read = [(line, row) for row in block if (line := line_of(row, words)).words]
        if block[0].cell_edges:
            lines += [replace(line, continues=index > 0) for index, (line, _) in enumerate(read)]
        else:
            lines += in_paragraphs([Line(line.words) for line, _ in read], [row.tracks for _, row in read])
    return lines


def line_of(row: Row, words: dict[Track, tuple[Word, ...]]) -> Line:
    stretches = [words[track] for track in row.tracks]
    if not row.cell_edges and not is_right_to_left("".join(word.text for each in stretches for word in each)):
        stretches.reverse()
    return Line(tuple(word for each in stretches for word in each), row.cell_edges)
