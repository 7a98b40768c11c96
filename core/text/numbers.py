"""A number keeps to one set of digits, and to that set's signs."""

import re

from .alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS

# For each set of digits, what the model may have called each one if it took the ink for something else.
LOOK_ALIKES = {
    ARABIC_DIGITS: (".", "1الI!أإ", "ce", "", "عE", "0هoO", "7", "Vv", "A", "9و"),
    EUROPEAN_DIGITS: ("٥هoO", "١الI", "Zz", "", "", "Ss", "bG", "٦", "B", "٩gq"),
}
_DIGIT = "[0-9٠-٩]"
_NUMBER = re.compile(f"[%٪]?{_DIGIT}(?:[-/:.,٫٬]?{_DIGIT})*[%٪]?")
_TO_ARABIC = str.maketrans(EUROPEAN_DIGITS + ",%", ARABIC_DIGITS + "٫٪")
_TO_EUROPEAN = str.maketrans(ARABIC_DIGITS + "٫٬٪", EUROPEAN_DIGITS + ",,%")


def with_one_set_of_digits(text: str) -> str:
    """Each number in the set that most of its digits have. It works in picture order too."""

    def unified(number: re.Match[str]) -> str:
        arabic, european = (sum(map(number[0].count, digits)) for digits in (ARABIC_DIGITS, EUROPEAN_DIGITS))
        return number[0].translate(_TO_ARABIC if arabic >= european else _TO_EUROPEAN)

    return _NUMBER.sub(unified, text)
