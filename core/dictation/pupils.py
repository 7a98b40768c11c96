"""Put pages together as pupils, mark each pupil's words, and count the class's mistakes."""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, TypeVar

from ..page import Box
from ..text.mistakes import Mistake
from .records import DictationPage, WrittenWord
from .verdicts import VERDICTS, Verdict, judge_all

_Item = TypeVar("_Item")
_MOST_OVERLAP = 0.2  # of the shorter page's words; a pupil may copy the last ones again overleaf


@dataclass(frozen=True)
class MarkedWord:
    """`page` is an index into the pupil's pages. A missing word has no page and no box."""

    word: str
    verdict: Verdict
    written: str | None = None
    mistake: Mistake | None = None
    page: int | None = None
    upright_box: Box | None = None


class HardWord(NamedTuple):
    """A word of the text, how many pupils had it wrong or missing, and what they wrote, commonest first."""

    word: str
    wrong: int
    missing: int
    written: list[tuple[str, int]]


def by_pupil(pile: Iterable[_Item], page_of: Callable[[_Item], DictationPage]) -> Iterator[list[_Item]]:
    """A page that takes up the text where the one before it stopped is the same pupil's."""
    pages: list[_Item] = []
    for item in pile:
        if pages and not _goes_on(page_of(pages[-1]), page_of(item)):
            yield pages
            pages = []
        pages.append(item)
    if pages:
        yield pages


def mark(
    words: Sequence[str], pages: Sequence[DictationPage], ignored: Collection[Mistake] = ()
) -> list[MarkedWord]:
    """One entry for each word of the text. Of a word that is on two pages, the better copy counts."""
    copies = [(number, each) for number, page in enumerate(pages) for each in page.words]
    best = {pair[1].index: pair for pair in sorted(copies, key=_likelihood)}
    marked = []
    for index, judged in enumerate(
        judge_all(words, {at: each.evidence for at, (_, each) in best.items()}, ignored)
    ):
        # A word that may have run into its neighbour is shown with that one's ink.
        beside = [best[at] for at in (index - 1, index + 1) if at in best]
        nearest = best.get(index) or min(beside, key=_likelihood, default=None)
        place = (nearest[0], nearest[1].upright_box) if nearest and judged.verdict != "missing" else ()
        marked.append(MarkedWord(words[index], judged.verdict, judged.written, judged.mistake, *place))
    return marked


def settled(word: MarkedWord, verdict: Verdict) -> MarkedWord:
    """`word` with the teacher's verdict in place of the reader's."""
    if verdict == "missing":
        return MarkedWord(word.word, verdict)
    if verdict == "right":
        return replace(word, verdict=verdict, written=word.word, mistake=None)
    written = None if word.verdict == "right" else word.written
    return replace(word, verdict=verdict, written=written, mistake=word.mistake or "other")


def tally(marked: Sequence[MarkedWord]) -> dict[str, int]:
    """How many words have each verdict, and `out_of` how many."""
    counts = Counter(word.verdict for word in marked)
    return {verdict: counts[verdict] for verdict in VERDICTS} | {"out_of": len(marked)}


def commonest_mistakes(pupils: Iterable[Sequence[MarkedWord]]) -> list[tuple[Mistake, int]]:
    wrong = (word for marked in pupils for word in marked if word.verdict == "wrong")
    return Counter(word.mistake for word in wrong if word.mistake).most_common()


def hardest_words(pupils: Iterable[Sequence[MarkedWord]]) -> list[HardWord]:
    """Those that anyone had wrong or missing, the most often wrong first."""
    hard = []
    for copies in zip(*pupils, strict=True):
        wrong = [copy for copy in copies if copy.verdict == "wrong"]
        missing = sum(copy.verdict == "missing" for copy in copies)
        written = Counter(copy.written for copy in wrong if copy.written).most_common()
        hard += [HardWord(copies[0].word, len(wrong), missing, written)] if wrong or missing else []
    return sorted(hard, key=lambda each: (-each.wrong, -each.missing))


def _likelihood(copy: tuple[int, WrittenWord]) -> float:
    return copy[1].evidence.likelihood


def _goes_on(before: DictationPage, after: DictationPage) -> bool:
    if not before.words or not after.words:
        return False
    overlap = before.words[-1].index + 1 - after.words[0].index
    # Alignment may also take a scrap of ink at a page's end for one more word.
    allowed = max(
        _MOST_OVERLAP * min(len(before.words), len(after.words)), len(before.words) > 1 / _MOST_OVERLAP
    )
    return overlap <= allowed and after.words[-1].index > before.words[-1].index
