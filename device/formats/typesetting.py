"""What the two Word formats share: an A4 sheet for each page, with its paragraphs, tables and pictures."""

import itertools
import math
import textwrap
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TypeAlias

from ...core.layout.verse import halves_of
from ...core.page import Align, Block, Line
from ...core.text.alphabet import is_right_to_left
from ...core.text.list_markers import Marker, marker_of
from ..settings import DocumentSettings
from .page_pictures import cut_out
from .paragraphs import Paragraph, Run, Style, paragraph_of
from .writer import Scan

# In points.
SHEET_WIDTH, SHEET_HEIGHT, MARGIN = 595.3, 841.9, 56.7
BORDER, CELL_PADDING = 0.5, 5.4  # as in Word's plain grid
_TEXT_WIDTH, _TEXT_HEIGHT = SHEET_WIDTH - 2 * MARGIN, SHEET_HEIGHT - 2 * MARGIN
INDENT = 28.0  # of a list's item, and of verse
SECOND_HALF_LINE = 0.53 * _TEXT_WIDTH  # where it starts
_SMALLEST_SIZE = 4.0  # points; a page that needs less runs on to a second sheet
_SMALLEST_FOR_WHOLE_WORDS = 8.0  # below this, a word broken in a narrow cell is the lesser harm

LINE_SPACING = 1.5  # of the font's size
_CHARACTER_WIDTH = 0.55  # of the font's size: a generous mean, since the font is not at hand
_PARAGRAPH_SPACING = 0.5  # of the font's size
_TITLE_SIZE = 1.5  # times the page's usual line; a smaller heading is of the second level
_SIZES: dict[Style, float] = {"Heading 1": 1.45, "Heading 2": 1.2, "Note": 0.85}


@dataclass(frozen=True)
class TableCell:
    paragraph: Paragraph
    span: int  # how many of the table's columns it covers
    width: float


@dataclass(frozen=True)
class TypesetTable:
    """Columns and cells run from the right. Every row covers all the columns."""

    widths: list[float]
    rows: list[list[TableCell]]
    font_size: float


@dataclass(frozen=True)
class TypesetPicture:
    jpeg: bytes
    width: float
    height: float
    align: Align


Part: TypeAlias = Paragraph | TypesetTable | TypesetPicture


@dataclass(frozen=True)
class Sheet:
    """The first and the last of the `parts` are no tables. `spacing` comes after each paragraph."""

    font_size: float
    spacing: float
    parts: list[Part]


class Typesetter:
    """Sets the pages of one document. `lists` holds the first marker of each list so far."""

    def __init__(self, style: DocumentSettings) -> None:
        self._style = style
        self.lists: list[Marker] = []
        self._last_marker: Marker | None = None

    def sheet(self, scan: Scan) -> Sheet:
        """Set in the largest size, in half points, at which the page stays on one sheet."""
        parts, size = list(self._parts(scan)), round(self._style.font_size * 2) / 2
        while True:
            spacing = size * _PARAGRAPH_SPACING * self._style.join_lines
            sized = [_at_size(part, size, self._style.font_size) for part in parts]
            if size <= _SMALLEST_SIZE or sum(_height(part, size, spacing) for part in sized) <= _TEXT_HEIGHT:
                return Sheet(size, spacing, sized)
            size -= 0.5

    def _parts(self, scan: Scan) -> Iterator[Part]:
        """Empty paragraphs hold a blank sheet, part two tables, and keep a table from a sheet's ends."""
        after_paragraph = False
        for block in scan.page.blocks:
            if block.kind == "table":
                if not after_paragraph:
                    yield Paragraph()
                yield _table(block, self._style)
            elif block.kind != "picture":
                yield from self._paragraphs(block)
            elif scan.picture is None:
                continue
            else:
                scale = min(_TEXT_WIDTH, _TEXT_HEIGHT * scan.page.upright_size[0] / scan.page.upright_size[1])
                width, height = (side * scale / scan.page.upright_size[0] for side in block.upright_box[2:])
                yield TypesetPicture(cut_out(scan.picture, scan.page, block), width, height, block.align)
            after_paragraph = block.kind != "table"
        if not after_paragraph:
            yield Paragraph()

    def _paragraphs(self, block: Block) -> Iterator[Paragraph]:
        reflows, doubt = self._style.join_lines, self._style.highlight_below
        style: Style = "Note" if block.kind == "note" else "Normal"
        if block.kind == "heading":
            style = "Heading 1" if heading_level(block) == 1 else "Heading 2"
        if block.kind == "verse" and reflows:
            for line in block.lines:
                first, second = (paragraph_of(half, doubt) for half in halves_of(line))
                yield replace(first, runs=(*first.runs, Run("\t", True, False), *second.runs), style="Verse")
            return
        whole = [Line(tuple(word for line in block.lines for word in line.words))]
        for line in whole if reflows else block.lines:
            paragraph = replace(paragraph_of(line.words, doubt), align=block.align, style=style)
            marker = marker_of(paragraph.text) if reflows and block.kind == "list_item" else None
            yield self._as_item(paragraph, marker) if marker else paragraph

    def _as_item(self, paragraph: Paragraph, marker: Marker) -> Paragraph:
        """A list goes on only while its numbers do, so that Word shows the numbers that the paper has."""
        last, self._last_marker = self._last_marker, marker
        step = marker.counting != "bullet"
        if not last or (last.counting, last.pattern, last.number + step) != (
            marker.counting,
            marker.pattern,
            marker.number,
        ):
            self.lists.append(marker)
        side: Align = "right" if paragraph.right_to_left else "left"
        item = paragraph.after(marker.length)
        return replace(item, align=side, style="List Paragraph", marker=marker, list_number=len(self.lists))


def heading_level(block: Block) -> int:
    return 1 if block.align == "center" or block.lines[0].size > _TITLE_SIZE else 2


def _table(block: Block, style: DocumentSettings) -> TypesetTable:
    lines, edges = block.lines, block.column_edges
    scale = _TEXT_WIDTH / max(edges[0] - edges[-1], 1)
    # In an Arabic table, numbers and Latin words stand at the right too, under their headings.
    is_arabic = is_right_to_left(" ".join(line.text for line in lines))

    def row(line: Line) -> Iterator[TableCell]:
        """A row that is shorter than its table is filled up with empty cells."""
        bounds = itertools.pairwise((edges[0], *map(int, line.cell_edges), edges[-1]))
        for (right, left), words in zip(bounds, [(), *line.cells, ()], strict=True):
            if right > left:
                span = edges.index(left) - edges.index(right)
                paragraph = paragraph_of(words, style.highlight_below)
                yield TableCell(
                    replace(paragraph, align="right" if is_arabic else paragraph.align),
                    span,
                    (right - left) * scale,
                )

    rows = [list(row(line)) for line in lines]
    whole_word_sizes = [
        (cell.width - 2 * CELL_PADDING) / (len(word) * _CHARACTER_WIDTH)
        for cell in itertools.chain(*rows)
        for word in cell.paragraph.text.split()
    ]
    size = max(math.floor(2 * min(whole_word_sizes, default=style.font_size)) / 2, _SMALLEST_FOR_WHOLE_WORDS)
    return TypesetTable([(right - left) * scale for right, left in itertools.pairwise(edges)], rows, size)


def _at_size(part: Part, size: float, full_size: float) -> Part:
    if isinstance(part, TypesetPicture):
        return replace(part, width=part.width * size / full_size, height=part.height * size / full_size)
    return replace(part, font_size=min(part.font_size, size)) if isinstance(part, TypesetTable) else part


def _height(part: Part, size: float, spacing: float) -> float:
    if isinstance(part, TypesetPicture):
        return part.height + size + spacing
    if isinstance(part, Paragraph):
        width = _TEXT_WIDTH - INDENT * (part.style in ("List Paragraph", "Verse"))
        return _text_height(part, width, size_of(part.style, size)) + spacing * (1 + part.is_heading)
    return sum(
        BORDER
        + max(_text_height(cell.paragraph, cell.width - 2 * CELL_PADDING, part.font_size) for cell in row)
        for row in part.rows
    )


def size_of(style: Style, body_size: float) -> float:
    return round(2 * body_size * _SIZES.get(style, 1)) / 2


def _text_height(paragraph: Paragraph, width: float, size: float) -> float:
    characters_a_row = max(1, int(width / (size * _CHARACTER_WIDTH)))
    return max(1, len(textwrap.wrap(paragraph.text, characters_a_row))) * size * LINE_SPACING
