"""The invisible text of a searchable PDF.

A PDF holds Arabic as it is seen, from left to right, and each viewer turns it back into logical
order by rules of its own, simpler than Unicode's. What is stored here is what both poppler and
PDFium undo rightly. Where they disagree, a mark with no width helps: only poppler sees it.
"""

import itertools
import math
import statistics
import unicodedata
from collections.abc import Iterator

from ...core.page import Line, Page
from .pdf_font import ADVANCE, BlankFonts
from .writer import as_text

# In font sizes. Viewers join words across a narrower gap, and take a wider one for a gutter.
_NARROWEST_GAP, _NARROWEST_BETWEEN_LETTERS, _WIDEST_GAP = 0.2, 0.45, 0.8
_MOST_STRETCH = 0.4  # of a word into the gap beside it
_CLOSEST_LINES = 0.85
_NARROWEST_CHARACTER = 0.2  # closer than this, a doubled letter passes for one in bold
_WIDEST_CHARACTER = 1.5  # PDFium takes what lies within half a character's width for the same line
_RIGHT_TO_LEFT_MARK, _NO_WIDTH = "\u200f", 0.002
_MIRRORED = dict(zip("()[]{}<>«»‹›", ")(][}{><»«›‹", strict=True))


def text_operators(page: Page, fonts: BlankFonts) -> str:
    """In pixels of the upright page, with y counted up from its foot."""
    lines = [line for line in page.lines if line.text.strip()]
    if not lines:
        return ""
    # One size for the page: viewers take a change of size for the start of another block.
    size = max(1.0, 0.8 * statistics.median(word.upright_box[3] for line in lines for word in line.words))
    shown, above = ["BT 3 Tr"], -math.inf
    for line in lines:
        middle = statistics.median(word.upright_box[1] + word.upright_box[3] / 2 for word in line.words)
        if abs(middle - above) < _CLOSEST_LINES * size:
            middle = min(above + _CLOSEST_LINES * size, middle + size, page.upright_size[1] - 0.5 * size)
        shown += _line_operators(line, page.upright_size[1] - middle - 0.3 * size, size, fonts)
        above = middle
    return "\n".join([*shown, "ET"])


def _line_operators(line: Line, baseline: float, size: float, fonts: BlankFonts) -> Iterator[str]:
    def show(text: str, left: float, width: float) -> str:
        stretch = width / (len(text) * size * ADVANCE)
        return f"{stretch:.8f} 0 0 1 {left:.2f} {baseline:.2f} Tm {fonts.show(text, size)}"

    def mark(at: float, width: float = _NO_WIDTH) -> str:
        return show(_RIGHT_TO_LEFT_MARK, at, width)

    def for_poppler(text: str, left: float, width: float) -> str:
        return _meaning(text, f"{mark(left)} {mark(left + width)}")

    pieces = list(_pieces(line, size))
    for place, (kind, text, left, width) in enumerate(pieces):
        if kind == "bracket":
            # PDFium turns a bracket round and poppler does not. Only poppler heeds an empty meaning.
            yield for_poppler(text, left, width)
            yield _meaning("", show(_MIRRORED[text], left, width))
        elif kind == "gutter":
            yield for_poppler(text, left, width)
        elif kind == "arabic":
            yield show(text, left, width)
        else:
            # Without a mark, poppler moves the next space to the other side of a number or Latin word.
            # PDFium needs to see one too, where a bracket follows Latin.
            seen_by_both = kind == "latin" and any(other[0] == "bracket" for other in pieces[:place])
            yield mark(left - 0.01 * size, 0.01 * size if seen_by_both else _NO_WIDTH)
            yield show(text[::-1], left, width)


def _meaning(text: str, operators: str) -> str:
    return f"/Span <</ActualText <feff{text.encode('utf-16-be').hex()}>>> BDC {operators} EMC"


def _pieces(line: Line, size: float) -> Iterator[tuple[str, str, float, float]]:
    """From left to right: the kind of each run of characters, they, their left edge and their width."""
    only_letters = all(len(word.text) < 2 for word in line.words)
    narrowest = size * (_NARROWEST_BETWEEN_LETTERS if only_letters else _NARROWEST_GAP)
    edge = None
    for text, left, right in _evenly_spaced(line, size, narrowest):
        if edge is not None:
            left = max(left, edge + narrowest)
            if left - edge > 1.01 * _WIDEST_GAP * size:
                yield "gutter", _RIGHT_TO_LEFT_MARK, edge, left - edge - _WIDEST_GAP * size
                edge = left - _WIDEST_GAP * size
            yield "arabic", " ", edge, left - edge
        step = min(max((right - left) / len(text), _NARROWEST_CHARACTER * size), _WIDEST_CHARACTER * size)
        edge = left
        for kind, run in itertools.groupby(reversed(text), key=_kind):
            for piece in run if kind == "bracket" else ["".join(run)]:
                yield kind, piece, edge, step * len(piece)
                edge += step * len(piece)


def _evenly_spaced(line: Line, size: float, narrowest: float) -> Iterator[tuple[str, float, float]]:
    """Each word and its edges, moved a little so that the gaps read as spaces."""
    words = [word for word in reversed(line.words) if word.text]
    lefts = [float(word.upright_box[0]) for word in words]
    rights = [float(word.upright_box[0] + word.upright_box[2]) for word in words]
    for place in range(1, len(words)):
        gap = lefts[place] - rights[place - 1]
        excess = min(gap - min(max(gap, narrowest), _WIDEST_GAP * size), 2 * _MOST_STRETCH * size)
        rights[place - 1] += excess / 2
        lefts[place] -= excess / 2
    return zip((as_text(word.text) for word in words), lefts, rights, strict=True)


def _kind(character: str) -> str:
    if character in _MIRRORED:
        return "bracket"
    direction = unicodedata.bidirectional(character)
    if direction in ("EN", "AN", "ES", "ET", "CS"):  # digits, and the signs that may stand among them
        return "number"
    return "latin" if direction == "L" else "arabic"
