"""Text to the line model's labels and back. Label 0 is CTC's blank."""

import re

from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LETTERS, PUNCTUATION, UNREADABLE, without_marks
from ..text.order import logical_order, reorder

SYMBOLS = "\0 " + LETTERS + ARABIC_DIGITS + EUROPEAN_DIGITS + PUNCTUATION + UNREADABLE
LABELS = {symbol: label for label, symbol in enumerate(SYMBOLS)}
BLANK, SPACE = 0, 1

_LOOK_ALIKES = str.maketrans(",;?٪“”–—ٱیک", '،؛؟%""--ايك')


def writable(text: str) -> str:
    """`text` as the model would write it: no marks, and U+FFFD for all that is not in its alphabet."""
    text = " ".join(without_marks(text).translate(_LOOK_ALIKES).split())
    return re.sub(f"[^{re.escape(SYMBOLS[1:])}]", UNREADABLE, text)


def encode(text: str) -> list[int]:
    """The labels of logical `text`, in picture order."""
    return [LABELS[symbol] for symbol in reorder(writable(text))]


def decode(labels: list[int]) -> str:
    return logical_order("".join(SYMBOLS[label] for label in labels))[0]
