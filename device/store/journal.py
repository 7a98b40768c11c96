"""The scans in the journal. A picture is in it before it is read, and until every output has it."""

import json
import re
import time
from collections.abc import Sequence
from dataclasses import asdict, replace
from pathlib import PurePath
from typing import BinaryIO

from ...core.errors import InputError
from ...core.page import Page
from ...core.sheet.framing import Framing
from .erasing import delete_scans
from .originals import Original, store_original
from .records import Arrival, NoSuchScan, Record
from .sqlite_file import Database
from .stored_page import page_from_json, page_to_json

_RECORDS = """
SELECT id, name, origin, created, state, error, warning, hand,
    (SELECT count(*) FROM pages WHERE scan = scans.id AND state = 'done'),
    EXISTS (SELECT 1 FROM pages WHERE scan = scans.id AND correction IS NOT NULL),
    form, held, document, dictation
FROM scans
"""
_NEXT_TURN = "(SELECT max(turn) + 1 FROM scans)"


class Journal:
    """Adds, finds, corrects and deletes scans and their pages."""

    def __init__(self, database: Database) -> None:
        self._database = database
        self._rows = database.rows
        self.in_hand: int | None = None  # Not stored: after a restart, nothing is being read.

    def add(self, arrival: Arrival, file: BinaryIO, size: int, outputs: Sequence[str]) -> int:
        """Keep the picture, what is owed for it and where it came from: all of these, or none."""
        name = _storable(arrival.name)  # A file's name may be any bytes.
        created = time.time()
        with self._database.transaction() as journal:
            scan = journal.execute(
                "INSERT INTO scans (name, origin, created, hand, warning, unasked) VALUES (?, ?, ?, ?, ?, ?)",
                (name, arrival.origin, created, arrival.hand, arrival.warning, arrival.unasked),
            ).lastrowid
            assert scan is not None
            journal.execute(
                f"UPDATE scans SET stem = ?, form = ?, held = ?, document = ?, turn = {_NEXT_TURN} "
                "WHERE id = ?",
                (_stem(scan, name, created), arrival.form, arrival.held, arrival.document or scan, scan),
            )
            journal.execute(
                "UPDATE scans SET in_table = form != '' OR ?4, wanted = ?1, size = ?2, visitor = ?3, "
                "dictation = ?4 WHERE id = ?5",
                (bool(arrival.document) or not outputs, size, arrival.visitor, arrival.dictation, scan),
            )
            if not store_original(journal, scan, arrival.stroke_map, file, size):
                raise InputError(f"{name}: The file shrank while it was being taken. Send it again.")
            journal.executemany(
                "INSERT INTO debts (scan, output) VALUES (?, ?)", [(scan, o) for o in outputs]
            )
            if arrival.fingerprint:
                journal.execute("INSERT OR REPLACE INTO taken_files VALUES (?, NULL)", (arrival.fingerprint,))
        return scan

    # Reading

    def next_waiting(self) -> Record | None:
        return next(iter(self._records("WHERE state = 'waiting' ORDER BY id LIMIT 1")), None)

    def count_waiting(self) -> int:
        return self._rows("SELECT count(*) FROM scans WHERE state = 'waiting'")[0][0]

    def original(self, scan: int) -> Original:
        """The file as it came. It may be larger than the machine's memory."""
        return Original(self._database, scan)

    def keep_page(self, scan: int, number: int, page: Page, picture: bytes) -> None:
        self._rows(
            "INSERT OR REPLACE INTO pages (scan, number, sent_as, reading, text, picture) "
            "SELECT id, ?1, ?1, ?2, ?3, ?4 FROM scans WHERE id = ?5",
            *(number, page_to_json(page), _storable(page.text), picture, scan),
        )

    def keep_reframed(self, scan: int, number: int, page: Page, framing: Framing) -> None:
        """A new reading, in place of the old one and its corrections."""
        with self._database.transaction():
            self._one(
                "UPDATE pages SET reading = ?, text = ?, framing = ?, correction = NULL "
                "WHERE scan = ? AND number = ? RETURNING id",
                *(page_to_json(page), _storable(page.text), json.dumps(asdict(framing)), scan, number),
            )
            self.touch(scan, worked_on=True)

    def framing(self, scan: int, number: int) -> Framing:
        (stored,) = self._one("SELECT framing FROM pages WHERE scan = ? AND number = ?", scan, number)
        return Framing.checked(**json.loads(stored)) if stored else Framing()

    def release(self, scan: int) -> None:
        """Make a held scan due, with its pages as its document has them now. A second call does nothing."""
        with self._database.transaction() as journal:
            query = f"UPDATE scans SET held = 0, touched = NULL, turn = {_NEXT_TURN} WHERE id = ? AND held"
            if journal.execute(query, (scan,)).rowcount:
                order = "CASE WHEN NOT removed THEN coalesce(position, 1000000 + number) END"
                journal.execute(f"UPDATE pages SET sent_as = {order} WHERE scan = ?", (scan,))

    def finish(self, scan: int, *, blank: bool) -> bool:
        """Whether the scan is kept: a bare desk that the page trigger took for a page is not."""
        with self._database.transaction() as journal:
            journal.execute("DELETE FROM scans WHERE id = ? AND unasked AND ?", (scan, blank))
            pages = "SELECT total(length(picture) + length(reading)) FROM pages WHERE scan = ?1"
            done = f"UPDATE scans SET state = 'done', touched = NULL, size = size + ({pages}) WHERE id = ?1"
            return journal.execute(done, (scan,)).rowcount > 0

    def fail(self, scan: int, error: str) -> None:
        with self._database.transaction() as journal:
            journal.execute(
                "UPDATE scans SET state = 'failed', error = ?, touched = NULL WHERE id = ?", (error, scan)
            )
            journal.execute("DELETE FROM debts WHERE scan = ?", (scan,))
            journal.execute("DELETE FROM pages WHERE scan = ?", (scan,))

    def count_crash(self, scan: int) -> int:
        return self._one("UPDATE scans SET crashes = crashes + 1 WHERE id = ? RETURNING crashes", scan)[0]

    # Looking, correcting and deleting

    def get(self, scan: int) -> Record:
        found = self._records("WHERE id = ? AND NOT deleted", scan) if 0 < scan < 2**63 else []
        if not found:
            raise NoSuchScan(f"There is no scan {scan}. It may have been deleted, or have grown too old.")
        return found[0]

    def has(self, scan: int) -> bool:
        return 0 < scan < 2**63 and bool(self._records("WHERE id = ? AND NOT deleted", scan))

    def having(self, scan: int, number: int) -> Record:
        """A scan that has a page of that number. Pages are numbered from 1."""
        record = self.get(scan)
        if not 1 <= number <= record.page_count:
            raise NoSuchScan(f"Scan {scan} has no page {number} that has been read.")
        return record

    def pages(self, scan: int) -> list[Page]:
        return [self.page(scan, index + 1) for index in range(self.get(scan).page_count)]

    def name(self, scan: int) -> str:
        return self._one("SELECT name FROM scans WHERE id = ?", scan)[0]

    def recent(self, limit: int = 50) -> list[Record]:
        return self._records("WHERE NOT deleted ORDER BY id DESC LIMIT ?", limit)

    def of_document(self, document: int) -> list[Record]:
        return self._records("WHERE document = ? AND NOT deleted ORDER BY id", document)

    def stem(self, scan: int) -> str:
        return self._one("SELECT stem FROM scans WHERE id = ?", scan)[0]

    def form(self, scan: int) -> str:
        return self._one("SELECT form FROM scans WHERE id = ?", scan)[0]

    def table_of(self, scan: int) -> str:
        """The path of the form in whose table it is, or nothing."""
        return self._one("SELECT iif(in_table, form, '') FROM scans WHERE id = ?", scan)[0]

    def page_ids(self, scan: int) -> dict[int, int]:
        """In the outputs' order, each page's number in its scan, and its id among all pages."""
        query = "SELECT number, id FROM pages WHERE scan = ? AND sent_as NOT NULL ORDER BY sent_as"
        return dict(self._rows(query, scan))

    def page(self, scan: int, number: int, field_lines: bool = True) -> Page:
        query = "SELECT coalesce(correction, reading) FROM pages WHERE scan = ? AND number = ?"
        return page_from_json(self._one(query, scan, number)[0], field_lines)

    def picture(self, scan: int, number: int) -> bytes:
        return self._one("SELECT picture FROM pages WHERE scan = ? AND number = ?", scan, number)[0]

    def correct(self, scan: int, number: int, page: Page) -> None:
        """A page that is as it was read again counts as uncorrected."""
        query = "UPDATE pages SET correction = nullif(?, reading), text = ? WHERE scan = ? AND number = ?"
        with self._database.transaction():
            self._one(f"{query} RETURNING id", page_to_json(page), _storable(page.text), scan, number)
            self.touch(scan, worked_on=True)

    def touch(self, scan: int, worked_on: bool = False) -> None:
        """Start its document's time afresh. Once `worked_on`, it is never erased to make room."""
        self._rows(
            "UPDATE scans SET touched = NULL, wanted = wanted OR ? "
            "WHERE document = (SELECT document FROM scans WHERE id = ?)",
            *(worked_on, scan),
        )

    def reading(self, scan: int, number: int) -> Page:
        """The page before any correction."""
        query = "SELECT reading FROM pages WHERE scan = ? AND number = ?"
        return page_from_json(self._one(query, scan, number)[0])

    def corrected_pages(self) -> list[tuple[int, int]]:
        """Each one's scan and number."""
        return self._rows(
            "SELECT scan, number FROM pages JOIN scans ON scan = scans.id "
            "WHERE correction NOT NULL AND form = '' AND NOT deleted AND NOT removed ORDER BY scan, number"
        )

    def last_stroke_map(self) -> bytes | None:
        found = self._rows(
            "SELECT likeness FROM originals WHERE likeness NOT NULL ORDER BY scan DESC LIMIT 1"
        )
        return found[0][0] if found else None

    def delete(self, scan: int) -> None:
        """Hide the scan at once, and erase it as soon as every output has it."""
        delete_scans(self._database, "id = ?", scan)

    def changes(self) -> int:
        return self._database.changes()

    def _records(self, clause: str, *values: object) -> list[Record]:
        def completed(record: Record) -> Record:
            reading = record.id == self.in_hand and record.state == "waiting"
            return replace(
                record,
                state="reading" if reading else record.state,
                corrected=bool(record.corrected),
                held=bool(record.held),
            )

        return [completed(Record(*row)) for row in self._rows(_RECORDS + clause, *values)]

    def _one(self, query: str, *values: object) -> tuple:
        found = self._rows(query, *values)
        if not found:
            raise NoSuchScan("That scan or page is not in the journal. It may have been deleted.")
        return found[0]


def _storable(text: str) -> str:
    return text.encode(errors="replace").decode()


def _stem(scan: int, name: str, created: float) -> str:
    """Sorts by time, is never used twice, and is a safe name on any disk."""
    own = re.sub(r"[^\w-]+", "_", PurePath(name).stem).strip("_")[:40] or "scan"
    return f"{time.strftime('%Y%m%d-%H%M%S', time.localtime(created))}-{scan:05}-{own}"
