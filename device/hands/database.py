"""The SQLite file of hands: its tables, and its transactions.

Each change is one transaction, so neither a power cut nor `warraq teach` beside the running service can
leave half a hand.
"""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path

from ...core.errors import OutputError, UsageError

_FILE = "hands.sqlite"
# The statements that lead to each version from the one before.
_MIGRATIONS = [
    [
        """CREATE TABLE samples (
            id INTEGER PRIMARY KEY, hand TEXT NOT NULL, letter TEXT NOT NULL, glyph BLOB NOT NULL,
            UNIQUE (hand, letter, glyph))"""
    ],
    [
        "CREATE TABLE hands (name TEXT PRIMARY KEY)",
        "INSERT INTO hands SELECT DISTINCT hand FROM samples",
        # All that was taught at one time. `source` names the corrected page that it came from, if any.
        "CREATE TABLE lessons (id INTEGER PRIMARY KEY AUTOINCREMENT, hand TEXT NOT NULL, source TEXT UNIQUE)",
        "CREATE TABLE sample_lessons (sample INTEGER PRIMARY KEY, lesson INTEGER NOT NULL)",
        """CREATE TABLE lines (
            id INTEGER PRIMARY KEY, hand TEXT NOT NULL, lesson INTEGER NOT NULL,
            text TEXT NOT NULL, picture BLOB NOT NULL)""",
        # The line model's last layers, fitted to the lines of some lessons. They can be made again.
        """CREATE TABLE fits (
            id INTEGER PRIMARY KEY, hand TEXT NOT NULL, model INTEGER NOT NULL,
            lessons TEXT NOT NULL, layers BLOB NOT NULL)""",
        "CREATE TABLE words (word TEXT PRIMARY KEY, lesson INTEGER)",
    ],
]
_PATIENCE = 30  # seconds for which another process may hold the file


@contextmanager
def reading(state: Path) -> Iterator[sqlite3.Connection]:
    """One view of the store. Looking never makes or changes a file: what it lacks is made up in memory."""
    path = Path(state) / _FILE
    try:
        with closing(
            sqlite3.connect(path if path.exists() else ":memory:", _PATIENCE, isolation_level=None)
        ) as store:
            store.execute("PRAGMA temp_store = MEMORY")
            store.execute("BEGIN")
            for statement in _missing_statements(store, path):
                store.execute(statement.replace("CREATE TABLE", "CREATE TEMP TABLE"))
            yield store
    except (sqlite3.Error, OSError) as error:
        raise UsageError(
            f"Cannot read the hands in {path}: {error}. Check its permissions, or delete it and teach again."
        ) from error


@contextmanager
def writing(state: Path) -> Iterator[sqlite3.Connection]:
    """One transaction on the store, which is made or upgraded first if need be."""
    path = Path(state) / _FILE
    try:
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        with closing(sqlite3.connect(path, _PATIENCE, isolation_level=None)) as store:
            store.execute("PRAGMA secure_delete = ON")  # a removed hand leaves no handwriting behind
            store.execute("BEGIN IMMEDIATE")
            for statement in _missing_statements(store, path):
                store.execute(statement)
            store.execute(f"PRAGMA user_version = {len(_MIGRATIONS)}")
            yield store
            store.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        raise OutputError(
            f"Cannot change the hands in {path}: {error}. Check its permissions and the free space."
        ) from error


def _missing_statements(store: sqlite3.Connection, path: Path) -> list[str]:
    (version,) = store.execute("PRAGMA user_version").fetchone()
    if version > len(_MIGRATIONS):
        raise UsageError(f"{path} was written by a newer Warraq (format {version}). Upgrade to use it.")
    return [statement for migration in _MIGRATIONS[version:] for statement in migration]
