"""Where each run of a PDF's invisible text lies, so that viewers find the words and the gaps between them."""

import itertools
import unicodedata
from collections.abc import Iterator, Sequence
from typing import Literal, NamedTuple, TypeAlias

from ...core.page import Line, Word
from ...core.text.alphabet import is_right_to_left
from ..runtime.console import as_text

# In font sizes. Viewers join words across a narrower gap, and take a wider one for a gutter.
_NARROWEST_GAP, _NARROWEST_BETWEEN_LETTERS, _WIDEST_GAP = 0.2, 0.45, 0.8
_MOST_STRETCH = 0.4  # of a word into the gap beside it
_NARROWEST_CHARACTER = 0.2  # closer than this, a doubled letter passes for one in bold
_WIDEST_CHARACTER = 1.5  # PDFium takes what lies within half a character's width for the same line

RIGHT_TO_LEFT_MARK, LEFT_TO_RIGHT_MARK = "\u200f", "\u200e"
MIRRORED = dict(zip("()[]{}<>«»‹›", ")(][}{><»«›‹", strict=True))

# A phrase is Latin words, with the digits, signs and spaces among them. "latin" letters touch Arabic ones.
Kind: TypeAlias = Literal["arabic", "number", "latin", "bracket", "gutter", "phrase"]
_Parts: TypeAlias = list[tuple[Kind, str]]


class TextSpan(NamedTuple):
    """The characters of a phrase are in logical order, and those of any other kind are reversed."""

    kind: Kind
    text: str
    left: float
    width: float


def text_lines(line: Line) -> list[list[Word]]:
    """The words of `line`, parted wherever a table's row goes on at another height."""
    levels: list[list[Word]] = []
    top = bottom = 0
    for word in (word for word in line.words if word.text):
        _, y, _, height = word.upright_box
        shared = min(bottom, y + height) - max(top, y)
        if levels and (not line.cells or 2 * shared >= min(height, bottom - top)):
            levels[-1].append(word)
            top, bottom = min(top, y), max(bottom, y + height)
        else:
            levels.append([word])
            top, bottom = y, y + height
    return levels


def pieces_of(words: Sequence[Word], size: float) -> Iterator[TextSpan]:
    """The pieces of one line of text, from left to right."""
    only_letters = all(len(word.text) < 2 for word in words)
    narrowest = size * (_NARROWEST_BETWEEN_LETTERS if only_letters else _NARROWEST_GAP)
    ordered = list(_from_the_left(words))
    edges = _evenly_spaced([word for word, _, _ in ordered], size, narrowest)
    edge = None
    for (_, parts, goes_on), (left, right) in zip(ordered, edges, strict=True):
        if edge is not None:
            left = max(left, edge + narrowest)
            if left - edge > 1.01 * _WIDEST_GAP * size:
                gutter = TextSpan("gutter", RIGHT_TO_LEFT_MARK, edge, left - edge - _WIDEST_GAP * size)
                yield gutter._replace(kind="phrase", text=LEFT_TO_RIGHT_MARK) if goes_on else gutter
                edge = left - _WIDEST_GAP * size
            yield TextSpan("phrase" if goes_on else "arabic", " ", edge, left - edge)
        length = max(1, sum(len(text) for _, text in parts))
        step = min(max((right - left) / length, _NARROWEST_CHARACTER * size), _WIDEST_CHARACTER * size)
        edge = left
        for kind, text in parts:
            yield TextSpan(kind, text, edge, step * len(text))
            edge += step * len(text)


def _from_the_left(words: Sequence[Word]) -> Iterator[tuple[Word, _Parts, bool]]:
    """Each word, its parts from the left, and whether it goes on with the phrase on its left."""
    chains = _chains(words)
    runs_leftwards = len(chains) > 1 or is_right_to_left(Line(tuple(words)).text)
    if runs_leftwards:
        chains = [part for chain in chains for part in _without_signs_at_ends(chain)]
    for chain in reversed(chains):
        texts = [as_text(word.text) for word in chain]
        if len(chain) == 1 and (_has(texts[0], "R", "AL") or not _has(texts[0], "L")):
            yield chain[0], _parts(texts[0]), False
            continue
        first = last = ""
        if runs_leftwards:
            # The signs at the ends of a phrase run with the line round it.
            last = _opening_signs(texts[-1][::-1])[::-1]
            texts[-1] = texts[-1].removesuffix(last)
            first = _opening_signs(texts[0])
            texts[0] = texts[0].removeprefix(first)
        parts: list[_Parts] = [[("phrase", text)] if text else [] for text in texts]
        parts[0] = _parts(last) + parts[0]
        parts[-1] += _parts(first)
        yield from zip(chain, parts, [False] + [True] * (len(chain) - 1), strict=True)


def _chains(words: Sequence[Word]) -> list[list[Word]]:
    """Words with no Arabic letter make a chain for as long as each stands to the right of the last."""
    chains = [[words[0]]]
    for before, word in itertools.pairwise(words):
        if word.upright_box[0] > before.upright_box[0] and not _has(before.text + word.text, "R", "AL"):
            chains[-1].append(word)
        else:
            chains.append([word])
    return chains


def _without_signs_at_ends(chain: list[Word]) -> list[list[Word]]:
    """A word of signs alone, at either end of `chain`, becomes a chain by itself."""
    solid = [place for place, word in enumerate(chain) if any(map(str.isalnum, word.text))] or [0]
    start, end = solid[0], solid[-1] + 1
    return [*([word] for word in chain[:start]), chain[start:end], *([word] for word in chain[end:])]


def _opening_signs(text: str) -> str:
    """The signs that `text` starts with, but for those that belong to a number."""
    end = next((place for place, character in enumerate(text) if character.isalnum()), len(text))
    if text[end : end + 1].isdigit():
        while end and kind_of(text[end - 1]) == "number":
            end -= 1
    return text[:end]


def _has(text: str, *classes: str) -> bool:
    return any(unicodedata.bidirectional(character) in classes for character in text)


def _parts(text: str) -> _Parts:
    return [
        (kind, part)
        for kind, run in itertools.groupby(reversed(text), key=kind_of)
        for part in (run if kind == "bracket" else ["".join(run)])
    ]


def _evenly_spaced(words: list[Word], size: float, narrowest: float) -> Iterator[tuple[float, float]]:
    """Each word's edges, moved a little so that the gaps read as spaces."""
    lefts = [float(word.upright_box[0]) for word in words]
    rights = [float(word.upright_box[0] + word.upright_box[2]) for word in words]
    for place in range(1, len(words)):
        gap = lefts[place] - rights[place - 1]
        excess = min(gap - min(max(gap, narrowest), _WIDEST_GAP * size), 2 * _MOST_STRETCH * size)
        rights[place - 1] += excess / 2
        lefts[place] -= excess / 2
    return zip(lefts, rights, strict=True)


def kind_of(character: str) -> Kind:
    """Spaces and most signs count as Arabic, since they take the line's direction."""
    if character in MIRRORED:
        return "bracket"
    direction = unicodedata.bidirectional(character)
    if direction in ("EN", "AN", "ES", "ET", "CS"):  # digits, and the signs that may stand among them
        return "number"
    return "latin" if direction == "L" else "arabic"
