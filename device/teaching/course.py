"""Give a stored hand a lesson, and keep it in step with the line model that is in use."""

import zlib
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace

from ...core.errors import OutputError
from ...core.learn.label_matching import TaughtLine
from ...core.learn.learning import Check, Learner
from ...core.letters.hand import Hand
from ...core.lines.model import line_model_path
from ..runtime.console import say
from ..settings import Settings
from ..store.hands import known_name, load_hand
from ..store.hands.lessons import (
    MOST_LINES,
    FittedLayers,
    Lesson,
    Stored,
    as_stored,
    best_fit,
    store_fit,
    store_lesson,
    stored_lines,
)


@dataclass(frozen=True)
class Outcome:
    """Of a lesson's lines, those `learnt`, those `refused` by the check, and those `known` already."""

    stored: Stored
    learnt: int = 0
    refused: int = 0
    known: int = 0
    check: Check = Check()


def whole_hand(settings: Settings, name: str) -> Hand:
    """Its single letters, and the line model's last layers as its lines have taught them."""
    name = known_name(settings.state, name)
    return replace(load_hand(settings.state, name), layers=_caught_up(settings, name).layers)


def teach(settings: Settings, name: str, lesson: Lesson, witnesses: Sequence[TaughtLine] = ()) -> Outcome:
    """Lines that fail the check are not stored; the lesson's letters and words are."""
    if not lesson.lines:
        return Outcome(store_lesson(settings.state, name, lesson))
    fit = _caught_up(settings, name, without=lesson.source)
    old = stored_lines(settings.state, name, fit.lessons)
    held = {(line.text, line.ink.tobytes()) for line in old}
    new = [line for line in lesson.lines[-MOST_LINES:] if (line.text, line.ink.tobytes()) not in held]
    known = min(len(lesson.lines), MOST_LINES) - len(new)
    if not new:
        return Outcome(store_lesson(settings.state, name, replace(lesson, lines=())), known=known)
    learner = Learner(settings.options)
    if lesson.source:
        learnt = learner.learn_corrections(fit.layers, new, old, witnesses)
    else:
        learnt = learner.learn(fit.layers, new, old)
    if learnt.layers is None:
        stored = store_lesson(settings.state, name, replace(lesson, lines=()))
        return Outcome(stored, 0, len(new), known, learnt.check)
    stored = store_lesson(
        settings.state, name, replace(lesson, lines=new), replace(fit, layers=learnt.layers)
    )
    return Outcome(stored, len(new), 0, known, learnt.check)


def _caught_up(settings: Settings, name: str, without: str | None = None) -> FittedLayers:
    model = zlib.crc32(line_model_path(settings.options.models).read_bytes())
    fit, lacking = best_fit(settings.state, name, model, without)
    if not lacking:
        return fit
    new, old = (stored_lines(settings.state, name, lessons) for lessons in (lacking, fit.lessons))
    say(f"Learning {len(new)} lines of the hand {name} again, as the model or its lessons have changed.")
    layers = Learner(settings.options).learn_again(fit.layers, new, old)
    fit = FittedLayers(model, as_stored(layers), fit.lessons | lacking)
    with suppress(OutputError):  # a store that cannot be written to still gives a hand
        store_fit(settings.state, name, fit)
    return fit
