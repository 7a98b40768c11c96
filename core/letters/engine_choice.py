"""Give each line to the reader that suits it."""

import re
from collections.abc import Callable

import cv2
import numpy as np

from ..ink.threshold import INKED, fixed
from ..lines.reading import InkReader, Reading
from ..runtime.arrays import Ink
from ..text.alphabet import joins

_MOST_JOINS = 0.3  # for each character; running Arabic has about 0.55
_SURELY_WORDS = 0.9  # the confidence from which joined writing gets no second opinion
_CLOSE_SET = 1.6  # characters along one height of the line; a row of separate letters has about 0.6
_FEWEST_IN_TEXT = 5  # characters; fewer say little about how close they are set
_LATIN_RUN, _NUMBER = re.compile("[A-Za-z0-9]{3,}"), re.compile("[٠-٩]{2,}")
_MUCH_OF_A_LINE, _MOST_OF_A_LINE = 0.4, 0.6  # of its characters
_LONGEST_ROW = 45  # letters
_SURE_SIGN, _MOST_LOST = 0.8, 0.25  # a confidence; the share of a line that may be such signs
_LEAST_FOUND = 0.85  # of the lines reader's characters; finding fewer glyphs counts against them
_ROW_OF_GLYPHS, _ROW_OF_SINGLES = 8, 4  # so many glyphs, or so many that each stand alone, make a row
_TO_WIN_A_ROW, _TO_WIN_A_FEW = 0.6, 0.75  # the mean chance that its glyphs are right; a few prove less
_FEWEST_STRETCHES = 3  # of ink between gaps, for their widths to say anything
_MOSTLY_GAPS = 0.55  # with ink along less of a line than this, it is no running text
_WIDEST_WITH_FEW_JOINS, _WIDEST = 2.2, 1.5  # times the median, for the widest tenth of the stretches
_BEYOND_THE_LETTERS_READER = re.compile("[^ء-ي٠-٩]")


class AutoReader:
    """The lines reader goes first. On a line with even gaps or few joins, the letters reader tries too."""

    def __init__(self, lines: InkReader, letters: Callable[[], InkReader]) -> None:
        self._lines, self._letters = lines, letters

    def read(self, ink: Ink) -> Reading:
        joined = self._lines.read(ink)
        text = _one_character_a_glyph(joined.text)
        characters = len(text.replace(" ", ""))
        links = sum(map(joins, text, text[1:]))
        few_joins = links <= _MOST_JOINS * characters
        left, top, width, height = cv2.boundingRect(fixed(ink))
        is_running_text = characters >= _FEWEST_IN_TEXT and characters * height > _CLOSE_SET * width
        is_latin = _is_much_of(text, _LATIN_RUN) or _is_mostly_ascii(text)
        if not characters or is_running_text or is_latin or (links and joined.confidence > _SURELY_WORDS):
            return joined
        # A zero is far narrower than its place, so a number with zeros looks like glyphs that are set apart.
        if _NUMBER.fullmatch(text) and ("٠٠" in text or ("٠" in text and joined.confidence > _SURELY_WORDS)):
            return joined
        if not _may_be_separate_letters(ink[top : top + height, left : left + width], few_joins):
            return joined
        # Punctuation and European digits that were read with confidence would be lost.
        beyond = [
            word
            for word in joined.words
            if word.confidence > _SURE_SIGN and _BEYOND_THE_LETTERS_READER.search(word.text)
        ]
        if sum(len(word.text) for word in beyond) > _MOST_LOST * characters:
            return joined
        separate = self._letters().read(ink)
        lengths = [len(_one_character_a_glyph(word.text)) for word in separate.words]
        sure = sum(
            length * word.confidence ** (1 / length)
            for word, length in zip(separate.words, lengths, strict=True)
        )
        # Joined letters come out as one doubtful glyph, so then `sure` falls short on both counts.
        share = sure / max(_LEAST_FOUND * characters, sum(lengths))
        is_a_row = sum(lengths) >= _ROW_OF_GLYPHS or len(separate.words) == sum(lengths) >= _ROW_OF_SINGLES
        to_win = _TO_WIN_A_ROW if is_a_row else max(_TO_WIN_A_FEW, joined.confidence)
        best = separate if share > to_win else joined
        if not is_a_row and _is_much_of(text, _NUMBER) and any(map(str.isalpha, separate.text)):
            best = joined
        return Reading(best.words, readers=("lines", "letters"))


def _may_be_separate_letters(ink: Ink, few_joins: bool) -> bool:
    """Gaps cut a row of letters into stretches of about one width, as they do not cut running Arabic."""
    inked = np.zeros(ink.shape[1] + 2, bool)
    inked[1:-1] = ink.max(axis=0) > INKED
    edges = np.flatnonzero(inked[1:] != inked[:-1])
    widths = np.sort(edges[1::2] - edges[::2])
    if len(widths) < _FEWEST_STRETCHES:
        return few_joins and ink.shape[1] < _FEWEST_STRETCHES * len(ink)
    if len(widths) > _LONGEST_ROW:
        return False
    if widths.sum() < _MOSTLY_GAPS * (edges[-1] - edges[0]):
        return True
    widest = _WIDEST_WITH_FEW_JOINS if few_joins else _WIDEST
    return bool(widths[-len(widths) // 10] < widest * widths[len(widths) // 2])


def _is_much_of(text: str, pattern: re.Pattern[str]) -> bool:
    return sum(map(len, pattern.findall(text))) > _MUCH_OF_A_LINE * len(text.replace(" ", ""))


def _is_mostly_ascii(text: str) -> bool:
    """As a formula is, whose Latin letters stand alone."""
    symbols = text.replace(" ", "")
    return len(symbols) > _FEWEST_IN_TEXT and sum(map(str.isascii, symbols)) > _MOST_OF_A_LINE * len(symbols)


def _one_character_a_glyph(text: str) -> str:
    return re.sub("ل([اأإآ])", r"\1", text)
