"""Judge what was read on a track, so that writing is never dropped or made up in silence.

Two logistic regressions share the evidence. Their weights are in `models/trust.json`.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from ..decode.words import DecodedWord
from ..page import Line, Word
from ..runtime.arrays import Floats
from ..runtime.calibration import fitted
from ..sheet.track import UNSEEN, Track
from ..text.alphabet import UNREADABLE

EVIDENCE = (
    "bias",
    "legibility",  # as log odds
    "long_legibility",  # the same again for a long line, where it says more
    "finder",  # the log odds of the finder's score
    "unseen",  # whether the finder missed it
    "log_length",  # in heights
    "sparseness",  # how far it has fewer characters than its length would hold
    "no_letters",  # whether it has only signs
    "row_of_letters",  # its log length again, as far as the finder takes its letters to stand apart
    "unreadable",  # whether the reader itself gave up on a part
    "further_scripts",  # of letters or digits, after the first; a guess tends to mix them
)
_CHARACTERS_A_HEIGHT = 2  # along a line of usual writing
_LONG = 3  # heights
_SUREST = 0.995  # a chance; int8 cannot tell higher ones apart
_LEAST_RIGHT = 1 / 3  # of its characters, for a reading to be of more use than a mark
_LIKELY_WRITING = 0.5
_LARGELY_WRONG = 0.6  # a page's share of right characters; the worst of `dev`'s documents has 0.7
_SURE_NUMBER = 0.97  # a confidence
_BENEFIT_OF_THE_DOUBT = 1.0, 3.0  # a share and a length, as of one more line on every page


class Trust(NamedTuple):
    """The share of the characters that should be `right`, and the chance that it is `writing` at all."""

    right: float
    writing: float

    @classmethod
    def of(cls, words: Sequence[Word], track: Track) -> "Trust":
        found, weights = evidence(words, track), fitted("trust.json")
        odds = (found @ [weights[part][name] for name in EVIDENCE] for part in cls._fields)
        return cls(*(0.5 + 0.5 * math.tanh(each / 2) for each in odds))

    @property
    def is_read(self) -> bool:
        return self.right >= _LEAST_RIGHT

    @property
    def is_writing(self) -> bool:
        return self.is_read or self.writing >= _LIKELY_WRITING


def share_right(lines: Sequence[tuple[float, float]]) -> float:
    """Of a page's characters, from each line's share and length. One odd name is too little to tell by."""
    shares, lengths = zip(_BENEFIT_OF_THE_DOUBT, *lines, strict=True)
    return float(np.average(shares, weights=lengths))


def without_guessed_numbers(lines: list[Line], right: float) -> list[Line]:
    """Strange signs are easily read as digits. On a page that is largely wrong, only a sure number stays."""

    def judged(word: Word) -> Word:
        is_guess = word.confidence < _SURE_NUMBER and any(map(str.isdigit, word.text))
        return replace(word, text=UNREADABLE, confidence=0.0) if is_guess else word

    if right >= _LARGELY_WRONG:
        return lines
    return [replace(line, words=tuple(map(judged, line.words))) for line in lines]


def legibility(words: Iterable[Word | DecodedWord]) -> float:
    """How well these words read, from 0 to 1: the mean chance that a character is right."""
    lengths_and_chances = [(len(word.text), word.confidence) for word in words]
    total = sum(length for length, _ in lengths_and_chances)
    return sum(length * chance ** (1 / length) for length, chance in lengths_and_chances) / max(total, 1)


def evidence(words: Sequence[Word], track: Track) -> Floats:
    """A value for each name in `EVIDENCE`."""
    text, length = "".join(word.text for word in words), max(track.length / track.height, 0.5)
    legible, is_unseen = _log_odds(legibility(words)), track.score == UNSEEN
    scripts = {(symbol.isascii(), symbol.isdigit()) for symbol in text if symbol.isalnum()}
    return np.array(
        [
            1,
            legible,
            legible * min(length / _LONG, 1),
            _log_odds(track.score),
            is_unseen,
            math.log(length),
            max(0, math.log((1 + _CHARACTERS_A_HEIGHT * length) / (1 + len(text)))),
            not any(symbol.isalnum() or symbol == UNREADABLE for symbol in text),
            math.log(length) * min(max(track.separate, 0), 1),
            UNREADABLE in text,
            max(len(scripts) - 1, 0),
        ]
    )


def _log_odds(chance: float) -> float:
    chance = min(max(chance, 0.05), _SUREST)
    return math.log(chance / (1 - chance))
