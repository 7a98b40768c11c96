"""The words of a text, and their spellings as the line model's labels."""

import re
import unicodedata
from functools import cache

import numpy as np

from ..decode.codec import BLANK, LABELS, SYMBOLS, decode, encode, writable
from ..decode.views import Labels, merged
from ..runtime.arrays import Floats
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, UNREADABLE, without_marks

_ONE_SET_OF_DIGITS = str.maketrans(ARABIC_DIGITS, EUROPEAN_DIGITS)
_LETTER_OR_MARK = "(?:[^\\W_]|[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed\u200c\u200d])"
_WORD = re.compile(rf"{_LETTER_OR_MARK}+(?:(?<=\d)[./:,٫٬-]\d+)*")
_PRESENTATION_FORMS = re.compile("[\ufb50-\ufdff\ufe70-\ufefc]+")  # text copied from a PDF often has them


def words_in(text: str) -> list[str]:
    """Each keeps its vowel marks. Punctuation is not marked, and is left out."""
    text = _PRESENTATION_FORMS.sub(lambda forms: unicodedata.normalize("NFKC", forms[0]), text)
    words = _WORD.findall(unicodedata.normalize("NFC", text))
    return [word for word in words if without_marks(word)]


def spelling_of(text: str) -> str:
    """What is compared: letters and digits, without marks, spaces or punctuation."""
    return "".join(filter(_is_spelt, writable(text))).translate(_ONE_SET_OF_DIGITS)


def labels_of(spelling: str) -> Labels:
    return tuple(encode(spelling))


def spelt_by(labels: Labels) -> str:
    return decode(labels)


def letters_only(log_chances: Floats) -> Floats:
    """Spaces and punctuation count as CTC's blank, and both sets of digits as one."""
    return merged(log_chances, _counts_as())


def _is_spelt(symbol: str) -> bool:
    return symbol.isalnum() or symbol == UNREADABLE


@cache
def _counts_as() -> Floats:
    labels = [LABELS[each.translate(_ONE_SET_OF_DIGITS)] if _is_spelt(each) else BLANK for each in SYMBOLS]
    return np.eye(len(SYMBOLS), dtype=np.float32)[labels]
