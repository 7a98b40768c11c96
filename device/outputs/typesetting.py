"""What the two Word formats share: an A4 sheet for each page, and runs of text in one direction."""

import itertools
import math
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from ...core.page import Line, Page
from ..settings import DocumentSettings
from .writer import as_text

# In points.
SHEET_WIDTH, SHEET_HEIGHT, MARGIN = 595.3, 841.9, 56.7
LINE_SPACING = 1.5  # of the font's size
_CHARACTER_WIDTH = 0.55  # of the font's size: a generous mean, since the font is not at hand
_SMALLEST_SIZE = 4.0


@dataclass(frozen=True)
class Run:
    text: str
    right_to_left: bool
    doubtful: bool


@dataclass(frozen=True)
class Sheet:
    font_size: float
    paragraphs: list[list[Run]]


def typeset(page: Page, style: DocumentSettings) -> Sheet:
    """A blank page gets one empty paragraph, to hold its sheet."""
    paragraphs = [list(_runs_of(line, style.highlight_below)) for line in page.lines]
    return Sheet(_fitting_size(page, style.font_size), paragraphs or [[]])


def _fitting_size(page: Page, largest: float) -> float:
    """The largest font size, in half points, at which `page` stays on one sheet."""
    lengths = [len(line.text) for line in page.lines]
    size = round(largest * 2) / 2
    while size > _SMALLEST_SIZE:
        characters_a_row = (SHEET_WIDTH - 2 * MARGIN) / (size * _CHARACTER_WIDTH)
        rows = sum(max(1, math.ceil(length / characters_a_row)) for length in lengths)
        if rows * size * LINE_SPACING <= SHEET_HEIGHT - 2 * MARGIN:
            break
        size -= 0.5
    return size


def _runs_of(line: Line, doubtful_below: float) -> Iterator[Run]:
    """Word takes a run's direction on trust, so Latin words, from corrections, need runs of their own."""
    pieces: list[Run] = []
    for word in line.words:
        directions = set(map(unicodedata.bidirectional, word.text))
        right_to_left = "L" not in directions or "AL" in directions
        if pieces:
            pieces.append(Run(" ", right_to_left or pieces[-1].right_to_left, doubtful=False))
        pieces.append(Run(as_text(word.text), right_to_left, word.confidence < doubtful_below))
    for style, alike in itertools.groupby(pieces, key=lambda run: (run.right_to_left, run.doubtful)):
        yield Run("".join(run.text for run in alike), *style)
