"""Deleting scans, even on a full disk.

SQLite copies what it is about to overwrite, so erasing needs free space. A spare file holds some back.
"""

from contextlib import suppress
from pathlib import Path

from .records import DiskFull
from .sqlite_file import Database

SPARE_FILE = "spare-room"
SPARE_BYTES = 6 * 2**20  # several times the largest piece of a file, or a page's picture
# Nobody could send a deleted scan that is held, so nothing is owed for it.
ERASABLE = "deleted AND (held OR NOT EXISTS (SELECT 1 FROM debts WHERE scan = scans.id))"


def keep_spare_room(state: Path) -> None:
    spare = state / SPARE_FILE
    with suppress(OSError):  # It is tried again.
        if not spare.exists() or spare.stat().st_size < SPARE_BYTES:
            spare.write_bytes(bytes(SPARE_BYTES))


def delete_scans(database: Database, condition: str, *values: object) -> None:
    """Hide them all at once, and erase each that no output is waiting for."""
    hide = f"UPDATE scans SET deleted = 1, visitor = '' WHERE {condition} RETURNING id"
    try:
        hidden = database.rows(hide, *values)
    except DiskFull:
        _free_spare_room(database)
        hidden = database.rows(hide, *values)
    for (scan,) in hidden:
        erase(database, scan)


def erase(database: Database, scan: int) -> None:
    """Does nothing unless the scan is deleted, and owed to nobody."""
    whole = f"DELETE FROM scans WHERE id = ? AND {ERASABLE}"
    try:
        database.rows(whole, scan)
    except DiskFull:
        _free_spare_room(database)
        for table in ("pieces", "pages"):  # Each makes room for the next.
            for (row,) in database.rows(f"SELECT id FROM {table} WHERE scan = ? ORDER BY id DESC", scan):
                database.rows(f"DELETE FROM {table} WHERE id = ?", row)
        database.rows(whole, scan)


def _free_spare_room(database: Database) -> None:
    with suppress(OSError):
        database.path.with_name(SPARE_FILE).unlink()
