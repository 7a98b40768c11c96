"""Find which way up a level page lies, by which way it can be read."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .clean.page import Cleaned
from .clean.skew import ink_points, peakedness
from .layout.lines import Cutting
from .page import Line

_SAMPLE = 3
_SURELY_UPRIGHT = 0.5
_CLEARLY_BETTER = 0.12


@dataclass(frozen=True, eq=False)
class Attempt:
    """The page laid one way, with a few of its lines read."""

    cleaned: Cleaned
    cuttings: list[Cutting]
    read: dict[int, Line]

    @property
    def legibility(self) -> float:
        """Confidence, less for little evidence: a stray stroke on its side makes a fine alef."""
        words = [word for line in self.read.values() for word in line.words]
        weights = [len(word.text) for word in words]
        return sum(word.confidence * weight for word, weight in zip(words, weights, strict=True)) / (
            sum(weights) + 2
        )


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
    for quarters in (1, 3, 0, 2) if down > 2 * across else (0, 2) if across > 2 * down else (0, 2, 1, 3):
        turned = cleaned.turned(quarters)
        cuttings = find_lines(turned)
        longest = sorted(range(len(cuttings)), key=lambda index: -np.count_nonzero(cuttings[index].ink))[
            :_SAMPLE
        ]
        lines = read_all([cuttings[index] for index in longest])
        attempts[quarters] = Attempt(turned, cuttings, dict(zip(longest, lines, strict=True)))
        if attempts[quarters].legibility > _SURELY_UPRIGHT and (quarters == 0 or _is_joined(lines)):
            return attempts[quarters]
    return attempts[
        max(attempts, key=lambda quarters: attempts[quarters].legibility + _CLEARLY_BETTER * (quarters == 0))
    ]


def _is_joined(lines: list[Line]) -> bool:
    return any(len(word.text) > 3 for line in lines for word in line.words)
