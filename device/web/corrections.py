"""Carry a proof-reader's text back into a `Page`, so that each word still has a place on it."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

import numpy as np
from rapidfuzz.distance import LCSseq

from ...core.page import Box, Line, Page, Word, box_around
from ...core.sheet.view import View
from ..outputs.writer import as_text

DIRECTION_MARKS = re.compile("[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")
_PRESENTATION_FORMS = re.compile("[\ufb50-\ufdf9\ufe70-\ufefc]+")  # pasted from a PDF
_LETTER_WIDTH = 0.4  # of a line's height, for words that were never on the page

_Placed = tuple[int, Word]  # a word and the number of its line
_Typed = tuple[int, str]


def corrected(page: Page, text: str) -> Page:
    """`page` holding `text`. Words that stay are untouched; the others count as certain."""
    old = [(row, word) for row, line in enumerate(page.lines) for word in line.words]
    new = [(row, word) for row, line in enumerate(_typed_lines(text)) for word in line]
    lines: list[Line] = []
    for _, pairs in groupby(zip(new, _matched(page, old, new), strict=True), key=lambda pair: pair[0][0]):
        found = [word or typed for (_, typed), word in pairs]
        lines.append(_with_additions(page, found, lines[-1] if lines else None))
    return replace(page, lines=tuple(lines))


def _typed_lines(text: str) -> list[list[str]]:
    text = _PRESENTATION_FORMS.sub(lambda forms: unicodedata.normalize("NFKC", forms[0]), text)
    text = unicodedata.normalize("NFC", DIRECTION_MARKS.sub("", text))
    return [list(map(as_text, line.split())) for line in text.splitlines() if line.split()]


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
            yield from _spread(page, texts, box_around(word.upright_box for word in words))
        else:
            yield from [None] * len(texts)


def _with_additions(page: Page, found: list[Word | str], above: Line | None) -> Line:
    words: list[Word] = []
    for is_added, run in groupby(found, key=lambda each: isinstance(each, str)):
        members = list(run)
        if is_added:
            texts = list(map(str, members))
            after = next((each for each in found[len(words) :] if isinstance(each, Word)), None)
            words += _spread(page, texts, _room(page, texts, words[-1] if words else None, after, above))
        else:
            words += (each for each in members if isinstance(each, Word))
    return Line(tuple(words))


def _room(page: Page, texts: list[str], before: Word | None, after: Word | None, above: Line | None) -> Box:
    """Where added words go: between their neighbours, or else under the line above."""
    if neighbour := before or after:
        x, top, width, height = neighbour.upright_box
    elif above:
        x, top, width, height = above.upright_box
        top += height
    else:
        x, top, width, height = 0, 0, page.upright_size[0], page.upright_size[1] // 20
    wanted = round(len(" ".join(texts)) * _LETTER_WIDTH * height)
    right = x if before else x + width + (wanted if after else 0)
    left = after.upright_box[0] + after.upright_box[2] if after else right - wanted
    return left, top, right - left, height


def _spread(page: Page, texts: Sequence[str], room: Box) -> Iterator[Word]:
    """Share `room` among `texts`, from the right, each by its length."""
    view = View(np.reshape(page.to_upright, (3, 3)), page.upright_size)
    page_width, page_height = page.upright_size
    x, top, width, height = room
    top = max(0, min(top, page_height - height))
    height = max(1, min(height, page_height - top))
    right = min(x + width, page_width)
    step = max(right - max(x, 0), 1) / len(" ".join(texts))
    done = 0
    for text in texts:
        left = max(0, min(round(right - (done + len(text)) * step), page_width - 1))
        upright = left, top, max(1, min(round(len(text) * step), page_width - left)), height
        yield Word(text, 1.0, view.boxes_in_picture([upright], page.size)[0], upright)
        done += len(text) + 1
