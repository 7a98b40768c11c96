"""Text to the line model's labels and back. Label 0 is CTC's blank."""

import re
from collections.abc import Sequence

from ..text.alphabet import (
    ARABIC_DIGITS,
    BORROWED_LETTERS,
    EUROPEAN_DIGITS,
    LATIN_LETTERS,
    LETTERS,
    PUNCTUATION,
    SIGNS,
    UNREADABLE,
    without_marks,
)
from ..text.picture_order import logical_order, reorder

# New symbols go at the end, so that a model with an earlier alphabet still reads.
SYMBOLS = "\0 " + LETTERS + ARABIC_DIGITS + EUROPEAN_DIGITS + PUNCTUATION + UNREADABLE + LATIN_LETTERS + SIGNS
SYMBOLS += BORROWED_LETTERS
LABELS = {symbol: label for label, symbol in enumerate(SYMBOLS)}
BLANK, SPACE = 0, 1

_LOOK_ALIKES = str.maketrans("“”‘’–—ٱیک", "\"\"''--ايك")
_ARABIC_STOPS = str.maketrans(",;?", "،؛؟")
# Arabic is often typed with the Latin comma, where the page has the Arabic one.
_STOP_AFTER_ARABIC = re.compile("[ء-ي][^\\w]*[,;?]")
_UNWRITABLE = re.compile(f"[^{re.escape(SYMBOLS[1:])}]")


def writable(text: str) -> str:
    """`text` as the model would write it: no marks, and U+FFFD for all that is not in its alphabet."""
    text = " ".join(without_marks(text).translate(_LOOK_ALIKES).split())
    text = _STOP_AFTER_ARABIC.sub(lambda match: match[0].translate(_ARABIC_STOPS), text)
    return _UNWRITABLE.sub(UNREADABLE, text)


def encode(text: str, known: int = len(SYMBOLS)) -> list[int]:
    """The labels of logical `text`, in picture order, for a model that knows that many symbols."""
    return [LABELS[symbol if LABELS[symbol] < known else UNREADABLE] for symbol in reorder(writable(text))]


def decode(labels: Sequence[int]) -> str:
    """The logical text of labels that are in picture order."""
    return logical_order("".join(SYMBOLS[label] for label in labels))[0]
