"""The journal's SQLite file: its tables, and transactions that outlive a power cut."""

import sqlite3
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...core.errors import OutputError, UsageError
from .records import DiskFull
from .stored_page import page_from_json

VERSION = 2
FILE_NAME = "journal.sqlite"

# A write-ahead log would keep copies of erased pages, so the rollback journal stays.
_PRAGMAS = """
PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL;
PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON;
"""
_TABLES = """
PRAGMA auto_vacuum = FULL;
BEGIN;
CREATE TABLE scans (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL, origin TEXT NOT NULL, created REAL NOT NULL,
    hand TEXT NOT NULL, warning TEXT NOT NULL,
    stem TEXT NOT NULL DEFAULT '',            -- of its documents' names; fixed, so that a retry makes no twin
    state TEXT NOT NULL DEFAULT 'waiting',    -- waiting, done or failed
    error TEXT NOT NULL DEFAULT '',
    crashes INTEGER NOT NULL DEFAULT 0,
    unasked INTEGER NOT NULL,                 -- taken by the page trigger: forgotten if it holds no text
    deleted INTEGER NOT NULL DEFAULT 0        -- hidden now, erased once nothing is owed
);
CREATE INDEX scans_by_state ON scans (state);
CREATE TABLE originals (
    scan INTEGER PRIMARY KEY REFERENCES scans ON DELETE CASCADE,
    likeness BLOB,                            -- its stroke map, by which the page trigger knows it again
    data BLOB NOT NULL
);
CREATE TABLE pages (
    id INTEGER PRIMARY KEY AUTOINCREMENT,     -- the page id on the serial line
    scan INTEGER NOT NULL REFERENCES scans ON DELETE CASCADE,
    number INTEGER NOT NULL, reading TEXT NOT NULL, correction TEXT, picture BLOB NOT NULL,
    UNIQUE (scan, number)
);
CREATE TABLE debts (                          -- a row for each output that has yet to get a scan
    scan INTEGER NOT NULL REFERENCES scans ON DELETE CASCADE,
    output TEXT NOT NULL,
    pages_sent INTEGER NOT NULL DEFAULT 0,
    begun INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (output, scan)
);
CREATE INDEX debts_by_scan ON debts (scan);
CREATE TABLE taken_files (fingerprint TEXT PRIMARY KEY, missing_since REAL);
PRAGMA user_version = 1;
COMMIT;
"""
_TO_VERSION_2 = """
BEGIN;
ALTER TABLE scans ADD form TEXT NOT NULL DEFAULT '';       -- the path of the form that it is read as
ALTER TABLE scans ADD held INTEGER NOT NULL DEFAULT 0;     -- owed, but not due until someone sends it
ALTER TABLE scans ADD turn INTEGER NOT NULL DEFAULT 0;     -- its place in the outputs' queues
ALTER TABLE scans ADD document INTEGER NOT NULL DEFAULT 0; -- the first scan of those that it was joined to
UPDATE scans SET turn = id, document = id;
CREATE INDEX scans_by_document ON scans (document);
ALTER TABLE pages ADD text TEXT NOT NULL DEFAULT '';       -- as it stands now, for searching
ALTER TABLE pages ADD framing TEXT;                        -- corners and rotation, if someone gave them
ALTER TABLE pages ADD position INTEGER;                    -- in its document, if that was reordered
ALTER TABLE pages ADD removed INTEGER NOT NULL DEFAULT 0;  -- from its document
ALTER TABLE pages ADD sent_as INTEGER;                     -- its order for the outputs; null if left out
UPDATE pages SET sent_as = number, text = text_of(coalesce(correction, reading));
CREATE TABLE titles (document INTEGER PRIMARY KEY, title TEXT NOT NULL);
CREATE TRIGGER erase_title AFTER DELETE ON scans BEGIN
    DELETE FROM titles WHERE document = old.document AND document NOT IN (SELECT document FROM scans);
END;
PRAGMA user_version = 2;
COMMIT;
"""


class Database:
    """One connection, shared by the service's threads in turn."""

    def __init__(self, state: Path) -> None:
        self.path = state / FILE_NAME
        self._lock = threading.RLock()
        with self._explaining_faults():
            self.path.touch(mode=0o600)
            self._connection = sqlite3.connect(self.path, timeout=20, check_same_thread=False)
            try:
                self._prepare()
            except BaseException:
                self._connection.close()
                raise

    @contextmanager
    def transaction(self) -> Iterator[sqlite3.Connection]:
        with self._lock, self._explaining_faults(), self._connection:
            yield self._connection

    def rows(self, query: str, *values: object) -> list[tuple]:
        """Run one statement as a transaction of its own."""
        with self.transaction() as connection:
            return connection.execute(query, values).fetchall()

    def close(self) -> None:
        with self._lock:
            self._connection.close()

    def _prepare(self) -> None:
        (version,) = self._connection.execute("PRAGMA user_version").fetchone()
        if version > VERSION:
            raise UsageError(
                f"The journal {self.path} is version {version}, and this Warraq knows version {VERSION}. "
                "Upgrade Warraq, or use another --state folder."
            )
        self._connection.create_function("text_of", 1, lambda stored: page_from_json(stored).text)
        self._connection.executescript(_PRAGMAS + "".join([_TABLES, _TO_VERSION_2][version:]))

    @contextmanager
    def _explaining_faults(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.DatabaseError as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_FULL:
                raise DiskFull(f"The disk that holds {self.path} is full. Free some space.") from error
            damaged = code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
            cure = "Move it aside to start a new one" if damaged else "Check the disk and the file's owner"
            raise OutputError(f"The journal {self.path} cannot be used: {error}. {cure}.") from error
        except OSError as error:
            raise OutputError(f"A picture cannot be kept in {self.path}: {error}. Check the disk.") from error
