"""What the two Word formats share: an A4 sheet for each page, with its paragraphs and tables."""

import itertools
import math
import textwrap
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ...core.page import Line, Page
from ...core.text.picture_order import is_right_to_left
from ..settings import DocumentSettings
from .paragraphs import Paragraph, paragraph_of

# In points.
SHEET_WIDTH, SHEET_HEIGHT, MARGIN = 595.3, 841.9, 56.7
BORDER, CELL_PADDING = 0.5, 5.4  # as in Word's plain grid
_TEXT_WIDTH, _TEXT_HEIGHT = SHEET_WIDTH - 2 * MARGIN, SHEET_HEIGHT - 2 * MARGIN
_SMALLEST_SIZE = 4.0  # points; a page that needs less runs on to a second sheet
_SMALLEST_FOR_WHOLE_WORDS = 8.0  # below this, a word broken in a narrow cell is the lesser harm

LINE_SPACING = 1.5  # of the font's size
_CHARACTER_WIDTH = 0.55  # of the font's size: a generous mean, since the font is not at hand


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
class Sheet:
    """The first and the last block are paragraphs."""

    font_size: float
    blocks: list[Paragraph | TypesetTable]


def typeset(page: Page, style: DocumentSettings) -> Sheet:
    """Set in the largest size, in half points, at which `page` stays on one sheet."""
    blocks = list(_blocks(page, style))
    size = round(style.font_size * 2) / 2
    while True:
        sized = [_at_most(block, size) for block in blocks]
        if size <= _SMALLEST_SIZE or sum(_height(block, size) for block in sized) <= _TEXT_HEIGHT:
            return Sheet(size, sized)
        size -= 0.5


def _blocks(page: Page, style: DocumentSettings) -> Iterator[Paragraph | TypesetTable]:
    """Empty paragraphs hold a blank sheet, part two tables, and stand between a table and a sheet's end."""
    after_paragraph = False
    for lines in _groups(page.lines, style.join_lines):
        if lines[0].cells:
            if not after_paragraph:
                yield Paragraph()
            yield _table(lines, style)
        else:
            yield paragraph_of([word for line in lines for word in line.words], style.highlight_below)
        after_paragraph = not lines[0].cells
    if not after_paragraph:
        yield Paragraph()


def _groups(lines: Sequence[Line], join_lines: bool) -> list[list[Line]]:
    """The lines of each paragraph, and the rows of each table."""
    groups: list[list[Line]] = []
    for line in lines:
        is_row = bool(line.cells)
        if groups and line.continues and is_row == bool(groups[-1][0].cells) and (is_row or join_lines):
            groups[-1].append(line)
        else:
            groups.append([line])
    return groups


def _table(lines: list[Line], style: DocumentSettings) -> TypesetTable:
    edges = sorted({int(edge) for line in lines for edge in line.cell_edges}, reverse=True)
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
                    replace(paragraph, flush_right=is_arabic or paragraph.flush_right),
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


def _at_most(block: Paragraph | TypesetTable, size: float) -> Paragraph | TypesetTable:
    return replace(block, font_size=min(block.font_size, size)) if isinstance(block, TypesetTable) else block


def _height(block: Paragraph | TypesetTable, size: float) -> float:
    if isinstance(block, Paragraph):
        return _text_height(block, _TEXT_WIDTH, size)
    return sum(
        BORDER
        + max(_text_height(cell.paragraph, cell.width - 2 * CELL_PADDING, block.font_size) for cell in row)
        for row in block.rows
    )


def _text_height(paragraph: Paragraph, width: float, size: float) -> float:
    characters_a_row = max(1, int(width / (size * _CHARACTER_WIDTH)))
    return max(1, len(textwrap.wrap(paragraph.text, characters_a_row))) * size * LINE_SPACING
