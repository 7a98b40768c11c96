"""Carry a proof-reader's text back into a `Page`, keeping its boxes, paragraphs and tables."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import replace
from typing import TypeAlias

from rapidfuzz import fuzz
from rapidfuzz.distance import LCSseq

from ...core.forms.typed_values import UNSEEN
from ...core.page import Line, Page
from ..runtime.console import as_text
from .placing import matched, with_additions
from .row_corrections import corrected_row

_PRESENTATION_FORMS = re.compile("[\ufb50-\ufdf9\ufe70-\ufefc]+")  # pasted from a PDF
_LINES_COMPARED = 20  # with each changed line: few are added between two saves, and each costs time

_Typed: TypeAlias = list[list[str]]  # a line's words, in one list for each stretch between tabs


def corrected(page: Page, text: str) -> Page:
    """`page` holding `text`. Words that stay are untouched; the others count as certain."""
    typed = _typed_lines(text, keep_empty_rows=any(line.cells for line in page.lines))
    texts = [[word for part in line for word in part] for line in typed]
    found = matched(page, [line.words for line in page.lines], texts)
    lines: list[Line] = []
    above: Line | None = None
    following, unbroken = 0, True  # the next old line; and whether no deleted line began a paragraph or table
    for old, new in _paired([_key(line.text.split()) for line in page.lines], list(map(_key, texts))):
        if old is None:
            # An added line is part of whatever paragraph or table it interrupts.
            assert new is not None
            inside = bool(lines) and following < len(page.lines) and page.lines[following].continues
            edges = lines[-1].cell_edges if lines else ()
            if len(typed[new]) == len(edges) - 1 > 1:
                line = corrected_row(page, Line((), edges, continues=True), typed[new], above)
            else:
                line = Line(tuple(with_additions(page, found[new], above)), edges if inside else (), inside)
        else:
            line, following = page.lines[old], old + 1
            unbroken &= line.continues
            if new is None and (line.words or not line.cells):  # Plain text cannot show an empty row.
                continue
            if new is not None and line.cells:
                line = corrected_row(page, line, typed[new], above)
            elif new is not None:
                line = replace(line, words=tuple(with_additions(page, found[new], above)))
            line, unbroken = replace(line, continues=unbroken), True
        if line.words or line.cells:
            lines.append(line)
        above = line if line.words else above
    return replace(page, lines=tuple(lines))


def corrected_again(reading: Page, page: Page, text: str) -> Page:
    """`page` is `reading` with earlier corrections. A word that is put back regains its doubt and its ink."""

    def layout(each: Page) -> list[object]:
        return [(line.text, line.continues, [Line(cell).text for cell in line.cells]) for line in each.lines]

    from_page = corrected(page, text)
    from_reading = from_page if page == reading or from_page == page else corrected(reading, text)
    if from_reading.text == reading.text and not any(line.cells for line in reading.lines):
        return from_reading
    # Only the last correction knows which cell its words were put in.
    return from_reading if layout(from_reading) == layout(from_page) else from_page


def _typed_lines(text: str, keep_empty_rows: bool) -> list[_Typed]:
    text = _PRESENTATION_FORMS.sub(lambda forms: unicodedata.normalize("NFKC", forms[0]), text)
    text = unicodedata.normalize("NFC", UNSEEN.sub("", text))
    lines = [line for line in text.splitlines() if line.split() or (keep_empty_rows and "\t" in line)]
    return [[list(map(as_text, part.split())) for part in line.split("\t")] for line in lines]


def _key(words: list[str]) -> str:
    """What tells lines apart, whichever end of a row its cells are typed from."""
    return " ".join(sorted(words))


def _paired(old: list[str], new: list[str]) -> Iterator[tuple[int | None, int | None]]:
    """In order, the numbers of each old line and of the line that it became. None: added, or deleted."""
    old_done = new_done = 0
    for old_start, new_start, count in LCSseq.editops(old, new).as_matching_blocks():
        gone, come = range(old_done, old_start), range(new_done, new_start)
        if len(gone) >= len(come):
            yield from _most_alike(old, gone, new, come)
        else:
            yield from ((was, now) for now, was in _most_alike(new, come, old, gone))
        old_done, new_done = old_start + count, new_start + count
        yield from zip(range(old_start, old_done), range(new_start, new_done), strict=True)


def _most_alike(
    texts: list[str], many: range, others: list[str], few: range
) -> Iterator[tuple[int, int | None]]:
    """Give each of the `few` lines of `others` to one of the `many` lines of `texts`, keeping their order."""
    for place, other in enumerate(few):
        choices = many[: min(len(many) - (len(few) - place) + 1, _LINES_COMPARED)]
        scores = [fuzz.ratio(texts[choice], others[other]) for choice in choices]
        best = scores.index(max(scores))
        yield from ((passed, None) for passed in many[:best])
        yield many[best], other
        many = many[best + 1 :]
    yield from ((passed, None) for passed in many)
