"""What a person typed for a field, as an answer or a correction, in the form of a value that was read."""

import re
import unicodedata
from dataclasses import replace

from ..page import Field, Page
from ..text.alphabet import LETTERS, without_marks
from ..text.dates import as_date
from ..text.scoring import fold
from .form import FormField
from .marking import mark
from .typed_numbers import meanings

UNSEEN = re.compile("[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]")  # pasting adds them
_TRUTHS = {"true": True, "نعم": True, "false": False, "لا": False, "": False}
_MARK = re.compile(r"\s*\[(right|wrong|check)\]$")


class BadValue(ValueError):
    """The message says what to type instead. `reason` names it, and `details` fill in a translation."""

    def __init__(self, reason: str, message: str, **details: object) -> None:
        super().__init__(message)
        self.reason, self.details = reason, details


def typed_value(field: FormField, typed: object) -> str | bool | None:
    """Raises `BadValue`."""
    if isinstance(typed, dict | list):
        raise BadValue("one_value", "Give one value.")
    text = "" if typed is None else unicodedata.normalize("NFC", UNSEEN.sub("", str(typed))).strip()
    if field.kind == "tick":
        if text.lower() not in _TRUTHS:
            raise BadValue("tick", "Give true or false.")
        return _TRUTHS[text.lower()]
    if isinstance(typed, bool):
        raise BadValue("not_a_tick", "Only a tick is true or false.")
    if not text or field.kind == "text":
        return text or None
    text = "".join(str(int(each)) if each.isdecimal() else each for each in without_marks(text))
    if field.kind == "number":
        return _number(text, field.length)
    if field.kind == "date":
        if not (date := as_date(text)):
            raise BadValue("date", "Give a date that exists, such as 2024-02-29.")
        return date
    if field.kind == "letter":
        if not re.fullmatch(f"[{LETTERS}]|ل[اأإآ]", text):
            raise BadValue("letter", "Give one Arabic letter.")
        return text
    for choice in field.choices:
        if fold(choice) == fold(text):
            return choice
    choices = ", ".join(field.choices)
    raise BadValue("choice", f"Give one of its choices: {choices}.", choices=choices)


def _number(text: str, length: int | None) -> str:
    numbers = meanings(text)
    if length:
        numbers = [number for number in numbers if number.isdigit() and len(number) == length]
        if not numbers:
            raise BadValue("digits", f"Give {length} digits.", length=length)
    if not numbers:
        raise BadValue("number", "Give a number, such as 42.75.")
    if len(numbers) > 1:
        decimal, whole = numbers[0].rstrip("0").rstrip("."), numbers[1]
        message = f"{text} may mean {whole} or {decimal}. Give one of those."
        raise BadValue("ambiguous", message, whole=whole, decimal=decimal)
    return numbers[0]


def confirmed(field: Field, wanted: FormField, value: str | bool | None) -> Field:
    """`field` with a value that a person gave, and so certain."""
    return replace(field, value=value, confidence=1.0, mark=mark(wanted, value), answer=wanted.answer)


def changed_values(page: Page, text: str) -> dict[int, str]:
    """By the field's place, what an edited copy of the page's text gives where it differs."""
    changed = {}
    for place, (field, line) in enumerate(zip(page.fields, page.lines, strict=False)):
        typed = next(
            (each for each in map(str.strip, text.splitlines()) if each.startswith(f"{field.name}:")),
            line.text,
        )
        if typed.split() != line.text.split():
            changed[place] = _MARK.sub("", typed.removeprefix(f"{field.name}:")).strip()
    return changed
