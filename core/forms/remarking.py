"""A page that was read earlier, under the names and answers that its form has today."""

from collections.abc import Sequence
from dataclasses import replace

from ..page import Field
from .form import FormField
from .marking import mark


def pair_fields(read: Sequence[Field], wanted: Sequence[FormField]) -> list[tuple[int, FormField]]:
    """Each of the form's fields that the page has a value for, with that value's place in `read`."""
    places = {field.id or field.name: place for place, field in enumerate(read)}
    orphans = set(places.values()) - {places.get(field.key) for field in wanted}
    pairs = []
    for place, field in enumerate(wanted):
        if field.key in places:
            pairs.append((places[field.key], field))
        elif not field.id and len(read) == len(wanted) and place in orphans:
            pairs.append((place, field))  # It was renamed in a file that gives no ids.
    return pairs


def remarked(field: Field, wanted: FormField) -> Field:
    """`field` as `wanted` names and marks it."""
    if isinstance(field.value, bool) != (wanted.kind == "tick"):  # It was read as another kind.
        field = replace(field, value=False if wanted.kind == "tick" else None, confidence=0.0, answer=None)
    elif field.answer == wanted.answer and bool(field.mark) == (wanted.answer is not None):
        is_same = (field.name, field.id) == (wanted.name, wanted.id)
        return field if is_same else replace(field, name=wanted.name, id=wanted.id)
    # The ink is not read again, so whatever doubt is left may be doubt in the new answer's favour.
    of_answer = 1 - field.confidence
    if field.mark in ("wrong", "check") and field.answer is None:  # An older release kept no answer.
        of_answer = float(field.mark == "check")
    marked = mark(wanted, field.value, field.confidence, of_answer)
    return replace(field, name=wanted.name, id=wanted.id, mark=marked, answer=wanted.answer)


def unmarked(field: Field) -> Field:
    """With nothing from which the answer could be guessed."""
    return replace(field, mark=None, answer=None)
