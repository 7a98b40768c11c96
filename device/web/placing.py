"""New words in place of old ones, each with a box on the page."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
from rapidfuzz.distance import LCSseq

from ...core.page import Box, Line, Page, Word, box_around
from ...core.sheet.view import View
from ...core.text.alphabet import is_right_to_left

_LETTER_WIDTH = 0.4  # of a line's height, for words that were never on the page

_Placed = tuple[int, Word]  # a word and the number of its line
_Typed = tuple[int, str]


def matched(
    page: Page, old: Sequence[Sequence[Word]], typed: Sequence[Sequence[str]]
) -> list[list[Word | str]]:
    """For each typed line, the words that it keeps or replaces. An addition stays a plain string."""
    placed = [(row, word) for row, line in enumerate(old) for word in line]
    new = [(row, text) for row, line in enumerate(typed) for text in line]
    found = _matched(page, placed, new)
    return [[next(found) or text for text in line] for line in typed]


def _matched(page: Page, old: list[_Placed], new: list[_Typed]) -> Iterator[Word | None]:
    """For each new word, the one that it keeps or replaces, or None if it is an addition."""
    old_done = new_done = 0
    same = LCSseq.editops([word.text for _, word in old], [word for _, word in new]).as_matching_blocks()
    for old_start, new_start, count in same:  # the last block is empty, and marks the ends
        yield from _in_place_of(page, old[old_done:old_start], new[new_done:new_start])
        old_done, new_done = old_start + count, new_start + count
        yield from (word for _, word in old[old_start:old_done])


def _in_place_of(page: Page, old: list[_Placed], new: list[_Typed]) -> Iterator[Word | None]:
    old_rows = [[word for _, word in row] for _, row in groupby(old, key=lambda pair: pair[0])]
    for number, (_, row) in enumerate(groupby(new, key=lambda pair: pair[0])):
        texts = [text for _, text in row]
        words = old_rows[number] if number < len(old_rows) else []
        if len(words) == len(texts):
            yield from (replace(word, text=t, confidence=1.0) for word, t in zip(words, texts, strict=True))
        elif words:
            yield from spread(page, texts, box_around(word.upright_box for word in words))
        else:
            yield from [None] * len(texts)


def with_additions(page: Page, found: list[Word | str], above: Line | None) -> list[Word]:
    """`found`, with a place for each addition."""
    leftwards = is_right_to_left(" ".join(each if isinstance(each, str) else each.text for each in found))
    words: list[Word] = []
    for is_added, run in groupby(found, key=lambda each: isinstance(each, str)):
        members = list(run)
        if is_added:
            texts = list(map(str, members))
            after = next((each for each in found[len(words) :] if isinstance(each, Word)), None)
            before = words[-1] if words else None
            goes_left = before.upright_box[0] >= after.upright_box[0] if before and after else leftwards
            neighbours = (before, after) if goes_left else (after, before)
            words += spread(page, texts, _room(page, texts, *neighbours, above))
        else:
            words += (each for each in members if isinstance(each, Word))
    return words


def _room(
    page: Page, texts: list[str], on_right: Word | None, on_left: Word | None, above: Line | None
) -> Box:
    """Where added words go: between their neighbours, or else under the line above."""
    if neighbour := on_right or on_left:
        x, top, width, height = neighbour.upright_box
    elif above:
        x, top, width, height = above.upright_box
        top += height
    else:
        x, top, width, height = 0, 0, page.upright_size[0], page.upright_size[1] // 20
    wanted = round(len(" ".join(texts)) * _LETTER_WIDTH * height)
    right = x if on_right else x + width + (wanted if on_left else 0)
    left = on_left.upright_box[0] + on_left.upright_box[2] if on_left else right - wanted
    return left, top, right - left, height


def spread(page: Page, texts: Sequence[str], room: Box) -> Iterator[Word]:
    """Share `room` among `texts`, in their own direction, each by its length."""
    page_width, page_height = page.upright_size
    x, top, width, height = room
    top = max(0, min(top, page_height - height))
    height = max(1, min(height, page_height - top))
    right, joined = min(x + width, page_width), " ".join(texts)
    step, leftwards = max(right - max(x, 0), 1) / len(joined), is_right_to_left(joined)
    done = 0
    for text in texts:
        from_right = done + len(text) if leftwards else len(joined) - done
        left = max(0, min(round(right - from_right * step), page_width - 1))
        yield word_at(
            page, text, (left, top, max(1, min(round(len(text) * step), page_width - left)), height)
        )
        done += len(text) + 1


def word_at(page: Page, text: str, upright_box: Box, confidence: float = 1.0) -> Word:
    """A word with this box on the upright page, and the matching one in the picture."""
    view = View(np.reshape(page.to_upright, (3, 3)), page.upright_size)
    return Word(text, confidence, view.boxes_in_picture([upright_box], page.size)[0], upright_box)
