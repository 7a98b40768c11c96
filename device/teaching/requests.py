"""The lessons that the web page asks for. Each runs in the reading process, and gives plain values back."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from rapidfuzz import fuzz

from ...core.errors import InputError
from ...core.learn.training_lines import LineCropper, Material, rare, words_in
from ...core.runtime.arrays import Grey
from ..inputs.pictures import page_loaders
from ..settings import Settings
from ..store.hands.lessons import undo_source
from .course import Outcome, teach
from .files import TeachingInput, lesson_from, on_sheet

_SHEET_PAGES = 2


def teach_from_sheet(settings: Settings, hand: str, file: Path, name: str) -> dict[str, Any]:
    """A file may hold both pages of the sheet. It is refused only if neither can be learnt from."""
    cropper, found, failures = LineCropper(settings.options), [], []
    for load in page_loaders(file, name)[:_SHEET_PAGES]:
        try:
            found.append(on_sheet(load(), cropper))
        except InputError as error:
            failures.append(error)
    if not found:
        raise failures[0]
    outcome = teach(settings, hand, lesson_from(found))
    assert outcome.stored.addition
    faults = [sample for each in found for sample in each.samples if sample.verdict != "good"]
    rows = [row for each in found for row in each.rows]
    answer = outcome.stored.addition.hand.as_json() | {
        "learnt": outcome.stored.addition.new,
        "skipped": [{"letter": each.letter, "box": each.box, "reason": each.verdict} for each in faults],
    }
    return answer | {"lesson": _described(outcome, hand, rows)} if rows else answer


def teach_from_correction(
    settings: Settings,
    hand: str,
    source: str,
    picture: Callable[[], Grey],
    before: str,
    after: str,
    undone: str = "",
) -> dict[str, Any] | None:
    """Learn how a page's text was changed, in place of what its earlier corrections taught.

    `undone` is the text at a lesson that was taken back. Only what has changed since then is learnt.
    """
    read = {*words_in(before), *words_in(undone)}
    if undone:
        old_lines = [*undone.splitlines(), *before.splitlines()]
        before = "\n".join(max(old_lines, key=partial(fuzz.ratio, line)) for line in after.splitlines())
    words = rare(word for word in words_in(after) if word not in read)
    material = LineCropper(settings.options).corrected(picture(), before, after) if hand else Material()
    if not (words or material.lines or material.glyphs or material.misfits):
        undo_source(settings.state, source)
        return None
    lesson = replace(lesson_from([TeachingInput(rows=[material])]), words=words, source=source)
    return _described(teach(settings, hand, lesson, material.witnesses), hand, [material])


def _described(outcome: Outcome, hand: str, rows: list[Material]) -> dict[str, Any]:
    return {
        "id": outcome.stored.lesson,
        "hand": hand,
        "lines": outcome.learnt,
        "samples": outcome.stored.addition.new if outcome.stored.addition else 0,
        "words": outcome.stored.words,
        "refused": outcome.refused,
        "misfits": [label for row in rows for label in row.misfits],
    }
