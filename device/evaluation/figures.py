"""From (true text, reading) pairs to rates, a table by letter and a count of each confusion."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any, TypeAlias

from rapidfuzz.distance import Levenshtein

from ...core.text.alphabet import UNREADABLE
from ...core.text.scoring import character_error_rate, fold, fold_letters, word_error_rate

NOTHING = ""  # what a dropped letter was read as, and what an invented one stood for

Confusions: TypeAlias = Counter[tuple[str, str]]


def score_letters(pairs: Sequence[tuple[str, str]]) -> tuple[dict[str, Any], Confusions]:
    """Maghrabi's three rates. A letter that was read as nothing, or as U+FFFD, is rejected."""
    confusions = Counter((fold_letters(true), fold_letters(read) or UNREADABLE) for true, read in pairs)
    right = sum(count for (true, read), count in confusions.items() if true == read)
    rejected = sum(count for (true, read), count in confusions.items() if true != read == UNREADABLE)
    rates = {
        "recognition_rate": right / len(pairs),
        "rejection_rate": rejected / len(pairs),
        "error_rate": (len(pairs) - right - rejected) / len(pairs),
    }
    return rates, confusions


def score_text(pairs: Sequence[tuple[str, str]]) -> tuple[dict[str, Any], Confusions]:
    """The character and word error rates, and how often each character was read as each other."""
    confusions = Counter(pair for true, read in pairs for pair in _aligned(fold(true), fold(read)))
    return {"cer": character_error_rate(pairs), "wer": word_error_rate(pairs)}, confusions


def by_letter(confusions: Confusions) -> list[dict[str, Any]]:
    """For each letter of the true texts: how often it came, was right, and was read as each other."""
    readings: dict[str, Counter[str]] = {}
    for (true, read), count in sorted(confusions.items()):
        if true != NOTHING:
            readings.setdefault(true, Counter())[read] = count
    return [
        {
            "letter": letter,
            "count": counts.total(),
            "right": counts[letter],
            "read_as": {read: count for read, count in counts.most_common() if read != letter},
        }
        for letter, counts in readings.items()
    ]


def _aligned(true: str, read: str) -> Iterator[tuple[str, str]]:
    for step in Levenshtein.opcodes(true, read):
        before, after = true[step.src_start : step.src_end], read[step.dest_start : step.dest_end]
        yield from zip(before or [NOTHING] * len(after), after or [NOTHING] * len(before), strict=True)
