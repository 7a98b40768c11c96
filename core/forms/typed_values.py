"""What a person typed for a field, as an answer or a correction, in the form of a value that was read."""

import re
import unicodedata
from dataclasses import replace

from ..page import Page
from ..text.alphabet import LETTERS, without_marks
from ..text.dates import as_date
from ..text.scoring import fold
from .form import FormField
from .marking import mark, with_fields

_MARK = re.compile(r"\s*\[(right|wrong|check)\]$")


def typed_value(field: FormField, typed: object) -> str | bool | None:
    """Raises a ValueError that says what to type instead."""
    if isinstance(typed, dict | list):
        raise ValueError("Give one value.")
    text = "" if typed is None else unicodedata.normalize("NFC", str(typed)).strip()
    if field.kind == "tick":
        if text.lower() not in ("true", "false", ""):
            raise ValueError("Give true or false.")
        return text.lower() == "true"
    if isinstance(typed, bool):
        raise ValueError("Only a tick is true or false.")
    if not text or field.kind == "text":
        return text or None
    text = "".join(str(int(each)) if each.isdecimal() else each for each in without_marks(text))
    if field.kind == "number":
        number = re.sub("[٫,]", ".", re.sub("[ ٬]", "", text))
        if not re.fullmatch(f"[0-9]{{{field.length}}}" if field.length else r"[0-9]+(\.[0-9]+)?", number):
            raise ValueError(
                f"Give {field.length} digits." if field.length else "Give a number, such as 42.75."
            )
        return number
    if field.kind == "date":
        if not (date := as_date(text)):
            raise ValueError("Give a date that exists, such as 2024-02-29.")
        return date
    if field.kind == "letter":
        if not re.fullmatch(f"[{LETTERS}]|ل[اأإآ]", text):
            raise ValueError("Give one Arabic letter.")
        return text
    for choice in field.choices:
        if fold(choice) == fold(text):
            return choice
    raise ValueError(f"Give one of its choices: {', '.join(field.choices)}.")


def with_value(page: Page, place: int, wanted: FormField, value: str | bool | None) -> Page:
    """`page` with one field corrected or confirmed, and so certain."""
    fields = list(page.fields)
    fields[place] = replace(fields[place], value=value, confidence=1.0, mark=mark(wanted, value))
    return with_fields(page, fields)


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
