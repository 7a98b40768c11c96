"""The invisible text of a searchable PDF.

A PDF holds Arabic as it is seen, from left to right, and each viewer turns it back into logical
order by rules of its own, simpler than Unicode's. What is stored here is what both poppler and
PDFium undo rightly. Where they disagree, a mark with no width helps: only poppler sees it.
"""

import itertools
import math
import statistics
import unicodedata
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass

from ...core.page import Page
from .pdf_font import ADVANCE, BlankFonts
from .pdf_layout import (
    LEFT_TO_RIGHT_MARK,
    MIRRORED,
    RIGHT_TO_LEFT_MARK,
    TextSpan,
    kind_of,
    pieces_of,
    text_lines,
)

_CLOSEST_LINES = 0.85  # font sizes
_NO_WIDTH = 0.002  # pixels; viewers drop a glyph whose width is exactly 0


def text_operators(page: Page, fonts: BlankFonts) -> str:
    """In pixels of the upright page, with y counted up from its foot."""
    lines = [words for line in page.lines if line.text.strip() for words in text_lines(line)]
    if not lines:
        return ""
    # One size for the page: viewers take a change of size for the start of another block.
    size = max(1.0, 0.8 * statistics.median(word.upright_box[3] for words in lines for word in words))
    laid_out = [list(pieces_of(words, size)) for words in lines]
    shown, above, lacking = ["BT 3 Tr"], -math.inf, _arabic_lacking(laid_out)
    for words, pieces in zip(lines, laid_out, strict=True):
        middle = statistics.median(word.upright_box[1] + word.upright_box[3] / 2 for word in words)
        if abs(middle - above) < _CLOSEST_LINES * size:
            middle = min(above + _CLOSEST_LINES * size, middle + size, page.upright_size[1] - 0.5 * size)
        pen = _Pen(fonts, size, page.upright_size[1] - middle - 0.3 * size)
        if lacking and not _is_one_phrase(pieces):
            shown.append(
                pen.for_poppler(RIGHT_TO_LEFT_MARK * lacking, pieces[0].left - 0.1 * size, 0.08 * size)
            )
            lacking = 0
        shown += _line_operators(pieces, pen)
        above = middle
    return "\n".join([*shown, "ET"])


@dataclass(frozen=True)
class _Pen:
    fonts: BlankFonts
    size: float
    baseline: float

    def start(self, left: float, step: float) -> str:
        """Go to `left`, with glyphs that are `step` wide."""
        return f"{step / (self.size * ADVANCE):.8f} 0 0 1 {left:.2f} {self.baseline:.2f} Tm"

    def show(self, text: str, left: float, width: float) -> str:
        return f"{self.start(left, width / len(text))} {self.fonts.show(text, self.size)}"

    def mark(self, at: float, width: float = _NO_WIDTH) -> str:
        return self.show(RIGHT_TO_LEFT_MARK, at, width)

    def for_poppler(self, text: str, left: float, width: float) -> str:
        return _meaning(text, f"{self.mark(left)} {self.mark(left + width)}")


def _arabic_lacking(lines: list[list[TextSpan]]) -> int:
    """How many marks make the page right to left for poppler, which goes by the commoner letters."""
    texts = (piece.text for pieces in lines for piece in pieces)
    counts = Counter(map(unicodedata.bidirectional, "".join(texts)))
    return max(0, counts["L"] + len(lines) - counts["AL"]) if counts["L"] else 0


def _is_one_phrase(pieces: list[TextSpan]) -> bool:
    return all(piece.kind == "phrase" for piece in pieces)


def _line_operators(pieces: list[TextSpan], pen: _Pen) -> Iterator[str]:
    if _is_one_phrase(pieces):
        yield from _phrase_operators(pieces, pen, stands_free=True)
        # On a right-to-left page, poppler would take the full stop for the start of the line.
        if not pieces[-1].text[-1].isalnum():
            yield pen.for_poppler(LEFT_TO_RIGHT_MARK, pieces[-1].left + pieces[-1].width, 0.01 * pen.size)
        return
    signs_on_the_left, done = False, 0
    for is_phrase, group in itertools.groupby(pieces, key=lambda piece: piece.kind == "phrase"):
        alike = list(group)
        beside = pieces[max(done - 1, 0) : done] + pieces[done + len(alike) :][:1]
        done += len(alike)
        for kind, text, left, width in alike[:1] if is_phrase else alike:
            if kind == "bracket":
                # PDFium turns a bracket round and poppler does not. Only poppler heeds an empty meaning.
                yield pen.for_poppler(text, left, width)
                yield _meaning("", pen.show(MIRRORED[text], left, width))
            elif kind == "gutter":
                yield pen.for_poppler(text, left, width)
            elif kind == "arabic":
                yield pen.show(text, left, width)
            else:
                # Without a mark, poppler moves the next space to the other side of a number or Latin word.
                # PDFium needs to see one too, where a sign comes between Latin and the next Arabic letter.
                seen_by_both = kind != "number" and signs_on_the_left
                yield pen.mark(left - 0.01 * pen.size, 0.01 * pen.size if seen_by_both else _NO_WIDTH)
                if is_phrase:
                    spaced = all(piece.text == " " or piece.kind == "gutter" for piece in beside)
                    yield from _phrase_operators(alike, pen, stands_free=spaced and not seen_by_both)
                else:
                    yield pen.show(text[::-1], left, width)
            if kind in ("arabic", "bracket"):
                for character in text.replace(" ", ""):
                    signs_on_the_left = unicodedata.bidirectional(character) not in ("R", "AL")


def _phrase_operators(pieces: list[TextSpan], pen: _Pen, stands_free: bool) -> Iterator[str]:
    """Poppler goes by where the characters lie. PDFium takes their runs from last to first, as stored."""
    for _, text, left, width in pieces:
        yield pen.for_poppler(text, left, width)
    placed = [
        (character, left + width * place / len(text))
        for _, text, left, width in pieces
        if text != LEFT_TO_RIGHT_MARK
        for place, character in enumerate(text)
    ]
    words = [piece for piece in pieces if piece.text not in (" ", LEFT_TO_RIGHT_MARK)]
    step = max((word.width / len(word.text) for word in words), default=pen.size)
    characters, lefts = zip(*itertools.chain(*reversed(list(_runs_for_pdfium(placed)))), strict=True)
    if not stands_free:  # PDFium would see a gap between the phrase and the sign or mark that touches it.
        width = pieces[-1].left + pieces[-1].width - pieces[0].left
        yield _meaning("", pen.show("".join(characters), pieces[0].left, width))
        return
    # A move to the right would be taken for a space.
    moves = [0.0]
    at = lefts[0]
    for left in lefts[1:]:
        moves.append(min(0, (left - at) / step - 1))
        at += (1 + moves[-1]) * step
    shown = pen.fonts.show_moved("".join(characters), moves, pen.size)
    yield _meaning("", f"{pen.start(lefts[0], step)} {shown}")


def _runs_for_pdfium(placed: list[tuple[str, float]]) -> Iterator[list[tuple[str, float]]]:
    """Runs of letters, of digits and of signs. PDFium turns round the signs that come before any letter."""
    after_letter = False
    for kind, run in itertools.groupby(
        placed, key=lambda each: kind_of(each[0]).replace("bracket", "arabic")
    ):
        after_letter |= kind == "latin"
        if kind == "arabic" and not after_letter:
            yield [(MIRRORED.get(character, character), left) for character, left in reversed(list(run))]
        else:
            yield list(run)


def _meaning(text: str, operators: str) -> str:
    return f"/Span <</ActualText <feff{text.encode('utf-16-be').hex()}>>> BDC {operators} EMC"
