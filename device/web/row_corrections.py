"""Correct a table's row, so that each word stays in its cell."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from rapidfuzz.distance import Indel

from ...core.page import Line, Page, Word
from ...core.text.alphabet import is_right_to_left
from .placing import matched, spread, with_additions, word_at


def corrected_row(page: Page, row: Line, typed: list[list[str]], above: Line | None) -> Line:
    """`typed` is the words between tabs. With a list for each cell, they are the cells from the right."""
    in_cells = len(typed) == len(row.cells)
    texts = [text for part in typed for text in part]
    cells = typed if in_cells else _guessed_cells(row, texts)
    if cells == [[word.text for word in cell] for cell in row.cells]:
        return row
    _, top, _, height = (row if row.words else Line(tuple(with_additions(page, ["-"], above)))).upright_box
    filled = []
    for old, new, (right, left) in zip(row.cells, cells, pairwise(row.cell_edges), strict=True):
        if old or not new:
            words = with_additions(page, matched(page, [old], [new])[0], above)
        else:
            words = list(spread(page, new, (left, top, right - left, height)))
        filled.append([_within(page, word, left, right) for word in words])
    from_the_left = not is_right_to_left(" ".join(texts)) if in_cells else _runs_rightwards(row)
    return replace(row, words=tuple(word for cell in filled[:: -1 if from_the_left else 1] for word in cell))


def _guessed_cells(row: Line, texts: list[str]) -> list[list[str]]:
    """A word goes into the cell of the word that it keeps or replaces, or else of the word before it."""
    cells: list[list[str]] = [[] for _ in row.cells]
    for text, cell in zip(texts, _cells_of_typed(row, texts), strict=True):
        cells[cell].append(text)
    return cells


def _cells_of_typed(row: Line, texts: list[str]) -> Iterator[int]:
    old, homes = [word.text for word in row.words], _homes(row) or [0]
    old_done = new_done = 0
    for old_start, new_start, count in Indel.editops(old, texts).as_matching_blocks():
        gone, come = range(old_done, old_start), texts[new_done:new_start]
        if len(gone) == len(come):
            yield from homes[old_done:old_start]
        elif gone:  # Lay the new letters along the old ones, and see where each word's middle falls.
            letters = [homes[place] for place in gone for _ in old[place] or " "]
            done, total = 0, sum(map(len, come))
            for text in come:
                yield letters[int((done + len(text) / 2) / total * len(letters))]
                done += len(text)
        else:
            yield from [homes[max(old_start - 1, 0)]] * len(come)
        old_done, new_done = old_start + count, new_start + count
        yield from homes[old_start:old_done]


def _homes(row: Line) -> list[int]:
    """The number of each word's cell."""
    cell_of = {word: cell for cell, words in enumerate(row.cells) for word in words}
    return [cell_of[word] for word in row.words]


def _runs_rightwards(row: Line) -> bool:
    homes = _homes(row)
    return bool(homes) and homes[0] > homes[-1]


def _within(page: Page, word: Word, left: int, right: int) -> Word:
    x, top, width, height = word.upright_box
    if left <= x + width / 2 < right:
        return word
    width = max(1, min(width, right - left))
    return word_at(page, word.text, (min(max(x, left), right - width), top, width, height), word.confidence)
