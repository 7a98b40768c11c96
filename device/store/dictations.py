"""Dictations in the journal: each one's text, and what was found on its pages, until it is cleared."""

import json
from dataclasses import asdict, dataclass, replace
from typing import NamedTuple

from ...core.dictation.records import DictationPage, Evidence, WrittenWord
from ...core.dictation.verdicts import Verdict
from ...core.dictation.words import spelling_of, words_in
from ...core.text.mistakes import Mistake
from .erasing import delete_scans
from .records import NoSuchScan
from .sqlite_file import Database
from .stored_page import page_from_json, page_to_json

_SHOWN = "dictation = ?1 AND NOT deleted"
_EDITION = "(SELECT edition FROM dictations WHERE id = ?1)"


@dataclass(frozen=True)
class Dictation:
    id: int
    title: str
    text: str
    ignored: tuple[Mistake, ...] = ()
    edition: int = 0

    @property
    def words(self) -> list[str]:
        return words_in(self.text)


class StoredPage(NamedTuple):
    """`evidence` is for `dictation_page`. `name` and `settled` are the teacher's."""

    scan: int
    number: int
    source: str
    evidence: str
    name: str | None
    settled: dict[int, Verdict]


class DictationStore:
    def __init__(self, database: Database) -> None:
        self._database, self._rows = database, database.rows

    def add(self, title: str, text: str, ignored: tuple[Mistake, ...]) -> Dictation:
        query = "INSERT INTO dictations (title, text, ignored) VALUES (?, ?, ?) RETURNING id"
        return self.get(self._rows(query, title, text, " ".join(ignored))[0][0])

    def all(self) -> list[Dictation]:
        """The newest first."""
        return self._dictations("ORDER BY id DESC")

    def get(self, dictation: int) -> Dictation:
        if not (found := self._dictations("WHERE id = ?", dictation) if 0 < dictation < 2**63 else []):
            raise NoSuchScan(f"There is no dictation {dictation}. It may have been deleted.")
        return found[0]

    def change(self, new: Dictation) -> None:
        """If its words are now spelt otherwise, its pages wait to be read again."""
        with self._database.transaction():
            before, after = (list(map(spelling_of, each.words)) for each in (self.get(new.id), new))
            query = (
                "UPDATE dictations SET title = ?, text = ?, ignored = ?, edition = edition + ? WHERE id = ?"
            )
            self._rows(query, new.title, new.text, " ".join(new.ignored), before != after, new.id)
            self.read_again_if_stale(new.id)

    def read_again_if_stale(self, dictation: int) -> None:
        self._rows(
            "UPDATE scans SET state = 'waiting', size = size - "
            "(SELECT total(length(picture) + length(reading)) FROM pages WHERE scan = scans.id) "
            f"WHERE {_SHOWN} AND state = 'done' "
            f"AND EXISTS (SELECT 1 FROM dictation_pages WHERE scan = scans.id AND edition != {_EDITION})",
            dictation,
        )

    def clear(self, dictation: int) -> None:
        delete_scans(self._database, "dictation = ?", dictation)

    def remove(self, dictation: int) -> None:
        self.clear(dictation)
        self._rows("DELETE FROM dictations WHERE id = ?", dictation)

    def keep_page(self, scan: int, number: int, edition: int, found: DictationPage) -> None:
        """A page that is read again keeps its pupil's name. Its verdicts were on other words, and go."""
        stored = asdict(found) | {"page": page_to_json(replace(found.page, lines=()))}
        self._rows(
            "INSERT INTO dictation_pages (scan, number, edition, evidence) SELECT id, ?2, ?3, ?4 FROM scans "
            "WHERE id = ?1 ON CONFLICT DO UPDATE SET edition = ?3, evidence = ?4, settled = '{}'",
            *(scan, number, edition, json.dumps(stored, ensure_ascii=False)),
        )

    def pages(self, dictation: int) -> list[StoredPage]:
        """Those that have been read against its text as it is now, in the order in which they came."""
        rows = self._rows(
            "SELECT scan, number, scans.name, evidence, own.name, settled FROM dictation_pages AS own "
            "JOIN pages INDEXED BY pages_shown USING (scan, number) JOIN scans ON scan = scans.id "
            f"WHERE {_SHOWN} AND state = 'done' AND NOT removed AND edition = {_EDITION} "
            "ORDER BY scan, number",
            dictation,
        )
        return [StoredPage._make([*row, _verdicts(settled)]) for *row, settled in rows]

    def scans(self, dictation: int, state: str) -> list[int]:
        return [
            scan
            for (scan,) in self._rows(f"SELECT id FROM scans WHERE {_SHOWN} AND state = ?2", dictation, state)
        ]

    def name_pupil(self, scan: int, number: int, name: str) -> None:
        self._rows("UPDATE dictation_pages SET name = ? WHERE scan = ? AND number = ?", name, scan, number)

    def settle(self, scan: int, number: int, index: int, verdict: Verdict | None) -> None:
        """None gives the word back to the reader."""
        query = "UPDATE dictation_pages SET settled = json_patch(settled, ?) WHERE scan = ? AND number = ?"
        self._rows(query, json.dumps({index: verdict}), scan, number)

    def _dictations(self, clause: str, *values: object) -> list[Dictation]:
        rows = self._rows(f"SELECT id, title, text, ignored, edition FROM dictations {clause}", *values)
        return [
            Dictation(id_, title, text, tuple(kinds.split()), edition)
            for id_, title, text, kinds, edition in rows
        ]


def _verdicts(stored: str) -> dict[int, Verdict]:
    return {int(index): verdict for index, verdict in json.loads(stored).items()}


def dictation_page(evidence: str) -> DictationPage:
    def word_from(word: dict) -> WrittenWord:
        found = Evidence(**word["evidence"] | {"rivals": tuple(map(tuple, word["evidence"]["rivals"]))})
        return WrittenWord(word["index"], found, tuple(word["upright_box"]))

    stored = json.loads(evidence)
    words, box = tuple(map(word_from, stored["words"])), stored["heading_box"]
    return DictationPage(page_from_json(stored["page"]), words, stored["heading"], box and tuple(box))
