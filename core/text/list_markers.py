"""The bullet, number or letter that opens an item of a list."""

import re
from typing import Literal, NamedTuple

_ABJAD = "ابجدهوزحطي"  # the old order of the alphabet, in which lists are lettered
_LABEL = rf"(?P<label>\d{{1,2}}|[أ{_ABJAD}a-j])"
# An initial, a decimal, a date and a sum all start much as an item does.
_NO_NUMBER_AFTER = r"(?![\d-])(?! \d+\b ?[-+×÷=])"
MARKER = re.compile(
    rf"(?:(?P<bullet>[-•*])|(?P<open>\()? ?{_LABEL} ?(?P<close>[-)]|(?<=\d)\.)){_NO_NUMBER_AFTER}\s*"
)


class Marker(NamedTuple):
    """`pattern` is the marker with `%` for its number. It takes up `length` characters."""

    counting: Literal["bullet", "decimal", "abjad", "latin"]
    number: int
    pattern: str
    length: int


def marker_of(text: str) -> Marker | None:
    if not (found := MARKER.match(text)) or found.end() == len(text):
        return None
    if found["bullet"]:
        return Marker("bullet", 0, found["bullet"], found.end())
    label, pattern = found["label"].replace("أ", "ا"), f"{found['open'] or ''}%{found['close']}"
    if label.isdigit():
        return Marker("decimal", int(label), pattern, found.end())
    if label.isascii():
        return Marker("latin", ord(label) - ord("a") + 1, pattern, found.end())
    return Marker("abjad", _ABJAD.index(label) + 1, pattern, found.end())
