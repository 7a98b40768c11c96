"""Weigh whole texts against the ink alone. `views` are as in `decode/views.py`."""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from ..decode.align import NEVER, likeliest_path
from ..decode.codec import BLANK, LABELS, SPACE, SYMBOLS, decode, encode
from ..decode.grammars import one_of
from ..decode.views import Labels, merged, pooled, readings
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
_ALWAYS_WEIGHED = 50  # choices; the search misses a badly written one, but weighing a long list is slow


def as_spelt(views: Sequence[Floats]) -> str:
    spellings = {" ".join(decode(likeliest_path(view).tolist()).split()) for view in views}
    return max(sorted(spellings), key=lambda text: chance(views, text))


def chance(views: Sequence[Floats], text: str) -> float:
    """That the ink spells `text`, whatever its spaces and stops."""
    return math.exp(pooled(_merged(views, loosely=False), _labels(text, loosely=False)))


def among(views: Sequence[Floats], choices: Sequence[str]) -> dict[str, float]:
    """The chance of each choice. What is left over is the chance of none."""
    views, spelt = _merged(views, loosely=True), [_labels(choice, loosely=True) for choice in choices]
    found, own = readings(views, one_of(spelt), also=spelt[:_ALWAYS_WEIGHED]), likeliest_path(views[0])
    scores = [found.get(labels, NEVER) for labels in spelt]
    none = pooled(views, own) - _AGAINST_NONE[0] - _AGAINST_NONE[1] * len(own)
    chances = np.exp(np.array(scores) - np.logaddexp.reduce([*scores, none]))
    return dict(zip(choices, chances.tolist(), strict=True))


@cache
def _merging(loosely: bool) -> Ints:
    """For each label, the one that it counts as."""
    return np.array([LABELS[(_LOOSELY if loosely else _STRICTLY).get(symbol, symbol)] for symbol in SYMBOLS])


def _merged(views: Sequence[Floats], loosely: bool) -> list[Floats]:
    return [merged(view, np.eye(len(SYMBOLS), dtype=np.float32)[_merging(loosely)]) for view in views]


def _labels(text: str, loosely: bool) -> Labels:
    return tuple(label for label in _merging(loosely)[encode(text) or [SPACE]].tolist() if label != BLANK)
