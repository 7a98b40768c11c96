"""A user's own words, such as names and terms, for the language model to favour."""

import re
import unicodedata
from pathlib import Path

from ...core.errors import InputError
from ...core.text.alphabet import LETTERS, without_marks
from .typed import read_typed

_PERSIAN_KEYBOARD = str.maketrans("یک", "يك")
_WORD = re.compile(f"[{LETTERS}]+")


def read_word_list(path: Path) -> list[str]:
    """Every Arabic word in the file, once. Whatever stands between the words does not matter."""
    # NFKC undoes the presentation forms that text copied from a PDF comes in.
    text = without_marks(unicodedata.normalize("NFKC", read_typed(path))).translate(_PERSIAN_KEYBOARD)
    words = list(dict.fromkeys(_WORD.findall(text)))
    if not words:
        raise InputError(f"{path}: The word list holds no Arabic word. Save it as UTF-8, one word a line.")
    return words
