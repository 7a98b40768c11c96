"""The likely readings of ink that is known to hold digits, and the numbers and dates among them."""

import math
import re
from collections.abc import Sequence
from functools import cache

import numpy as np

from ..decode.codec import BLANK, LABELS, SYMBOLS
from ..decode.views import merged
from ..decode.views import readings as pooled_readings
from ..runtime.arrays import Floats, Ints
from ..text.alphabet import EUROPEAN_DIGITS
from ..text.dates import as_date
from ..text.numbers import LOOK_ALIKES

_OTHER_SPELLINGS = {"/": "/-", ".": "٫,،", " ": " ٬'"}
_LOOK_ALIKE, _STRAY = 0.2, 0.01  # the weight of such a name, and of any other as a mark to pass over
_OTHER_SET = -14.0  # the log chance of all readings together, under which the ink is not in these digits


def readings(views: Sequence[Floats], digits: str, grammar: Ints, also: str = "") -> dict[str, float]:
    """The readings in one set of `digits`, from left to right and in 0-9, each with its likelihood.

    `also` is a reading to weigh in any case.
    """
    views = [merged(view, _merging(digits)) for view in views]
    if max(np.log(np.exp(view).sum(axis=1)).sum() for view in views) < _OTHER_SET:
        return {}
    found = pooled_readings(views, grammar, [tuple(LABELS[sign] for sign in reversed(also))] if also else [])
    return {
        "".join(SYMBOLS[label] for label in labels[::-1]): math.exp(score) for labels, score in found.items()
    }


def as_number(reading: str, length: int | None) -> str | None:
    """A decimal sign counts before the last one or two digits. Other signs only group them."""
    digits = re.sub("[^0-9]", "", reading)
    if not digits or len(digits) != (length or len(digits)):
        return None
    decimals = None if length else re.search(r"[0-9] ?\. ?([0-9]{1,2}) *$", reading)
    return f"{digits[: -len(decimals[1])]}.{decimals[1]}" if decimals else digits


def as_written_date(reading: str) -> str | None:
    """Gaps part a date only if nothing else does, as on a form that has printed the strokes."""
    parts = re.findall("[0-9]+", reading.replace(" ", ""))
    return as_date(" ".join(parts if len(parts) == 3 else re.findall("[0-9]+", reading)))


@cache
def _merging(digits: str) -> Floats:
    """How much each of the model's symbols counts for each digit and sign of a number."""
    weights = np.zeros((len(SYMBOLS), len(SYMBOLS)), np.float32)
    weights[:, BLANK] = _STRAY
    weights[BLANK, BLANK] = 1
    for digit, plain, look_alikes in zip(digits, EUROPEAN_DIGITS, LOOK_ALIKES[digits], strict=True):
        weights[[LABELS[symbol] for symbol in look_alikes], LABELS[plain]] = _LOOK_ALIKE
        weights[LABELS[digit], LABELS[plain]] = 1
    for sign, spellings in _OTHER_SPELLINGS.items():
        weights[[LABELS[symbol] for symbol in spellings], LABELS[sign]] = 1
    weights[LABELS["."], LABELS["."]] = 1 if digits == EUROPEAN_DIGITS else _LOOK_ALIKE
    return weights
