"""Labels for training. Persian, Urdu and Pashto are spelt by shape, so that they teach Arabic's letters."""

import re

from ....core.decode.codec import SYMBOLS, encode, writable
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, without_marks
from ....core.text.picture_order import reorder

LANGUAGES = ("arabic", "persian", "urdu", "pashto")  # French and English go with Arabic, as on its pages
# Shapes that Arabic lacks. Export leaves their outputs out.
_FOREIGN = "ژٹڈڑںےټډړږښګڼځڅېۍۀ۴۵۶۔"
TRAINING_SYMBOLS = SYMBOLS + _FOREIGN
TRAINING_LABELS = {symbol: label for label, symbol in enumerate(TRAINING_SYMBOLS)}

_PERSIAN_DIGITS = "۰۱۲۳۴۵۶۷۸۹"
_BY_SHAPE = str.maketrans("یکہھۃۂ۰۱۲۳۷۸۹", "يكههةۀ٠١٢٣٧٨٩")
_LAST_YEH = re.compile(r"ی(?![^\W\dء])")  # it has no dots there
_NON_JOINER = "\u200c"
_NUMBER = re.compile(f"[{_PERSIAN_DIGITS}{ARABIC_DIGITS}{EUROPEAN_DIGITS}]+(?:[٫.,:/][{_PERSIAN_DIGITS}]+)*")
_HAS_LETTERS = re.compile(r"[^\W\d]")


def in_picture_order(text: str, language: str) -> str:
    """The symbols of logical `text`, from the right."""
    if language == "arabic":
        return reorder(writable(text))
    text = " ".join(without_marks(text.replace(_NON_JOINER, " ")).split())
    if language != "persian":  # the others leave no gap between words
        text = _LAST_YEH.sub("ى", text).replace(" ", "")
    # Their sums run from the left.
    seen = _NUMBER.sub(lambda number: number[0][::-1], text) if _HAS_LETTERS.search(text) else text[::-1]
    return _LAST_YEH.sub("ى", seen).translate(_BY_SHAPE)


def can_be_labelled(text: str, language: str) -> bool:
    seen = in_picture_order(text, language)
    return set(seen) <= set(TRAINING_SYMBOLS) and not re.search("[A-Za-z]", seen)


def labels_of(text: str, language: str) -> list[int]:
    if language == "arabic":
        return encode(text)
    return [TRAINING_LABELS[symbol] for symbol in in_picture_order(text, language)]
