"""How long each document stays. It is kept or erased whole, and its time counts from the last touch."""

from dataclasses import dataclass
from typing import Literal, NamedTuple

from .clock import JournalClock
from .erasing import ERASABLE, delete_scans, erase
from .sqlite_file import Database

# Without the web page nobody could clear a table, so one stays only if it has been worked on.
_DOCUMENTS = """
SELECT document, max(coalesce(touched, ?1)) AS last_touch, sum(size) AS size, max(wanted) AS wanted,
    max(in_table AND (?2 OR form IN (SELECT form FROM scans WHERE in_table AND wanted))) AS in_table,
    max(visitor != '') AS in_visit,
    max(state = 'waiting' OR EXISTS (SELECT 1 FROM debts WHERE scan = scans.id)) AS is_owed
FROM scans WHERE NOT deleted {} GROUP BY document
"""
_ALL = f"({_DOCUMENTS.format('')})"


class Fate(NamedTuple):
    """`erased` is the date by which it goes. `while_room` may go sooner."""

    kept: Literal["until_sent", "until_cleared", "until_erased", "while_room"]
    erased: float | None = None


@dataclass(frozen=True)
class Limits:
    seconds: float
    size: float  # bytes
    has_page: bool


class Retention:
    """Only a document that an output has, and that nobody has worked on, is erased to make room."""

    def __init__(self, database: Database, limits: Limits) -> None:
        self._database, self._limits = database, limits
        # The date may have jumped while the service was stopped, so that alone never ends a new scan.
        self.clock = JournalClock(database, longest_pause=limits.seconds / 2)

    def fate(self, document: int) -> Fate:
        found = self._ask(_DOCUMENTS.format("AND document = ?3"), document)
        _, last_touch, _, wanted, in_table, in_visit, is_owed = found[0] if found else (0, 0, 0, 0, 0, 0, 1)
        if in_table:
            return Fate("until_cleared")
        if is_owed:
            return Fate("until_sent")
        erased = self.clock.date_of(last_touch + self._limits.seconds)
        return Fate("until_erased" if wanted or in_visit else "while_room", erased)

    def has_room(self) -> bool:
        """False once the documents that may not be erased early fill the journal by themselves."""
        ((kept,),) = self._ask(f"SELECT total(size) FROM {_ALL} WHERE wanted OR in_table OR in_visit")
        return bool(kept <= self._limits.size)

    def stamp_touches(self) -> None:
        """Whatever touches a scan only clears its time, and so needs no clock."""
        if self._database.rows("SELECT 1 FROM scans WHERE touched IS NULL LIMIT 1"):
            self._database.rows("UPDATE scans SET touched = ? WHERE touched IS NULL", self.clock.now())

    def erase_deleted(self) -> bool:
        """Erase one deleted scan that the outputs no longer wait for, if there is one."""
        found = self._database.rows(f"SELECT id FROM scans WHERE {ERASABLE} LIMIT 1")
        if found:
            erase(self._database, found[0][0])
        return bool(found)

    def erase_one(self) -> tuple[int, Literal["old", "room"]] | None:
        """Erase the document that was touched longest ago, if a limit asks for it. Gives its id, and why."""
        free = f"SELECT document FROM {_ALL} WHERE NOT (in_table OR in_visit OR is_owed)"
        oldest = "ORDER BY last_touch, document LIMIT 1"
        with self._database.lock:  # so that nobody touches it between the choice and the erasing
            why: Literal["old", "room"] = "old"
            found = self._ask(f"{free} AND last_touch <= ?1 - ?3 {oldest}", self._limits.seconds)
            if not found and self._database.path.stat().st_size > self._limits.size:
                # Someone may be about to open the newest, or to add its second page.
                is_newest = "?2 AND document = (SELECT max(document) FROM scans WHERE NOT deleted)"
                found, why = self._ask(f"{free} AND NOT wanted AND NOT ({is_newest}) {oldest}"), "room"
            if not found:
                return None
            delete_scans(self._database, "document = ?", found[0][0])
        return found[0][0], why

    def _ask(self, query: str, *values: object) -> list[tuple]:
        return self._database.rows(query, self.clock.now(), self._limits.has_page, *values)
