"""The taught hands, kept in one SQLite file in the state folder.

A hand's name is a value in a table and never part of a path. Each change is one transaction, so a
power cut, or `warraq teach` beside the running service, cannot leave half a hand.
"""

import sqlite3
import unicodedata
import zlib
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ..core.errors import OutputError, UsageError
from ..core.letters.glyph import SIDE
from ..core.letters.hand import Hand

MOST_SAMPLES = 24  # of one letter; the newest stay, which holds a full hand to 20 MB of memory
LONGEST_NAME = 60
_FILE = "hands.sqlite"
_VERSION = 1
_TABLE = """CREATE TABLE samples (
    id INTEGER PRIMARY KEY, hand TEXT NOT NULL, letter TEXT NOT NULL, glyph BLOB NOT NULL,
    UNIQUE (hand, letter, glyph))"""
_DROP_OLDEST = """DELETE FROM samples WHERE id IN (
    SELECT id FROM samples WHERE hand = ? AND letter = ? ORDER BY id DESC LIMIT -1 OFFSET ?)"""


class BadName(UsageError):
    """Not a name that a hand may have."""


class UnknownHand(UsageError):
    """No hand has been taught under this name."""


@dataclass(frozen=True)
class HandSummary:
    name: str
    letters: int
    samples: int


@dataclass(frozen=True)
class Addition:
    """`new` leaves out samples that the hand had already; `dropped` ones made room for newer."""

    hand: HandSummary
    letters: frozenset[str]
    new: int
    dropped: int


def checked_name(name: str) -> str:
    """`name` as it is stored: composed, with single spaces, and without the marks that pasting adds."""
    visible = "".join(each for each in name if unicodedata.category(each) != "Cf")
    tidy = " ".join(filter(None, unicodedata.normalize("NFC", visible).split(" ")))
    allowed = all(unicodedata.category(each)[0] in "LMN" or each in " -_.'’" for each in tidy)
    if not (allowed and tidy[:1].isalnum() and len(tidy) <= LONGEST_NAME):
        raise BadName(
            f"A hand cannot be called {name[: 2 * LONGEST_NAME]!r}. Use up to {LONGEST_NAME} letters, "
            "digits, spaces and - _ . ', starting with a letter or digit."
        )
    return tidy


def known_name(state: Path, name: str) -> str:
    """The same, for a hand that must exist."""
    name = checked_name(name)
    with _reading(state) as store:
        if all(hand.name != name for hand in _summaries(store)):
            raise _unknown(state, name, store)
    return name


def list_hands(state: Path) -> list[HandSummary]:
    with _reading(state) as store:
        return _summaries(store)


def load_hand(state: Path, name: str) -> Hand:
    name = checked_name(name)
    with _reading(state) as store:
        rows = store.execute(
            "SELECT letter, glyph FROM samples WHERE hand = ? ORDER BY id", [name]
        ).fetchall()
        if not rows:
            raise _unknown(state, name, store)
        try:
            glyphs = [
                np.frombuffer(zlib.decompress(glyph), np.uint8).reshape(SIDE, SIDE) for _, glyph in rows
            ]
        except (zlib.error, ValueError, TypeError) as error:
            raise UsageError(f"The hand {name!r} is damaged. Remove it and teach it again.") from error
    return Hand(np.stack(glyphs), tuple(letter for letter, _ in rows))


def add_to_hand(state: Path, name: str, samples: Hand) -> Addition:
    """Add `samples` to the hand called `name`, which is made if it is new."""
    name = checked_name(name)
    if not samples.letters:
        raise UsageError(f"There is no letter to add to the hand {name!r}.")
    rows = [
        (name, letter, zlib.compress(glyph.tobytes()))
        for letter, glyph in zip(samples.letters, samples.glyphs, strict=True)
    ]
    with _writing(state) as store:
        new = store.executemany("INSERT OR IGNORE INTO samples VALUES (NULL, ?, ?, ?)", rows).rowcount
        limits = [(name, letter, MOST_SAMPLES) for letter in set(samples.letters)]
        dropped = store.executemany(_DROP_OLDEST, limits).rowcount
        held = [letter for (letter,) in store.execute("SELECT letter FROM samples WHERE hand = ?", [name])]
    return Addition(HandSummary(name, len(set(held)), len(held)), frozenset(held), new, dropped)


def remove_hand(state: Path, name: str) -> None:
    name = known_name(state, name)
    with _writing(state) as store:
        store.execute("DELETE FROM samples WHERE hand = ?", [name])


def _summaries(store: sqlite3.Connection) -> list[HandSummary]:
    counts = "SELECT hand, COUNT(DISTINCT letter), COUNT(*) FROM samples GROUP BY hand ORDER BY hand"
    return [HandSummary(*row) for row in store.execute(counts)]


def _unknown(state: Path, name: str, store: sqlite3.Connection) -> UnknownHand:
    known = ", ".join(hand.name for hand in _summaries(store))
    cure = f"Use one of: {known}." if known else "Teach one with `warraq teach`, or give another --state."
    return UnknownHand(f"There is no hand called {name!r} in {state}. {cure}")


def _has_table(store: sqlite3.Connection, path: Path) -> bool:
    (version,) = store.execute("PRAGMA user_version").fetchone()
    if version > _VERSION:
        raise UsageError(f"{path} was written by a newer Warraq (format {version}). Upgrade to use it.")
    return bool(version)


@contextmanager
def _reading(state: Path) -> Iterator[sqlite3.Connection]:
    """The store, or an empty one in memory: looking at hands never makes a file."""
    path = Path(state) / _FILE
    try:
        with closing(sqlite3.connect(path if path.exists() else ":memory:")) as store:
            if not _has_table(store, path):
                store.execute(_TABLE.replace("TABLE", "TEMP TABLE", 1))
            yield store
    except (sqlite3.Error, OSError) as error:
        raise UsageError(
            f"Cannot read the hands in {path}: {error}. Check its permissions, or delete it and teach again."
        ) from error


@contextmanager
def _writing(state: Path) -> Iterator[sqlite3.Connection]:
    path = Path(state) / _FILE
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as store:
            store.execute("PRAGMA secure_delete = ON")  # a removed hand leaves no handwriting behind
            store.execute("BEGIN IMMEDIATE")
            if not _has_table(store, path):
                store.execute(_TABLE)
                store.execute(f"PRAGMA user_version = {_VERSION}")
            yield store
            store.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        raise OutputError(
            f"Cannot change the hands in {path}: {error}. Check its permissions and the free space."
        ) from error
