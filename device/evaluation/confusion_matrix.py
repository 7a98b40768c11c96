"""The confusions as an SVG picture. Its letters are text, so drawing it needs no Arabic font."""

import math
from collections import Counter
from collections.abc import Iterator
from xml.etree.ElementTree import Element

from ...core.text.alphabet import UNREADABLE
from ..formats.markup import element, serialised
from .figures import NOTHING, Confusions

_CELL = 26  # pixels a side
_MARGIN = 3 * _CELL
_MOST_LETTERS = 80  # the commonest; more would not fit a screen
_SIGNS = {NOTHING: "∅", " ": "␣", UNREADABLE: "✕"}
_KEY = "Rows: written. Columns: read. ∅ nothing, ␣ space, ✕ rejected."
_RIGHT, _WRONG = "#1b7a5a", "#c8401e"


def draw_confusions(confusions: Confusions) -> bytes:
    letters = _commonest(confusions)
    side = _MARGIN + _CELL * (len(letters) + 1)
    width = max(side, 18 * _CELL)
    picture = element(
        "svg",
        element("rect", width=width, height=side, fill="white"),
        _label(_KEY, width / 2, _CELL, 13),
        *_axes(letters),
        *_cells(confusions, letters),
        xmlns="http://www.w3.org/2000/svg",
        width=width,
        height=side,
        viewBox=f"0 0 {width} {side}",
        style="font-family: sans-serif; text-anchor: middle",
    )
    return serialised(picture, level=0).encode()


def _commonest(confusions: Confusions) -> list[str]:
    counts: Counter[str] = Counter()
    for (true, read), count in confusions.items():
        counts[true] += count
        counts[read] += count
    kept = [letter for letter, _ in counts.most_common(_MOST_LETTERS)]
    return sorted(kept, key=lambda letter: (letter in _SIGNS, not letter.isalpha(), letter))


def _axes(letters: list[str]) -> Iterator[Element]:
    for place, letter in enumerate(letters):
        middle, sign = _MARGIN + _CELL * (place + 0.5), _SIGNS.get(letter, letter)
        yield _label(sign, middle, _MARGIN - 0.7 * _CELL, 16)
        yield _label(sign, _MARGIN - 0.7 * _CELL, middle, 16)
    end = _MARGIN + _CELL * len(letters)
    for at in range(_MARGIN, end + 1, _CELL):
        yield element("path", d=f"M{at} {_MARGIN}V{end}M{_MARGIN} {at}H{end}", stroke="#e4e4e4")


def _cells(confusions: Confusions, letters: list[str]) -> Iterator[Element]:
    for row, true in enumerate(letters):
        total = sum(confusions[true, read] for read in letters)
        for column, read in enumerate(letters):
            if count := confusions[true, read]:
                x, y = _MARGIN + _CELL * column, _MARGIN + _CELL * row
                depth = 0.1 + 0.9 * math.sqrt(count / total)  # the root keeps rare mistakes in sight
                colour = _RIGHT if true == read else _WRONG
                yield element(
                    "rect", x=x, y=y, width=_CELL, height=_CELL, fill=colour, opacity=f"{depth:.2f}"
                )
                ink = "white" if depth > 0.65 else "black"
                yield _label(str(count), x + _CELL / 2, y + _CELL / 2, 11 if count < 1000 else 8, ink)


def _label(text: str, x: float, y: float, size: int, colour: str = "black") -> Element:
    return element("text", text=text, x=x, y=y + size / 3, fill=colour, style=f"font-size: {size}px")
