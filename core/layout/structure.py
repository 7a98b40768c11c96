"""After reading: put the columns in order, and give each line its part in a block."""

from dataclasses import replace
from itertools import groupby, takewhile
from typing import NamedTuple

import numpy as np

from ..page import Line
from ..sheet.track import Track
from ..text.alphabet import is_latin
from .borderless import tables_in
from .paragraphs import Body, Sides, in_paragraphs
from .placed_line import PlacedLine, TrackText
from .reading_order import Region, Storey
from .verse import across, poems_in

_LETTERHEAD_WIDTH = 0.75  # of the text's, for its sides together; columns of prose fill more


class Passage(NamedTuple):
    """The lines of a region. `is_column` says that others stand beside it."""

    lines: list[PlacedLine]
    is_column: bool = False
    is_note: bool = False


def passages_of(storey: Storey, read: dict[Track, TrackText]) -> list[Passage]:
    """In reading order: Arabic columns from the right, Latin ones from the left, and verse across."""

    def placed(region: Region) -> list[PlacedLine]:
        return [each for row in region.rows if (each := PlacedLine.of(row, read)).line.words]

    lines = {region: own for region in storey if (own := placed(region))}
    has_columns = any(region.column for region in storey)
    if has_columns and len(lines) == 2 and (verse := across(*lines.values())):
        return [Passage(verse)]
    from_the_left = all(is_latin(" ".join(each.line.text for each in own)) for own in lines.values())
    ordered = sorted(lines, key=lambda region: -region.column * from_the_left)
    return [Passage(lines[region], has_columns, region.is_note) for region in ordered]


def as_lines(passages: list[Passage], sheet_width: int) -> list[Line]:
    """The page's lines, each marked with its block."""
    everything = [each for passage in passages for each in passage.lines]
    if not everything:
        return []
    body, lines, is_top = Body.of(everything, sheet_width), [], True
    page_sides = _sides(
        [each for passage in passages if not passage.is_note for each in passage.lines] or everything
    )
    at_the_top = [np.ptp(_sides(each.lines)) for each in takewhile(lambda each: each.is_column, passages)]
    has_letterhead = sum(at_the_top) < _LETTERHEAD_WIDTH * np.ptp(page_sides)
    for passage in passages:
        first = passage.lines[0]
        if first.line.cell_edges or passage.is_note:
            kind = Line((), kind="note" if passage.is_note else "table")
            lines += _one_block(passage.lines, kind)
        else:
            is_column = passage.is_column and not (is_top and has_letterhead)
            sides = _sides(passage.lines) if is_column else page_sides
            lines += _in_blocks(passage.lines, sides, body, is_top)
        is_top &= passage.is_column  # a title may follow a letterhead
    return lines


def _in_blocks(lines: list[PlacedLine], sides: Sides, body: Body, is_top: bool) -> list[Line]:
    parts: dict[PlacedLine, Line] = {}
    for poem in poems_in(lines):
        parts |= zip(poem, _one_block(poem, Line((), kind="verse", align="center")), strict=True)
    for is_verse, run in [(key, list(run)) for key, run in groupby(lines, parts.__contains__)]:
        for rows, edges in () if is_verse else tables_in(run):
            parts |= zip(rows, _one_block(rows, Line((), edges, kind="table")), strict=True)
    marked: list[Line] = []
    for is_known, run in ((key, list(run)) for key, run in groupby(lines, parts.__contains__)):
        marked += (
            map(parts.__getitem__, run)
            if is_known
            else in_paragraphs(run, sides, body, is_top and not marked)
        )
    return marked


def _one_block(lines: list[PlacedLine], like: Line) -> list[Line]:
    return [
        replace(
            like,
            words=each.line.words,
            cell_edges=like.cell_edges or each.line.cell_edges,
            continues=place > 0,
        )
        for place, each in enumerate(lines)
    ]


def _sides(lines: list[PlacedLine]) -> Sides:
    """A table's borders count, since a title is centred over them."""
    xs = [x for each in lines for x in (each.left, each.right, *each.line.cell_edges)]
    return min(xs), max(xs)
