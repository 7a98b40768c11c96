"""Find which way up a level page lies, by which way it can be read."""

import heapq
import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .ink.page import Cleaned
from .layout.lines import Cutting
from .page import Line, Word
from .papers.skew import ink_points, peakedness

_SAMPLE = 4
_SURE_OF_WORDS, _SURE_OF_LETTERS = 0.47, 0.8  # many letters are other letters upside down
_CLEARLY_BETTER = 0.06
_ILLEGIBLE = 0.3


@dataclass(frozen=True, eq=False)
class Attempt:
    """The page laid one way, with a few of its lines read."""

    cleaned: Cleaned
    cuttings: list[Cutting]
    read: dict[int, Line]

    @property
    def characters(self) -> int:
        return sum(len(word.text) for word in self._words)

    @property
    def legibility(self) -> float:
        """Confidence, less for little evidence. Digits and alefs say less: any stroke passes for one."""
        numbers = [word for word in self._words if word.text.isdigit()]
        if sum(len(word.text) for word in numbers) > 0.8 * self.characters > 6:
            # A page of numbers is judged digit by digit, as its sideways rival is letter by letter.
            return sum(len(word.text) * word.confidence ** (1 / len(word.text)) for word in numbers) / (
                self.characters + 2
            )
        weights = [len(word.text) * (1 if re.search("[ب-ي]", word.text) else 0.7) for word in self._words]
        return float(np.dot(weights, [word.confidence for word in self._words])) / (self.characters + 2)

    @property
    def letters_in_words(self) -> int:
        return sum(len(run) for word in self._words for run in re.findall("[ء-ي]{3,}", word.text))

    @property
    def _words(self) -> list[Word]:
        return [word for line in self.read.values() for word in line.words]


def right_way_up(
    cleaned: Cleaned,
    find_lines: Callable[[Cleaned], list[Cutting]],
    read_all: Callable[[list[Cutting]], list[Line]],
) -> Attempt:
    """The right way is known by the first lines read, which are kept, so it costs nothing more."""

    def attempt(quarters: int) -> Attempt:
        turned = cleaned.turned(quarters)
        cuttings = find_lines(turned)
        amounts = [np.count_nonzero(cutting.ink) for cutting in cuttings]
        fullest = heapq.nlargest(_SAMPLE, range(len(cuttings)), key=amounts.__getitem__)
        lines = read_all([cuttings[index] for index in fullest])
        return Attempt(turned, cuttings, dict(zip(fullest, lines, strict=True)))

    best = None
    for quarters in _turns_to_try(cleaned):
        turned = attempt(quarters)
        if _is_surely_right(turned, as_it_lay=quarters == 0):
            return turned
        merit = turned.legibility
        if quarters == 0:  # most pages lie upright, and the less there is to read, the more that counts
            merit = max(merit + _CLEARLY_BETTER + 1 / (turned.characters + 2), _ILLEGIBLE)
        if best is None or merit > best[0]:
            best = merit, turned
        del turned  # or a third page would be held beside the next
    assert best
    return best[1]


def _turns_to_try(cleaned: Cleaned) -> tuple[int, ...]:
    """Quarter turns clockwise, the likeliest first, by which way the ink gathers into lines."""
    angles = np.array([0.0, 90.0]) + cleaned.tilt
    across, down = peakedness(ink_points(cleaned.mask), angles, 2 * max(cleaned.stroke, 2))
    return (1, 3, 0, 2) if down > 2 * across else (0, 2) if across > 2 * down else (0, 2, 1, 3)


def _is_surely_right(attempt: Attempt, as_it_lay: bool) -> bool:
    if attempt.letters_in_words > (attempt.characters / 2 if as_it_lay else 30):
        return attempt.legibility > _SURE_OF_WORDS
    return as_it_lay and attempt.legibility > _SURE_OF_LETTERS
