"""Judge a reading, so that writing which could not be read is marked, and neither dropped nor made up."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import filterfalse

import numpy as np

from ..ink.line_band import HEIGHT, LineBand
from ..page import Line, Word, box_around
from ..sheet.track import Track
from ..text.alphabet import UNREADABLE

# By the finder's score, the legibility below which a line is a guess at shapes.
_LEAST_LEGIBILITY = {0.5: 0.85, 0.64: 0.6, 0.76: 0.5}
_GUESSED_NUMBER = 0.04  # a number with less confidence is likelier to be no number at all
_LIKELY_NUMBER, _SURE_NUMBER = 0.5, 0.97  # what it needs in a line, and on a page, that cannot be read
_UNTRUSTED = 0.5  # the mean confidence of a page's words
_BENEFIT_OF_THE_DOUBT = 8, 0.9  # that mean starts from this many characters at this confidence
_CHARACTERS_A_HEIGHT = 2  # along a line of usual writing
_SURELY_WRITING = 0.76  # the finder's score, from which on a line without a reading is marked
_SHORTEST_WRITING = 1.5  # heights; a shorter mark that cannot be read is a tick, a bullet or a blot
_SPARSE, _LONG = 0.4, 6  # of the usual characters, along at least this many heights
_LIKELY_WORD = 0.5


def legibility(words: Iterable[Word]) -> float:
    """How well these words read, from 0 to 1: the mean chance that a character is right."""
    lengths_and_chances = [(len(word.text), word.confidence) for word in words]
    total = sum(length for length, _ in lengths_and_chances)
    return sum(length * chance ** (1 / length) for length, chance in lengths_and_chances) / max(total, 1)


def vetted(words: tuple[Word, ...], band: LineBand, track: Track) -> tuple[Word, ...]:
    """A track's words as they were read, or a mark in their place, or none if it is no text."""
    is_writing = track.score >= _SURELY_WRITING and track.length >= _SHORTEST_WRITING * track.height
    has_text = any(symbol.isalnum() or symbol == UNREADABLE for word in words for symbol in word.text)
    least = np.interp(track.score, list(_LEAST_LEGIBILITY), list(_LEAST_LEGIBILITY.values()))
    if legibility(words) < least or not (is_writing or (has_text and not _is_made_up(words, track))):
        box = (
            band.start,
            int(band.centre.min()) - HEIGHT // 2,
            band.end - band.start,
            int(np.ptp(band.centre)) + HEIGHT,
        )
        return (Word(UNREADABLE, 0.0, box, box),) if is_writing else ()
    return words


def _is_made_up(words: tuple[Word, ...], track: Track) -> bool:
    """Of specks or grain, the language model makes a few doubtful words, far apart."""
    heights, characters = track.length / track.height, sum(len(word.text) for word in words)
    is_sparse = heights > _LONG and characters < _SPARSE * _CHARACTERS_A_HEIGHT * heights
    return is_sparse and all(word.confidence < _LIKELY_WORD for word in words)


def is_illegible(words: Iterable[Word]) -> bool:
    """Whether most of these words are likely to be wrong. One odd name is too little to tell by."""
    weighed = [_BENEFIT_OF_THE_DOUBT, *((_characters(word), word.confidence) for word in words)]
    lengths, confidences = zip(*weighed, strict=True)
    return bool(np.average(confidences, weights=lengths) < _UNTRUSTED)


def without_guessed_numbers(lines: list[Line]) -> list[Line]:
    """Strange signs are easily read as digits. Among words that cannot be read, only a sure number stays."""
    everything = [word for line in lines for word in line.words]
    on_illegible_page = is_illegible(everything) or is_illegible(filterfalse(_has_digit, everything))

    def judged(line: Line) -> Line:
        least = _LIKELY_NUMBER if is_illegible(line.words) else _GUESSED_NUMBER
        least = _SURE_NUMBER if on_illegible_page else least
        words: list[Word] = []
        for word in line.words:
            if _has_digit(word) and word.confidence < least:
                word = replace(word, text=UNREADABLE, confidence=0.0)
            if words and not line.cell_edges and word.text == words[-1].text == UNREADABLE:
                word = _one_mark(words.pop(), word)
            words.append(word)
        return replace(line, words=tuple(words))

    return [judged(line) for line in lines]


def _characters(word: Word) -> float:
    """How many a word stands for. One mark may stand for a whole line, so it goes by its width."""
    _, _, width, height = word.upright_box
    return (
        max(1, _CHARACTERS_A_HEIGHT * width / max(height, 1)) if word.text == UNREADABLE else len(word.text)
    )


def _one_mark(first: Word, second: Word) -> Word:
    box = box_around([first.upright_box, second.upright_box])
    return replace(first, box=box, upright_box=box)


def _has_digit(word: Word) -> bool:
    return any(map(str.isdigit, word.text))
