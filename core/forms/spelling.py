"""Weigh whole texts against the ink alone. `looks` are the line model's log chances for the same ink."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from ..lines.align import likeliest_path, log_likelihood
from ..lines.codec import BLANK, LABELS, SPACE, SYMBOLS, decode, encode
from ..runtime.arrays import Floats, Ints
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LATIN_LETTERS, PUNCTUATION

_ONE_DIGIT = dict(zip(ARABIC_DIGITS, EUROPEAN_DIGITS, strict=True))
# Someone who writes a choice may spell it as they like.
_LOOSELY = (
    _ONE_DIGIT | dict(zip("أإآىة", "ااايه", strict=True)) | {each: each.lower() for each in LATIN_LETTERS}
)
_LOOSELY |= dict.fromkeys(" " + PUNCTUATION, SYMBOLS[BLANK])
_STRICTLY = _ONE_DIGIT | dict.fromkeys(" .،", SYMBOLS[BLANK])
# The log odds against the ink's own best spelling, as a rival to the choices: at all, and for each letter.
_AGAINST_NONE = 4.0, 1.9
_IMPOSSIBLE = -500  # a log chance, so that one look with too few frames does not swamp the mean


def as_spelt(looks: Sequence[Floats]) -> str:
    spellings = {" ".join(decode(likeliest_path(look).tolist()).split()) for look in looks}
    return max(sorted(spellings), key=lambda text: chance(looks, text))


def chance(looks: Sequence[Floats], text: str) -> float:
    """That the ink spells `text`, whatever its spaces and stops."""
    merging = _merging(loosely=False)
    return math.exp(_likelihood([_merged(look, merging) for look in looks], _labels(text, merging)))


def among(looks: Sequence[Floats], choices: Sequence[str]) -> dict[str, float]:
    """The chance of each choice. What is left over is the chance of none."""
    merging = _merging(loosely=True)
    merged = [_merged(look, merging) for look in looks]
    own = likeliest_path(merged[0])
    scores = [_likelihood(merged, _labels(choice, merging)) for choice in choices]
    none = _likelihood(merged, own) - _AGAINST_NONE[0] - _AGAINST_NONE[1] * len(own)
    chances = np.exp(np.array(scores) - np.logaddexp.reduce([*scores, none]))
    return dict(zip(choices, chances.tolist(), strict=True))


@cache
def _merging(loosely: bool) -> Ints:
    """For each label, the one that it counts as."""
    return np.array([LABELS[(_LOOSELY if loosely else _STRICTLY).get(symbol, symbol)] for symbol in SYMBOLS])


def _merged(look: Floats, merging: Ints) -> Floats:
    return np.log(np.exp(look) @ np.eye(len(SYMBOLS), dtype=np.float32)[merging] + 1e-12)


def _labels(text: str, merging: Ints) -> Ints:
    labels = merging[encode(text) or [SPACE]]
    return labels[labels != BLANK]


def _likelihood(looks: Sequence[Floats], labels: Ints) -> float:
    return float(np.mean([max(log_likelihood(look, labels), _IMPOSSIBLE) for look in looks]))
