"""Documents: the pages of one or more scans, in an order and under a title that the user chose.

A document has the id of its first scan. Changing it changes no scan, and nothing that is owed to an output.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ...core.errors import UsageError
from ...core.text.scoring import fold
from .database import Database
from .records import NoSuchScan

_ALIKE = str.maketrans("أإآٱؤئىةیک", "ااااوييهيك", "ء")
_FIRST_CHARACTERS = 120  # of a document's text, shown in the list of recent ones
_SHOWN = "FROM pages JOIN scans ON scan = scans.id WHERE NOT deleted AND NOT removed AND state = 'done'"


@dataclass(frozen=True)
class Document:
    """`pages` are each a scan and a page's number in it."""

    id: int
    title: str
    scans: list[int]
    pages: list[tuple[int, int]]
    first_words: str


class DocumentStore:
    """Finds, names and reorders the documents in the journal."""

    def __init__(self, database: Database) -> None:
        self._database, self._rows = database, database.rows
        with database.transaction() as journal:
            journal.create_function("searchable", 1, searchable, deterministic=True)

    def get(self, document: int) -> Document:
        query = "SELECT id FROM scans WHERE document = ? AND NOT deleted ORDER BY id"
        scans = [scan for (scan,) in self._rows(query, document)] if 0 < document < 2**63 else []
        if not scans:
            raise NoSuchScan(
                f"There is no document {document}. It may have been deleted, or have grown too old."
            )
        pages = self._rows(
            f"SELECT scan, number, substr(text, 1, {_FIRST_CHARACTERS}) {_SHOWN} AND document = ? "
            "ORDER BY position IS NULL, position, scan, number",
            document,
        )
        (title,) = self._rows("SELECT coalesce(max(title), '') FROM titles WHERE document = ?", document)[0]
        first_words = " ".join(next((text for *_, text in pages if text), "").split())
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

    def rename(self, document: int, title: str) -> None:
        self._rows("INSERT OR REPLACE INTO titles VALUES (?, ?)", self.get(document).id, title)

    def reorder(self, document: int, pages: Sequence[tuple[int, int]]) -> None:
        if sorted(pages) != sorted(self.get(document).pages):
            raise UsageError("Those are not the document's pages. Give each of them once.")
        with self._database.transaction() as journal:
            places = [(position, *page) for position, page in enumerate(pages)]
            journal.executemany("UPDATE pages SET position = ? WHERE scan = ? AND number = ?", places)

    def remove_page(self, scan: int, number: int) -> bool:
        """Whether the scan has a page left."""
        self._rows("UPDATE pages SET removed = 1 WHERE scan = ? AND number = ?", scan, number)
        return bool(self._rows("SELECT 1 FROM pages WHERE scan = ? AND NOT removed", scan))


def searchable(text: str) -> str:
    """Without vowel marks, hamza or case, and with one kind of digit."""
    return re.sub(r"[^\w]+", " ", fold(text).translate(_ALIKE).casefold())
