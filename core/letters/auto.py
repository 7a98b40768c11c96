"""Give each line to the reader that suits it."""

import re
from collections.abc import Callable

import cv2
import numpy as np

from ..ink.threshold import INKED, fixed
from ..lines.reading import LineReader, Reading
from ..runtime.arrays import Ink
from ..text.alphabet import joins

_MOST_JOINS = 0.3  # for each character; running Arabic has about 0.55
_SURELY_WORDS = 0.9
_CLOSE_SET = 1.6  # characters along one height of the line; a row of separate letters has about 0.6
_FEWEST_IN_TEXT = 5  # characters; fewer say little about how close they are set
_LATIN_RUN, _NUMBER = re.compile("[A-Za-z0-9]{3,}"), re.compile("[٠-٩]{2,}")
_MUCH_OF_A_LINE = 0.4
_LONGEST_ROW = 45  # letters
_BEYOND_THE_LETTERS_READER = re.compile("[^ء-ي٠-٩]")


class AutoReader:
    """The lines reader goes first. On a line with even gaps or few joins, the letters reader bids too."""

    def __init__(self, lines: LineReader, letters: Callable[[], LineReader]) -> None:
        self._lines, self._letters = lines, letters

    def read(self, ink: Ink) -> Reading:
        joined = self._lines.read(ink)
        text = _one_character_a_glyph(joined.text)
        characters = len(text.replace(" ", ""))
        links = sum(map(joins, text, text[1:]))
        few_joins = links <= _MOST_JOINS * characters
        left, top, width, height = cv2.boundingRect(fixed(ink))
        is_running_text = characters >= _FEWEST_IN_TEXT and characters * height > _CLOSE_SET * width
        is_latin = _is_much_of(text, _LATIN_RUN)
        if not characters or is_running_text or is_latin or (links and joined.confidence > _SURELY_WORDS):
            return joined
        if not _may_be_separate_letters(ink[top : top + height, left : left + width], few_joins):
            return joined
        # Punctuation and European digits that were read with confidence would be lost.
        beyond = [
            word
            for word in joined.words
            if word.confidence > 0.8 and _BEYOND_THE_LETTERS_READER.search(word.text)
        ]
        if sum(len(word.text) for word in beyond) > 0.25 * characters:
            return joined
        separate = self._letters().read(ink)
        lengths = [len(_one_character_a_glyph(word.text)) for word in separate.words]
        sure = sum(
            length * word.confidence ** (1 / length)
            for word, length in zip(separate.words, lengths, strict=True)
        )
        # Joined letters come out as one doubtful glyph, so then `sure` falls short on both counts.
        share = sure / max(0.85 * characters, sum(lengths))
        is_a_row = sum(lengths) >= 8 or len(separate.words) == sum(lengths) >= 4
        best = separate if share > (0.6 if is_a_row else max(0.75, joined.confidence)) else joined
        if not is_a_row and _is_much_of(text, _NUMBER) and any(map(str.isalpha, separate.text)):
            best = joined
        return Reading(best.words, readers=("lines", "letters"))


def _may_be_separate_letters(ink: Ink, few_joins: bool) -> bool:
    """Gaps cut a row of letters into stretches of about one width, as they do not cut running Arabic."""
    inked = np.zeros(ink.shape[1] + 2, bool)
    inked[1:-1] = ink.max(axis=0) > INKED
    edges = np.flatnonzero(inked[1:] != inked[:-1])
    widths = np.sort(edges[1::2] - edges[::2])
    if len(widths) < 3:
        return few_joins and ink.shape[1] < 3 * len(ink)
    if len(widths) > _LONGEST_ROW:
        return False
    if widths.sum() < 0.55 * (edges[-1] - edges[0]):
        return True
    return bool(widths[-len(widths) // 10] < (2.2 if few_joins else 1.5) * widths[len(widths) // 2])


def _is_much_of(text: str, pattern: re.Pattern[str]) -> bool:
    return sum(map(len, pattern.findall(text))) > _MUCH_OF_A_LINE * len(text.replace(" ", ""))


def _one_character_a_glyph(text: str) -> str:
    return re.sub("ل([اأإآ])", r"\1", text)
