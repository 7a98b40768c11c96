"""The likely readings of ink that is known to hold digits, and the numbers and dates among them."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from ..lines.align import log_likelihood
from ..lines.codec import BLANK, LABELS, SYMBOLS
from ..runtime.arrays import Floats
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ..text.dates import as_date

# What a reading is made of: digits, a date's separator, a decimal sign and a space.
_SIGNS = "\0" + EUROPEAN_DIGITS + "/. "
_OTHER_SPELLINGS = {"/": "/-", ".": "٫,،", " ": " ٬'"}
# For each set of digits, what the model may have called each one if it took the ink for something else.
_LOOK_ALIKES = {
    ARABIC_DIGITS: (".", "1الI!أإ", "ce", "", "عE", "0هoO", "7", "Vv", "A", "9و"),
    EUROPEAN_DIGITS: ("٥هoO", "١الI", "Zz", "", "", "Ss", "bG", "٦", "B", "٩gq"),
}
_LOOK_ALIKE, _STRAY = 0.2, 0.01  # the weight of such a name, and of any other as a mark to pass over
# Prefixes kept in the search; readings kept at its end; the least chance that is tried.
_BEAM, _KEPT, _FAINTEST = 14, 6, 1.5e-3
_OTHER_SET = -14.0  # the log chance of all readings together, under which the ink is not in these digits
_OUTDONE = 5e-4  # of the best prefix's chance


def readings(
    looks: Sequence[Floats], digits: str, is_wanted: Callable[[str], object], also: str = ""
) -> dict[str, float]:
    """The wanted readings in one set of `digits`, from left to right and in 0-9, each with its likelihood.

    `looks` are the line model's log chances for the same ink. `also` is a reading to weigh in any case.
    """
    merged = [np.exp(look[::-1]) @ _merging(digits) + 1e-12 for look in looks]
    if max(np.log(chances.sum(axis=1)).sum() for chances in merged) < _OTHER_SET:
        return {}
    found = {text for chances in merged[:2] for text in list(filter(is_wanted, _search(chances)))[:_KEPT]}
    found |= set(filter(is_wanted, [also]))
    logs = [np.log(chances) for chances in merged]
    return {
        text: math.exp(
            np.mean([log_likelihood(log, np.array([*map(_SIGNS.index, text)], int)) for log in logs])
        )
        for text in sorted(found)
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
    """(symbols, signs): how much each of the model's symbols counts for each sign."""
    weights = np.zeros((len(SYMBOLS), len(_SIGNS)), np.float32)
    weights[:, BLANK] = _STRAY
    weights[BLANK, BLANK] = 1
    for value, (digit, look_alikes) in enumerate(zip(digits, _LOOK_ALIKES[digits], strict=True), 1):
        weights[[LABELS[symbol] for symbol in look_alikes], value] = _LOOK_ALIKE
        weights[LABELS[digit], value] = 1
    for sign, spellings in _OTHER_SPELLINGS.items():
        weights[[LABELS[symbol] for symbol in spellings], _SIGNS.index(sign)] = 1
    weights[LABELS["."], _SIGNS.index(".")] = 1 if digits == EUROPEAN_DIGITS else _LOOK_ALIKE
    return weights


def _search(chances: Floats) -> list[str]:
    """CTC prefix beam search with no language model. Each prefix has its chance in a blank and in a sign."""
    beam = {"": (1.0, 0.0)}
    for frame in chances.tolist():
        likely = [
            (sign, chance) for sign, chance in zip(_SIGNS[1:], frame[1:], strict=True) if chance > _FAINTEST
        ]
        if not likely:  # most frames, and they change no ranking
            beam = {text: (sum(both) * frame[BLANK], 0.0) for text, both in beam.items()}
            continue
        offers: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
        for text, (in_blank, in_sign) in beam.items():
            offers[text][0] += (in_blank + in_sign) * frame[BLANK]
            for sign, chance in likely:
                repeats = text.endswith(sign)
                offers[text][1] += in_sign * chance * repeats
                offers[text + sign][1] += (in_blank + in_sign * (not repeats)) * chance
        best = sorted(offers.items(), key=lambda offer: -sum(offer[1]))[:_BEAM]
        beam = {text: (one, other) for text, (one, other) in best if one + other > _OUTDONE * sum(best[0][1])}
    return list(beam)
