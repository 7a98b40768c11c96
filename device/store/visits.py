"""Which of a kiosk's visitors each scan belongs to. It is in the journal, so it outlives a restart."""

import time

from .erasing import delete_scans
from .sqlite_file import Database


class VisitStore:
    """A visitor is given by a digest of their cookie."""

    def __init__(self, database: Database) -> None:
        self._database, self._rows = database, database.rows

    def last_seen(self) -> dict[str, float]:
        """Each visitor who has a scan, and a date on which they were still there."""
        query = "SELECT visitor, max(coalesce(seen, created)) FROM scans WHERE visitor != '' GROUP BY visitor"
        return dict(self._rows(query))

    def note_seen(self, visitor: str) -> None:
        self._rows("UPDATE scans SET seen = ? WHERE visitor = ?", time.time(), visitor)

    def scans(self, visitor: str) -> list[int]:
        """Newest first."""
        query = "SELECT id FROM scans WHERE visitor = ? AND visitor != '' ORDER BY id DESC"
        return [scan for (scan,) in self._rows(query, visitor)]

    def is_waiting(self, visitor: str) -> bool:
        return bool(self._rows("SELECT 1 FROM scans WHERE visitor = ? AND state = 'waiting'", visitor))

    def claim(self, visitor: str, scan: int) -> None:
        """Give `visitor` a scan that is nobody's."""
        query = "UPDATE scans SET visitor = ? WHERE id = ? AND visitor = '' AND NOT deleted"
        self._rows(query, visitor, scan)

    def delete(self, visitor: str, but_for: int = 0) -> None:
        """All of a visitor's scans, but for one document."""
        delete_scans(self._database, "visitor = ? AND visitor != '' AND document != ?", visitor, but_for)
