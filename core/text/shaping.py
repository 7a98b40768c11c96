"""Text for a screen or printer that draws one glyph for each character, from left to right."""

import re
import textwrap
import unicodedata

from arabic_reshaper import ArabicReshaper

from .alphabet import is_right_to_left
from .picture_order import reorder

# Of the ligatures only lam-alef is kept: small fonts lack the others, such as that of الله.
_RESHAPER = ArabicReshaper({"ARABIC LIGATURE ALLAH": False, "delete_harakat": False})
_MIRRORED = str.maketrans("()[]{}«»<>", ")(][}{»«><")
_DIRECTION_MARKS = re.compile("[\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069]")
# `reorder` tells a line's direction by its plain letters, and joined ones are not among those.
_ARABIC_LETTER_MARK = "\u061c"


def shaped(text: str, columns: int = 0) -> str:
    """Each letter in its joined form, and each line in display order.

    With `columns`, lines are wrapped and set at their own side, since a turned line cannot be wrapped later.
    """
    rows = []
    for line in text.split("\n"):
        is_arabic = is_right_to_left(line)
        for piece in _wrapped(joined(line), columns):
            shown = in_display_order(piece, is_arabic)
            room = columns - len(_without_marks(shown)) if is_arabic and shown else 0
            rows.append(" " * room + shown)
    return "\n".join(rows)


def joined(line: str) -> str:
    """Still in logical order. A small screen would draw a box for each mark of direction, so those go."""
    line = "".join(" " if unicodedata.category(each) in ("Cc", "Cs", "Zl", "Zp") else each for each in line)
    return _RESHAPER.reshape(_DIRECTION_MARKS.sub("", line))


def in_display_order(piece: str, is_arabic: bool) -> str:
    """From the left. `is_arabic` is about the whole line that `piece` was wrapped from."""
    from_the_right = reorder(_ARABIC_LETTER_MARK * is_arabic + piece).replace(_ARABIC_LETTER_MARK, "")
    return from_the_right[::-1].translate(_MIRRORED)


def _wrapped(line: str, columns: int) -> list[str]:
    """A vowel mark takes no column, and stays with its letter."""
    if not columns:
        return [line]
    bare = _without_marks(line)
    starts = [place for place, symbol in enumerate(line) if not unicodedata.combining(symbol)] + [len(line)]
    pieces, end = [], 0
    for piece in textwrap.wrap(bare, columns):
        start = bare.index(piece, end)
        end = start + len(piece)
        pieces.append(line[starts[start] : starts[end]])
    return pieces or [line]


def _without_marks(text: str) -> str:
    return "".join(symbol for symbol in text if not unicodedata.combining(symbol))
