"""The tables of the hands, version by version.

Each change is one transaction, so neither a power cut nor `warraq teach` beside the running service can
leave half a hand.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ..sqlite_file import Database, Schema

_TO_VERSION_1 = """
CREATE TABLE samples (
    id INTEGER PRIMARY KEY, hand TEXT NOT NULL, letter TEXT NOT NULL, glyph BLOB NOT NULL,
    UNIQUE (hand, letter, glyph)
);
"""
_TO_VERSION_2 = """
CREATE TABLE hands (name TEXT PRIMARY KEY);
INSERT INTO hands SELECT DISTINCT hand FROM samples;
CREATE TABLE lessons (                        -- all that was taught at one time
    id INTEGER PRIMARY KEY AUTOINCREMENT, hand TEXT NOT NULL,
    source TEXT UNIQUE                        -- the corrected page that it came from, if any
);
CREATE TABLE sample_lessons (sample INTEGER PRIMARY KEY, lesson INTEGER NOT NULL);
CREATE TABLE lines (
    id INTEGER PRIMARY KEY, hand TEXT NOT NULL, lesson INTEGER NOT NULL,
    text TEXT NOT NULL, picture BLOB NOT NULL
);
CREATE TABLE fits (                           -- the line model's last layers; they can be made again
    id INTEGER PRIMARY KEY, hand TEXT NOT NULL, model INTEGER NOT NULL,
    lessons TEXT NOT NULL, layers BLOB NOT NULL
);
CREATE TABLE words (word TEXT PRIMARY KEY, lesson INTEGER);
"""
_HANDS = Schema(file="hands.sqlite", contents="hands", migrations=(_TO_VERSION_1, _TO_VERSION_2))


@contextmanager
def reading(state: Path) -> Iterator[sqlite3.Connection]:
    with closing(Database(state, _HANDS, read_only=True)) as database, database.transaction() as store:
        yield store


@contextmanager
def writing(state: Path) -> Iterator[sqlite3.Connection]:
    with closing(Database(state, _HANDS)) as database, database.transaction(locking=True) as store:
        yield store
