"""Make, list, load and remove hands, and add samples of single letters to them."""

import sqlite3
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ....core.errors import UsageError
from ....core.letters.glyph import SIDE
from ....core.letters.hand import Hand
from .names import checked_name
from .schema import reading, writing

MOST_SAMPLES = 24  # of one letter; the newest stay, which holds a full hand to 20 MB of memory
_DROP_OLDEST = """DELETE FROM samples WHERE id IN (
    SELECT id FROM samples WHERE hand = ? AND letter = ? ORDER BY id DESC LIMIT -1 OFFSET ?)"""
_SUMMARIES = """SELECT name, COUNT(DISTINCT letter), COUNT(letter),
    (SELECT COUNT(*) FROM lines WHERE hand = name)
    FROM hands LEFT JOIN samples ON hand = name GROUP BY name ORDER BY name"""


class UnknownHand(UsageError):
    """No hand has been taught under this name."""


@dataclass(frozen=True)
class HandSummary:
    """How many different letters, samples of them, and lines a hand has learnt."""

    name: str
    letters: int
    samples: int
    lines: int = 0

    def as_json(self) -> dict[str, Any]:
        """`lines` is left out of a hand that has none."""
        return {key: value for key, value in asdict(self).items() if value or key != "lines"}


@dataclass(frozen=True)
class Addition:
    """`new` leaves out samples that the hand had already; `dropped` ones made room for newer."""

    hand: HandSummary
    letters: frozenset[str]
    new: int
    dropped: int


def known_name(state: Path, name: str) -> str:
    """`name` as it is stored, for a hand that must exist."""
    name, known = checked_name(name), [hand.name for hand in list_hands(state)]
    if name not in known:
        cure = "Teach one with `warraq teach`, or give another --state."
        cure = f"Use one of: {', '.join(known)}." if known else cure
        raise UnknownHand(f"There is no hand called {name!r} in {state}. {cure}")
    return name


def list_hands(state: Path) -> list[HandSummary]:
    with reading(state) as store:
        return [HandSummary(*row) for row in store.execute(_SUMMARIES)]


def load_hand(state: Path, name: str) -> Hand:
    """The hand's single letters."""
    name = known_name(state, name)
    with reading(state) as store:
        rows = store.execute(
            "SELECT letter, glyph FROM samples WHERE hand = ? ORDER BY id", [name]
        ).fetchall()
    try:
        glyphs = [np.frombuffer(zlib.decompress(glyph), np.uint8).reshape(SIDE, SIDE) for _, glyph in rows]
    except (zlib.error, ValueError, TypeError) as error:
        raise damaged(name) from error
    return Hand(np.stack(glyphs), tuple(letter for letter, _ in rows)) if rows else Hand()


def make_hand(state: Path, name: str) -> HandSummary:
    """A hand that has learnt nothing yet, unless there is one of that name."""
    with writing(state) as store:
        return add_samples(store, checked_name(name), Hand()).hand


def add_to_hand(state: Path, name: str, samples: Hand) -> Addition:
    """Add `samples` to the hand called `name`, which is made if it is new."""
    name = checked_name(name)
    if not samples.letters:
        raise UsageError(f"There is no letter to add to the hand {name!r}.")
    with writing(state) as store:
        return add_samples(store, name, samples)


def add_samples(store: sqlite3.Connection, name: str, samples: Hand, lesson: int | None = None) -> Addition:
    store.execute("INSERT OR IGNORE INTO hands VALUES (?)", [name])
    new = 0
    for letter, glyph in zip(samples.letters, samples.glyphs, strict=True):
        row = name, letter, zlib.compress(glyph.tobytes())
        for (sample,) in store.execute(
            "INSERT OR IGNORE INTO samples VALUES (NULL, ?, ?, ?) RETURNING id", row
        ).fetchall():
            store.execute("INSERT OR REPLACE INTO sample_lessons VALUES (?, ?)", (sample, lesson or 0))
            new += 1
    limits = [(name, letter, MOST_SAMPLES) for letter in set(samples.letters)]
    dropped = store.executemany(_DROP_OLDEST, limits).rowcount if limits else 0
    held = frozenset(
        letter for (letter,) in store.execute("SELECT letter FROM samples WHERE hand = ?", [name])
    )
    (summary,) = (HandSummary(*row) for row in store.execute(_SUMMARIES) if row[0] == name)
    return Addition(summary, held, new, dropped)


def remove_hand(state: Path, name: str) -> None:
    name = known_name(state, name)
    with writing(state) as store:
        for table in ("samples", "lines", "fits", "lessons"):
            store.execute(f"DELETE FROM {table} WHERE hand = ?", [name])
        store.execute("DELETE FROM hands WHERE name = ?", [name])


def damaged(name: str) -> UsageError:
    """The error for a hand whose stored data cannot be decoded."""
    return UsageError(f"The hand {name!r} is damaged. Remove it and teach it again.")
