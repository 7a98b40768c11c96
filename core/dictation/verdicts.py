"""From the evidence to a verdict on each word.

A rival spelling that is likelier than the right one is either the pupil's mistake or the reader's. The reader
seldom takes ص for س, but often loses a tooth or a dot. So each kind of mistake needs a lead of its own.
"""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias, get_args

from ..text.alphabet import UNREADABLE
from ..text.mistakes import Mistake, mistakes_between
from .records import Evidence
from .words import spelling_of

Verdict: TypeAlias = Literal["right", "wrong", "missing", "check"]
VERDICTS: tuple[Verdict, ...] = get_args(Verdict)

# In nats: the lead at which a mistake is as likely as a misreading. docs/dictation.md says how they were set.
_LEAD_NEEDED: dict[Mistake, float] = {
    "hamza": 6.0,
    "ta_marbuta": 3.7,
    "alef_maqsura": 5.2,
    "similar_sound": 4.2,
    "long_vowel": 5.2,
    "tanwin": 4.7,
    "sun_lam": 3.7,
    "other": 8.3,
}
_LESS_IF_LONGER = 1.0  # the reader often loses a letter, but seldom makes one up
_MOST_LEAD_NEEDED = 24.0  # a wholly different word is no rarer than one with three stray letters
_DOUBT = 3.5  # nats under the lead that is needed, within which the teacher has to look
_UNEXPLAINED = 0.6  # of a rival's distance behind the best reading, since that ink is unclear in other ways
_NAMING = 0.5  # of the needed lead; once a word is wrong, a further mistake in it is less of a surprise
_SWALLOWED = 2  # letters too many in a word, from which on it may hold the word beside it as well
_UNCLEAR = -2.3  # a log likelihood; so may ink whose best reading has less than one chance in ten


@dataclass(frozen=True)
class Judgement:
    """`written` is the ink's likeliest spelling, and `mistake` its first of a kind that counts."""

    verdict: Verdict
    written: str | None = None
    mistake: Mistake | None = None


def judge_all(
    words: Sequence[str], evidence: Mapping[int, Evidence], ignored: Collection[Mistake] = ()
) -> list[Judgement]:
    """A word that has no evidence is missing."""
    judged = [
        _judged(word, evidence[index], ignored) if index in evidence else Judgement("missing")
        for index, word in enumerate(words)
    ]
    for index in [index for index, each in enumerate(judged) if each.verdict == "missing"]:
        for beside in {index - 1, index + 1} & evidence.keys():
            if _may_hold_more(words[beside], evidence[beside]):
                judged[index] = Judgement("check")
                if judged[beside].verdict == "wrong":
                    judged[beside] = replace(judged[beside], verdict="check")
    return judged


def _judged(word: str, evidence: Evidence, ignored: Collection[Mistake]) -> Judgement:
    """A spelling whose mistakes are all of `ignored` kinds is as good as the right one."""
    spelling, scores = spelling_of(word), dict(evidence.rivals)
    if evidence.is_shared or UNREADABLE in spelling:
        return Judgement("check")
    counted = {rival: _counted(spelling, rival, ignored) for rival in scores}
    needed = {
        rival: _lead_needed(kinds, len(rival) > len(spelling)) for rival, kinds in counted.items() if kinds
    }
    accepted = max([evidence.likelihood, *(scores[rival] for rival in scores.keys() - needed.keys())])
    odds = {rival: scores[rival] - accepted - lead for rival, lead in needed.items()}
    if all(each < -_DOUBT for each in odds.values()):
        # A mistake that does not count is still told, if the ink is clear about it.
        spelt = next((rival for rival in scores if scores[rival] == accepted), word)
        return Judgement("right", spelt if accepted > evidence.likelihood + _DOUBT else word)
    is_sure = any(
        each - _UNEXPLAINED * (evidence.likeliest - scores[rival]) > 0 for rival, each in odds.items()
    )
    written = max(needed, key=lambda rival: scores[rival] - _NAMING * needed[rival])
    if not written:
        return Judgement("missing" if is_sure else "check")
    return Judgement(
        "wrong" if is_sure and UNREADABLE not in written else "check", written, counted[written][0]
    )


def _lead_needed(kinds: Sequence[Mistake], is_longer: bool) -> float:
    return min(sum(_LEAD_NEEDED[kind] for kind in kinds) - _LESS_IF_LONGER * is_longer, _MOST_LEAD_NEEDED)


def _counted(spelling: str, rival: str, ignored: Collection[Mistake]) -> list[Mistake]:
    return [kind for kind in mistakes_between(spelling, rival) if kind not in ignored] if rival else ["other"]


def _may_hold_more(word: str, evidence: Evidence) -> bool:
    too_long = len(spelling_of(word)) + _SWALLOWED
    is_long = any(len(rival) >= too_long and score == evidence.likeliest for rival, score in evidence.rivals)
    return is_long or evidence.likeliest < _UNCLEAR
