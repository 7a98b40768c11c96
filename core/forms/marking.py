"""Mark a worksheet's fields, and set a form's values out as the lines of a page."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..page import Field, Line, Mark, Page, Word
from ..text.scoring import fold, fold_letters
from .form import FormField

SURE = 0.8  # a field with less confidence is doubtful
_SURELY_NOT = 0.05  # with a higher chance that the ink says the answer, nobody is marked wrong


def mark(
    wanted: FormField, value: str | bool | None, confidence: float = 1.0, of_answer: float = 0.0
) -> Mark | None:
    """`of_answer` is the chance that the ink says the answer."""
    if wanted.answer is None:
        return None
    if _comparable(wanted, value) == _comparable(wanted, wanted.answer):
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


def _comparable(wanted: FormField, value: str | bool | None) -> object:
    if not isinstance(value, str):
        return value
    if wanted.kind == "number":
        return float(value) if len(value) < 15 else value
    return fold_letters(value) if wanted.kind == "letter" else fold(value).replace(" ", "").strip(".،")
