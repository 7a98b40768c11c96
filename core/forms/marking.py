"""Mark a worksheet's fields, and set a form's values out as the lines of a page."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from functools import lru_cache

from ..page import Field, Line, Mark, Page, Word
from ..text.scoring import fold, fold_letters
from .form import FormField, Kind
from .typed_numbers import as_thousands

SURE = 0.8  # a field with less confidence is doubtful
_SURELY_NOT = 0.05  # with a higher chance that the ink says the answer, nobody is marked wrong


def mark(
    wanted: FormField, value: str | bool | None, confidence: float = 1.0, of_answer: float = 0.0
) -> Mark | None:
    """`of_answer` is the chance that the ink says the answer."""
    if wanted.answer is None:
        return None
    answer = _comparable(wanted.kind, wanted.answer)
    if wanted.kind == "number" and confidence < 1 and isinstance(value, str) and value != wanted.answer:
        whole = as_thousands(value)
        if whole and answer in (Decimal(whole), Decimal(value)):
            return "check"  # Only a person can tell whether 16.000 is sixteen or sixteen thousand.
    if _comparable(wanted.kind, value) == answer:
        return "right" if confidence >= SURE else "check"
    return "wrong" if of_answer < _SURELY_NOT and confidence >= SURE else "check"


def tally(fields: Sequence[Field]) -> dict[str, int]:
    """How many are `right`, `wrong` and to `check`, and `out_of` how many. Empty if there are no answers."""
    counts = Counter(field.mark for field in fields if field.mark)
    marks: tuple[Mark, ...] = "right", "wrong", "check"
    return {each: counts[each] for each in marks} | {"out_of": counts.total()} if counts else {}


def with_fields(page: Page, fields: Sequence[Field]) -> Page:
    """One line for each field, such as `المدينة: تونس [right]`, and on a worksheet one for the marks."""
    lines = []
    for field in fields:
        words = [(word, 1.0) for word in f"{field.name}:".split()]
        words += [(word, field.confidence) for word in as_text(field.value).split()]
        words += [(f"[{field.mark}]", 1.0)] if field.mark else []
        lines.append(Line(tuple(Word(*word, field.box, field.upright_box) for word in words)))
    if marks := tally(fields):
        last = fields[-1]
        texts = "marks:", f"{marks['right']}/{marks['out_of']}", *["[check]"] * bool(marks["check"])
        lines.append(Line(tuple(Word(text, 1.0, last.box, last.upright_box) for text in texts)))
    return replace(page, lines=tuple(lines), fields=tuple(fields))


def as_text(value: str | bool | None) -> str:
    """A field's value as it is shown: `true` or `false` for a tick, and nothing for an empty field."""
    return str(value).lower() if isinstance(value, bool) else value or ""


@lru_cache(maxsize=4096)  # A class gives the same few answers over and over.
def _comparable(kind: Kind, value: str | bool | None) -> object:
    if not isinstance(value, str):
        return value
    text = fold_letters(value) if kind == "letter" else fold(value).replace(" ", "").strip(".،")
    return Decimal(text) if kind == "number" and re.fullmatch(r"[0-9]+(\.[0-9]+)?", text) else text
