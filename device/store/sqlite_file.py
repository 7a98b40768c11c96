"""The one way to open and migrate a SQLite file, with transactions that outlive a power cut."""

import errno
import shutil
import sqlite3
import threading
from collections.abc import Callable, Iterator, Mapping
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ...core.errors import OutputError, UsageError
from .records import DiskFull

_PATIENCE = 30  # seconds for which another process may hold the file
_NEXT_TO_NOTHING = 2**20  # bytes of free disk
# What is erased must leave no trace. A write-ahead log would keep copies, so the rollback journal stays.
_PRAGMAS = """
PRAGMA journal_mode = TRUNCATE; PRAGMA synchronous = FULL;
PRAGMA secure_delete = ON; PRAGMA foreign_keys = ON;
"""


@dataclass(frozen=True)
class Schema:
    """Each of `migrations` leads to the next version, and may call `functions`."""

    file: str
    contents: str  # as messages name them
    migrations: tuple[str, ...]
    functions: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)


class Database:
    """One connection, which threads share in turn.

    Looking never makes or changes a file: if it is `read_only`, a missing or older one is migrated in memory.
    """

    def __init__(self, state: Path, schema: Schema, read_only: bool = False) -> None:
        self.path, self._schema, self._read_only = Path(state) / schema.file, schema, read_only
        self.lock = threading.RLock()
        with self._explaining_faults():
            if not read_only:
                self.path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                if not self.path.exists():
                    self.path.touch(mode=0o600)
            self._connection = _connect(self.path if self.path.exists() else ":memory:")
            try:
                self._prepare()
            except BaseException:
                self._connection.close()
                raise

    @contextmanager
    def transaction(self, locking: bool = False) -> Iterator[sqlite3.Connection]:
        """One that reads and then writes must be `locking` if another process may write too."""
        with self.lock, self._explaining_faults():
            if self._connection.in_transaction:
                yield self._connection
                return
            self._connection.execute("BEGIN IMMEDIATE" if locking else "BEGIN")
            with self._connection:
                yield self._connection

    def rows(self, query: str, *values: object) -> list[tuple]:
        """Run one statement."""
        with self.transaction() as connection:
            return connection.execute(query, values).fetchall()

    def changes(self) -> int:
        """Rises with every change that is made through this connection."""
        with self.lock:
            return self._connection.total_changes

    def close(self) -> None:
        with self.lock:
            self._connection.close()

    def _prepare(self) -> None:
        version, newest = self._version(), len(self._schema.migrations)
        if not self._read_only:
            self._connection.executescript(("" if version else "PRAGMA auto_vacuum = FULL;") + _PRAGMAS)
        if version == newest:
            return
        if self._read_only:
            with closing(self._connection) as stored:
                self._connection = _connect(":memory:")
                stored.backup(self._connection)
        for name, function in self._schema.functions.items():
            self._connection.create_function(name, 1, function)
        with self.transaction(locking=True) as connection:
            # Another process may have migrated it meanwhile.
            for statement in _statements("".join(self._schema.migrations[self._version() :])):
                connection.execute(statement)
            connection.execute(f"PRAGMA user_version = {newest}")

    def _version(self) -> int:
        (version,) = self._connection.execute("PRAGMA user_version").fetchone()
        if version > (newest := len(self._schema.migrations)):
            raise UsageError(
                f"{self.path} was written by a newer Warraq: it is version {version}, and this one knows "
                f"version {newest}. Upgrade Warraq, or use another --state folder."
            )
        return int(version)

    @contextmanager
    def _explaining_faults(self) -> Iterator[None]:
        try:
            yield
        except (sqlite3.DatabaseError, OSError) as error:
            code = getattr(error, "sqlite_errorcode", 0) & 0xFF
            if code == sqlite3.SQLITE_FULL or self._lacked_room(error, code):
                raise DiskFull(f"The disk that holds {self.path} is full. Free some space.") from error
            damaged = code in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
            cure = "Move it aside to start a new one" if damaged else "Check the disk and the file's owner"
            fault, verb = (UsageError, "read") if self._read_only else (OutputError, "change")
            raise fault(
                f"Cannot {verb} the {self._schema.contents} in {self.path}: {error}. {cure}."
            ) from error

    def _lacked_room(self, error: Exception, code: int) -> bool:
        """A full disk can also show as a file that cannot be made, or a write that failed."""
        if code in (sqlite3.SQLITE_IOERR, sqlite3.SQLITE_CANTOPEN):
            with suppress(OSError):
                return shutil.disk_usage(self.path.parent).free < _NEXT_TO_NOTHING
        return isinstance(error, OSError) and error.errno in (errno.ENOSPC, errno.EDQUOT)


def _connect(path: Path | str) -> sqlite3.Connection:
    return sqlite3.connect(path, _PATIENCE, isolation_level=None, check_same_thread=False)


def _statements(script: str) -> Iterator[str]:
    """One at a time, since `executescript` would end the transaction."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
