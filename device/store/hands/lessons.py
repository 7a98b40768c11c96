"""Store what one lesson taught, and take it back.

A hand's lines are pictures and text. A *fit* is what one line model made of some lessons' lines. Lines
that no fit covers, as after a change of models, are learnt again when the hand is next used.
"""

import io
import json
import sqlite3
import zipfile
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import cv2
import numpy as np

from ....core.learn.label_matching import TaughtLine
from ....core.letters.hand import Hand
from ....core.runtime.weights import Layer
from .samples import Addition, add_samples, damaged
from .schema import reading, writing

MOST_LINES = 300  # the newest stay, which holds a hand to 40 MB of memory while it is taught
_FITS_KEPT = 2  # the one before the newest lets the last lesson be undone at once
_STORED_WEIGHTS = np.float16  # half the size, and still far finer than int8


@dataclass(frozen=True, eq=False)
class FittedLayers:
    """The line model's last layers after `lessons`. `model` is the checksum of the model they belong to."""

    model: int
    layers: tuple[Layer, ...] = ()
    lessons: frozenset[int] = frozenset()


@dataclass(frozen=True, eq=False)
class Lesson:
    """A later lesson from the same `source` takes this one's place."""

    samples: Hand = field(default_factory=Hand)
    lines: Sequence[TaughtLine] = ()
    words: Sequence[str] = ()
    source: str | None = None


@dataclass(frozen=True)
class Stored:
    """`words` leaves out those that were listed already. A lesson of words alone has no `addition`."""

    lesson: int
    addition: Addition | None
    words: list[str]


def best_fit(state: Path, name: str, model: int, without: str | None = None) -> tuple[FittedLayers, set[int]]:
    """The newest fit for `model`, and the lessons that it lacks. `without` is a source to leave out."""
    with reading(state) as store:
        query = "SELECT DISTINCT lesson FROM lines WHERE hand = ?"
        left_out = _lesson_from(store, without)
        lessons = {lesson for (lesson,) in store.execute(query, [name])} - {left_out}
        query = "SELECT lessons, layers FROM fits WHERE hand = ? AND model = ? ORDER BY id DESC"
        for covered, packed in store.execute(query, (name, model)):
            if left_out not in json.loads(covered) and (layers := _unpacked(packed)):
                fit = FittedLayers(model, layers, frozenset(json.loads(covered)))
                return fit, lessons - fit.lessons
    return FittedLayers(model), lessons


def stored_lines(state: Path, name: str, lessons: set[int] | frozenset[int]) -> list[TaughtLine]:
    with reading(state) as store:
        rows = store.execute("SELECT lesson, picture, text FROM lines WHERE hand = ? ORDER BY id", [name])
        wanted = [(picture, text) for lesson, picture, text in rows if lesson in lessons]
    lines = []
    for picture, text in wanted:
        ink = cv2.imdecode(np.frombuffer(picture, np.uint8), cv2.IMREAD_GRAYSCALE) if picture else None
        if ink is None:
            raise damaged(name)
        lines.append(TaughtLine(ink, text))
    return lines


def store_lesson(state: Path, name: str, lesson: Lesson, fit: FittedLayers | None = None) -> Stored:
    """All of it or none. `fit` has learnt the lesson's lines on top of its own `lessons`."""
    with writing(state) as store:
        _undo(store, _lesson_from(store, lesson.source))
        (number,) = store.execute(
            "INSERT INTO lessons VALUES (NULL, ?, ?) RETURNING id", (name, lesson.source)
        ).fetchone()
        pictures = [
            (name, number, line.text, cv2.imencode(".png", line.ink)[1].tobytes()) for line in lesson.lines
        ]
        store.executemany("INSERT INTO lines VALUES (NULL, ?, ?, ?, ?)", pictures)
        _keep_newest(store, "lines", name, MOST_LINES)
        if fit:
            _add_fit(store, name, FittedLayers(fit.model, fit.layers, fit.lessons | {number}))
        add_word = "INSERT OR IGNORE INTO words VALUES (?, ?)"
        words = [word for word in lesson.words if store.execute(add_word, (word, number)).rowcount]
        return Stored(number, add_samples(store, name, lesson.samples, number) if name else None, words)


def store_fit(state: Path, name: str, fit: FittedLayers) -> None:
    with writing(state) as store:
        _add_fit(store, name, fit)


def as_stored(layers: Sequence[Layer]) -> tuple[Layer, ...]:
    """Rounded as the store will give them back, so that a hand reads alike before and after."""
    return tuple(
        replace(layer, weights=layer.weights.astype(_STORED_WEIGHTS).astype(np.float32)) for layer in layers
    )


def undo_lesson(state: Path, lesson: int) -> bool:
    """Whether there was such a lesson."""
    with writing(state) as store:
        return _undo(store, lesson)


def undo_source(state: Path, source: str) -> None:
    """Take back the lesson that came from `source`, if there is one."""
    with reading(state) as store:
        lesson = _lesson_from(store, source)
    if lesson:
        undo_lesson(state, lesson)


def _undo(store: sqlite3.Connection, lesson: int | None) -> bool:
    store.execute(
        "DELETE FROM samples WHERE id IN (SELECT sample FROM sample_lessons WHERE lesson = ?)", [lesson]
    )
    store.execute("DELETE FROM fits WHERE ? IN (SELECT value FROM json_each(lessons))", [lesson])
    for table in ("sample_lessons", "lines", "words"):
        store.execute(f"DELETE FROM {table} WHERE lesson = ?", [lesson])
    return store.execute("DELETE FROM lessons WHERE id = ?", [lesson]).rowcount > 0


def _lesson_from(store: sqlite3.Connection, source: str | None) -> int | None:
    return store.execute("SELECT max(id) FROM lessons WHERE source = ?", [source]).fetchone()[0]


def _add_fit(store: sqlite3.Connection, name: str, fit: FittedLayers) -> None:
    if not fit.lessons <= {lesson for (lesson,) in store.execute("SELECT id FROM lessons")}:
        return  # one of them was undone while this was being fitted
    file = io.BytesIO()
    arrays = [
        array
        for layer in fit.layers
        for array in (layer.weights.astype(_STORED_WEIGHTS), layer.bias, layer.dilation)
    ]
    np.savez(file, *arrays)
    row = name, fit.model, json.dumps(sorted(fit.lessons)), file.getvalue()
    store.execute("INSERT INTO fits VALUES (NULL, ?, ?, ?, ?)", row)
    _keep_newest(store, "fits", name, _FITS_KEPT)


def _unpacked(packed: bytes) -> tuple[Layer, ...]:
    """Empty if it is damaged, since the lines can make it again."""
    try:
        arrays = list(np.load(io.BytesIO(packed)).values())
    except (zipfile.BadZipFile, ValueError, EOFError):
        return ()
    triples = zip(arrays[::3], arrays[1::3], arrays[2::3], strict=True)
    return tuple(
        Layer(weights.astype(np.float32), bias, int(dilation)) for weights, bias, dilation in triples
    )


def _keep_newest(store: sqlite3.Connection, table: str, name: str, count: int) -> None:
    older = f"SELECT id FROM {table} WHERE hand = ? ORDER BY id DESC LIMIT -1 OFFSET ?"
    store.execute(f"DELETE FROM {table} WHERE id IN ({older})", (name, count))
