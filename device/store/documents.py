"""Documents: the pages of one or more scans, in an order and under a title that the user chose.

A document has the id of its first scan. Changing it changes no scan, and nothing that is owed to an output.
"""

import re
import sqlite3
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from ...core.errors import UsageError
from ...core.text.scoring import fold
from .erasing import delete_scans
from .journal import Journal
from .records import NoSuchScan, Record
from .sqlite_file import Database

_ALIKE = str.maketrans("أإآٱؤئىةیک", "ااااوييهيك", "ء")
_FIRST_CHARACTERS = 120  # of a document's text, shown in the list of recent ones
_SHOWN = "FROM pages JOIN scans ON scan = scans.id WHERE NOT deleted AND NOT removed AND state = 'done'"
_IN_ORDER = "ORDER BY position IS NULL, position, scan, number"


@dataclass(frozen=True)
class Document:
    """`pages` are each a scan and a page's number in it."""

    id: int
    title: str
    scans: list[Record]
    pages: list[tuple[int, int]]
    first_words: str


class DocumentStore:
    """Finds, names and reorders the documents in the journal."""

    def __init__(self, database: Database, journal: Journal) -> None:
        self._database, self._rows, self._journal = database, database.rows, journal
        with database.transaction() as connection:
            connection.create_function("searchable", 1, searchable, deterministic=True)

    def get(self, document: int) -> Document:
        """As it is at one moment, so that a scan that is done always has its pages."""
        with self._database.lock:
            if not (0 < document < 2**63 and (scans := self._journal.of_document(document))):
                raise NoSuchScan(
                    f"There is no document {document}. It may have been deleted, or have grown too old."
                )
            pages = self._rows(
                f"SELECT scan, number, substr(text, 1, ?) {_SHOWN} AND document = ? {_IN_ORDER}",
                *(_FIRST_CHARACTERS, document),
            )
        (title,) = self._rows("SELECT coalesce(max(title), '') FROM titles WHERE document = ?", document)[0]
        first_words = first_words_of(text for *_, text in pages)
        return Document(document, title, scans, [(scan, number) for scan, number, _ in pages], first_words)

    def newest(self, limit: int, search: str = "") -> list[int]:
        """Those whose title, files' names or text hold every word of `search`."""
        holds = """ AND document IN (
            SELECT document FROM titles WHERE instr(searchable(title), ?{0})
            UNION SELECT document FROM scans WHERE NOT deleted AND instr(searchable(name), ?{0})
            UNION SELECT document {1} AND instr(searchable(text), ?{0}))"""
        words = searchable(search).split()[:8]
        if search.strip() and not words:
            return []
        conditions = "".join(holds.format(place, _SHOWN) for place, _ in enumerate(words, 2))
        query = f"SELECT DISTINCT document FROM scans WHERE NOT deleted{conditions} ORDER BY 1 DESC LIMIT ?1"
        return [document for (document,) in self._rows(query, limit, *words)]

    def best_match(self, document: int, search: str) -> int:
        """The place, from 1, of the first of its pages that hold the most words of `search`."""
        words = searchable(search).split()
        texts = self._rows(
            f"SELECT searchable(name || ' ' || text) {_SHOWN} AND document = ? {_IN_ORDER}", document
        )
        hits = [sum(word in text for word in words) for (text,) in texts]
        return hits.index(max(hits)) + 1 if hits else 1

    def rename(self, document: int, title: str) -> None:
        with self._working_on(document) as journal:
            journal.execute("INSERT OR REPLACE INTO titles VALUES (?, ?)", (document, title))

    def reorder(self, document: int, pages: Sequence[tuple[int, int]]) -> None:
        with self._working_on(document) as journal:
            if sorted(pages) != sorted(self.get(document).pages):
                raise UsageError("Those are not the document's pages. Give each of them once.")
            places = [(position, *page) for position, page in enumerate(pages)]
            journal.executemany("UPDATE pages SET position = ? WHERE scan = ? AND number = ?", places)

    def join(self, document: int, other: int) -> None:
        """Make the pages of `other` a part of `document`."""
        if other == document:
            return
        with self._working_on(document) as journal:
            scans = "SELECT id FROM scans WHERE document = ?"
            journal.execute(f"UPDATE pages SET position = NULL WHERE scan IN ({scans})", [other])
            journal.execute("UPDATE scans SET document = ? WHERE document = ?", (document, other))
            journal.execute("DELETE FROM titles WHERE document = ?", [other])

    def remove_page(self, scan: int, number: int) -> None:
        """A scan goes with its last page."""
        with self._database.lock:
            if not self._rows(
                "SELECT 1 FROM pages WHERE scan = ? AND number != ? AND NOT removed", scan, number
            ):
                return self._journal.delete(scan)
            with self._working_on(self._journal.get(scan).document):
                self._rows("UPDATE pages SET removed = 1 WHERE scan = ? AND number = ?", scan, number)
        return None

    def delete(self, document: int) -> None:
        delete_scans(self._database, "document = ?", self.get(document).id)

    @contextmanager
    def _working_on(self, document: int) -> Iterator[sqlite3.Connection]:
        with self._database.transaction() as journal:
            scan = self.get(document).scans[0].id
            yield journal
            self._journal.touch(scan, worked_on=True)


def first_words_of(texts: Iterable[str]) -> str:
    return " ".join(next(filter(None, texts), "")[:_FIRST_CHARACTERS].split())


def searchable(text: str) -> str:
    """Without vowel marks, hamza or case, and with one kind of digit."""
    return re.sub(r"[^\w]+", " ", fold(text).translate(_ALIKE).casefold())
