"""Mark a worksheet's written answer as a short dictation."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

import numpy as np

from ..page import Mark
from ..runtime.arrays import Floats
from ..text.alphabet import without_marks
from ..text.mistakes import Mistake, mistakes_between
from .alignment import count_letters
from .evidence import evidence_for, weigh
from .verdicts import judge_all
from .words import letters_only, spelling_of, words_in

_MOST_DOUBT = 0.25  # nats for each letter; ink that is less clear may be the answer, badly written


class MarkedAnswer(NamedTuple):
    """`written` is None unless all of the ink was matched with words of the answer."""

    mark: Mark
    written: str | None = None


def mark_answer(answer: str, lines: Sequence[Floats], ignored: Collection[Mistake] = ()) -> MarkedAnswer:
    """`lines` are log chances. More than was asked for is left to the teacher."""
    words, letters = words_in(answer), [letters_only(line) for line in lines]
    if not words or not letters:
        return MarkedAnswer("check")
    if not (found := evidence_for(words, lines)):
        return _marked_as_a_whole(answer, np.vstack(letters), ignored)
    judged = judge_all(words, {at: evidence for at, (_, evidence) in found.items()}, ignored)
    verdicts, places = {each.verdict for each in judged}, {place for place, _ in found.values()}
    matched = sum(count_letters(letters[place.line][place.start : place.end]) for place in places)
    has_more = sum(map(count_letters, letters)) > matched
    spelt = [each.written for each in judged if each.verdict != "missing"]
    written = None if has_more or None in spelt else without_marks(" ".join(filter(None, spelt)))
    if verdicts & {"wrong", "missing"}:
        return MarkedAnswer("wrong", written)
    return MarkedAnswer("check" if has_more or "check" in verdicts else "right", written)


def _marked_as_a_whole(answer: str, letters: Floats, ignored: Collection[Mistake]) -> MarkedAnswer:
    """For ink that is little like the answer. With two letters, one mistake is enough for that."""
    evidence = weigh(spelling_of(answer), letters)
    (judged,) = judge_all([answer], {0: evidence}, ignored)
    if judged.verdict == "right":
        return MarkedAnswer("right", without_marks(judged.written or answer))
    is_clear = evidence.likeliest > -_MOST_DOUBT * count_letters(letters)
    is_near = len(mistakes_between(spelling_of(answer), judged.written or "")) == 1
    return MarkedAnswer("wrong" if judged.verdict == "wrong" and (is_clear or is_near) else "check")
