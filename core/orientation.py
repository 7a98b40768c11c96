"""Find which way up a level page lies, by which way it can be read."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .clean.page import Cleaned
from .clean.skew import ink_points, peakedness
from .layout.lines import Cutting
from .page import Line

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
        return sum(len(word.text) for line in self.read.values() for word in line.words)

    @property
    def legibility(self) -> float:
        """Confidence, less for little evidence. Digits and alefs say less: any stroke passes for one."""
        words = [word for line in self.read.values() for word in line.words]
        sure = sum(
            word.confidence * len(word.text) * (1 if re.search("[ب-ي]", word.text) else 0.6) for word in words
        )
        return sure / (self.characters + 2)


def right_way_up(
    cleaned: Cleaned,
    find_lines: Callable[[Cleaned], list[Cutting]],
    read_all: Callable[[list[Cutting]], list[Line]],
) -> Attempt:
    """An upright page is known by the first lines read, which are kept, so it costs nothing more."""
    across, down = peakedness(
        ink_points(cleaned.mask), np.array([0.0, 90.0]) + cleaned.tilt, 2 * max(cleaned.stroke, 2)
    )
    attempts: dict[int, Attempt] = {}
    for quarters in (0, 1, 3, 2) if down > 2 * across else (0, 2) if across > 2 * down else (0, 2, 1, 3):
        turned = cleaned.turned(quarters)
        cuttings = find_lines(turned)
        longest = sorted(range(len(cuttings)), key=lambda index: -np.count_nonzero(cuttings[index].ink))[
            :_SAMPLE
        ]
        lines = read_all([cuttings[index] for index in longest])
        attempts[quarters] = Attempt(turned, cuttings, dict(zip(longest, lines, strict=True)))
        joined = sum(map(len, re.findall("[ء-ي]{3,}", " ".join(line.text for line in lines))))
        is_words = joined > (30 if quarters else 0.5 * attempts[quarters].characters)
        sure = _SURE_OF_WORDS if is_words else 1 if quarters else _SURE_OF_LETTERS
        if attempts[quarters].legibility > sure:
            return attempts[quarters]
    if max(attempt.legibility for attempt in attempts.values()) < _ILLEGIBLE:
        return attempts[0]
    # Most pages lie upright, and the less there is to read, the more that counts.
    head_start = _CLEARLY_BETTER + 1 / (attempts[0].characters + 2)
    return attempts[
        max(attempts, key=lambda quarters: attempts[quarters].legibility + head_start * (quarters == 0))
    ]
