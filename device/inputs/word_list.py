"""A user's own words, such as names and terms, for the language model to favour."""

import re
import unicodedata
from pathlib import Path

from ...core.errors import InputError
from ...core.text.alphabet import LATIN_LETTERS, LETTERS, without_marks
from ..runtime.text_file import read_typed

_PERSIAN_KEYBOARD = str.maketrans("یک", "يك")
_WORD = re.compile(f"[{LETTERS}]+|[{LATIN_LETTERS}]+")


def read_word_list(path: Path) -> list[str]:
    """The file's Arabic words. Latin ones are left out, since a table's headings would be among them."""
    words = [word for word in words_typed(read_typed(path)) if word[0] in LETTERS]
    if not words:
        raise InputError(f"{path}: The word list holds no Arabic word. Save it as UTF-8, one word a line.")
    return words


def words_typed(text: str) -> list[str]:
    """Every Arabic or Latin word in `text`, once. Whatever stands between the words does not matter."""
    # NFKC undoes the presentation forms that text copied from a PDF comes in.
    text = without_marks(unicodedata.normalize("NFKC", text)).translate(_PERSIAN_KEYBOARD)
    return list(dict.fromkeys(_WORD.findall(text)))
