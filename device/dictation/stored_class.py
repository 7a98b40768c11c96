"""A class's pupils from the journal, marked as the dictation stands now and with the teacher's verdicts."""

from dataclasses import dataclass, replace
from functools import lru_cache

from ...core.dictation.pupils import MarkedWord, by_pupil, mark, settled
from ...core.dictation.records import DictationPage
from ...core.dictation.verdicts import Verdict
from ..store.dictations import Dictation, DictationStore, StoredPage, dictation_page
from .pupil import Pupil

_REMEMBERED = 64  # pages, and pupils: a large class, so that settling one word does not mark them all again


@dataclass(frozen=True)
class StoredPupil:
    """`pages` are each one's scan and number."""

    pupil: Pupil
    pages: list[tuple[int, int]]
    settled: dict[int, Verdict]


def stored_class(store: DictationStore, dictation: Dictation) -> list[StoredPupil]:
    piles = by_pupil(store.pages(dictation.id), lambda stored: _page(stored.evidence))
    return [_pupil(dictation, pile) for pile in piles]


def _pupil(dictation: Dictation, pile: list[StoredPage]) -> StoredPupil:
    pages, verdicts = [_page(each.evidence) for each in pile], {}
    for each in pile:
        verdicts.update(each.settled)
    marked = _marked(replace(dictation, title=""), tuple(each.evidence for each in pile))
    words = [settled(word, verdicts[at]) if at in verdicts else word for at, word in enumerate(marked)]
    name = pages[0].heading if pile[0].name is None else pile[0].name
    pupil = Pupil(name, [(each.source, each.number) for each in pile], pages, words)
    return StoredPupil(pupil, [(each.scan, each.number) for each in pile], verdicts)


@lru_cache(_REMEMBERED)
def _page(evidence: str) -> DictationPage:
    return dictation_page(evidence)


@lru_cache(_REMEMBERED)
def _marked(dictation: Dictation, evidence: tuple[str, ...]) -> list[MarkedWord]:
    return mark(dictation.words, list(map(_page, evidence)), dictation.ignored)
