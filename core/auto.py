"""Give each line to the reader that suits it."""

import re
from collections.abc import Callable

from .arrays import Ink
from .page import Line
from .reading import LineReader
from .text.alphabet import joins

_MOST_JOINS = 0.4  # for each character; running Arabic has about 0.55
_LEAST_CONFIDENCE = 0.5
_BEYOND_THE_LETTERS_READER = re.compile("[^ء-ي٠-٩]")


class AutoReader:
    """The lines reader goes first. Where it sees few joins, the letters reader may do better."""

    def __init__(self, lines: LineReader, letters: Callable[[], LineReader]) -> None:
        self._lines, self._letters = lines, letters

    def read(self, ink: Ink) -> Line:
        joined = self._lines.read(ink)
        text = joined.text.replace("لا", "ا")
        characters = len(text.replace(" ", ""))
        if not characters or sum(map(joins, text, text[1:])) > _MOST_JOINS * characters:
            return joined
        separate = self._letters().read(ink)
        if not separate.words:
            return joined
        # Punctuation and European digits that were read with confidence would be lost.
        if any(
            word.confidence > 0.8 and _BEYOND_THE_LETTERS_READER.search(word.text) for word in joined.words
        ):
            return joined
        # A doubtful run of joined letters comes out as one glyph, so the letters reader also falls short.
        sure = sum(len(word.text) * word.confidence ** (1 / len(word.text)) for word in separate.words)
        share = sure / max(characters * 0.85, sum(len(word.text) for word in separate.words))
        mostly_single = len(joined.words) > 0.7 * characters
        return (
            separate
            if share > (_LEAST_CONFIDENCE if mostly_single else max(0.85, joined.confidence))
            else joined
        )
