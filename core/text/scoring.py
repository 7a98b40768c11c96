"""Character and word error rates, and the folding that comes before them."""

import re
from collections.abc import Iterable

from .alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, without_marks

_DIGITS = str.maketrans(ARABIC_DIGITS, EUROPEAN_DIGITS)
_ONE_CLASS = str.maketrans("أإآى", "اااي")
_SPACED_PUNCTUATION = re.compile(r" ?([^\w\s\ufffd]) ?")


def fold(text: str) -> str:
    """Drop the differences that scoring does not count. Hamza and dots do count."""
    text = " ".join(without_marks(text).translate(_DIGITS).split())
    return _SPACED_PUNCTUATION.sub(r"\1", text)


def fold_letters(text: str) -> str:
    """Fold single letters: no spaces, one class for the alefs and one for ي and ى."""
    return fold(text).translate(_ONE_CLASS).replace(" ", "")


def words_of(text: str) -> list[str]:
    """The folded words and numbers of `text`, without its punctuation."""
    return re.findall(r"[\w\ufffd]+", fold(text))


def error_rate(pairs: Iterable[tuple[str, str]] | Iterable[tuple[list[str], list[str]]]) -> float:
    """Total edit distance over total reference length, for (reference, reading) pairs."""
    from rapidfuzz.distance import Levenshtein  # a scan needs `fold` alone, and this takes 2 MB

    edits = length = 0
    for reference, reading in pairs:
        edits += Levenshtein.distance(reference, reading)
        length += len(reference)
    return edits / max(length, 1)


def character_error_rate(pairs: Iterable[tuple[str, str]]) -> float:
    return error_rate([(fold(reference), fold(reading)) for reference, reading in pairs])


def word_error_rate(pairs: Iterable[tuple[str, str]]) -> float:
    return error_rate([(words_of(reference), words_of(reading)) for reference, reading in pairs])
