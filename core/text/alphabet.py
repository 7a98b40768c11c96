"""The characters that the readers can write, and how Arabic letters join."""

import re
import unicodedata
from typing import Literal

Form = Literal["isolated", "initial", "medial", "final"]

LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي"
BORROWED_LETTERS = "پچڤگ"  # for the sounds of foreign names and of dialects
SAME_BODY = ("بتثنيئ", "جحخ", "دذ", "رز", "سش", "صض", "طظ", "عغ", "فق", "هة")  # apart from their marks
ARABIC_DIGITS = "٠١٢٣٤٥٦٧٨٩"
EUROPEAN_DIGITS = "0123456789"
PUNCTUATION = '.،:؛؟!-/%"«»()[]'
LATIN_LETTERS = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZàâçéèêëîïôùûüœÀÇÉÈ"
SIGNS = "٪٫٬,;?@+=*#&_'$€£°×<>÷•✓"
UNREADABLE = "\ufffd"
TATWEEL = "\u0640"  # the joining stroke, by itself

_ARABIC, _LATIN = re.compile("[\u0600-\u06ff]"), re.compile("[A-Za-zÀ-ÖØ-öø-œ]")
_LATIN_OR_DIGIT = re.compile(f"[0-9]|{_LATIN.pattern}")
_JOINS_BEFORE = frozenset(LETTERS + BORROWED_LETTERS) - {"ء"}
_JOINS_AFTER = _JOINS_BEFORE - set("آأؤإاةدذرزوى")
_PASSED_OVER = re.compile(
    "[\u0610-\u061a\u064b-\u065f\u0670\u06d6-\u06ed"  # vowel and Quranic marks
    "\u0640"  # tatweel
    "\u061c\u200b-\u200f\u202a-\u202e\u2066-\u2069]"  # direction marks and joiners
)


def without_marks(text: str) -> str:
    """`text` in NFC, with no vowel marks, tatweel or direction marks."""
    return _PASSED_OVER.sub("", unicodedata.normalize("NFC", text))


def is_right_to_left(text: str) -> bool:
    """False only for a line with Latin letters or European digits, and nothing Arabic."""
    return bool(_ARABIC.search(text)) or not _LATIN_OR_DIGIT.search(text)


def is_latin(text: str) -> bool:
    """Whether most of its letters are Latin."""
    return len(_LATIN.findall(text)) > len(_ARABIC.findall(text))


def joins(before: str, after: str) -> bool:
    """Whether the pen runs on from the character `before` into the character `after`."""
    return before in _JOINS_AFTER and after in _JOINS_BEFORE


def forms(text: str) -> list[Form]:
    """The positional form that each character of `text` takes."""
    links = [False, *map(joins, text, text[1:]), False]
    return [form_between(links[place], links[place + 1]) for place in range(len(text))]


def form_between(joined_before: bool, joined_after: bool) -> Form:
    """The positional form of a letter, from whether it joins on each side."""
    if joined_before:
        return "medial" if joined_after else "final"
    return "initial" if joined_after else "isolated"
