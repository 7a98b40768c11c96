"""What the two readers have in common: each turns the ink of one line into words."""

from dataclasses import dataclass
from typing import Literal, Protocol

from ..page import Line, Word
from ..runtime.arrays import Ink


@dataclass(frozen=True)
class Reading(Line):
    """Its words' boxes give the columns of the ink that each takes up. `readers` are those that ran."""

    readers: tuple[Literal["lines", "letters"], ...] = ()


class InkReader(Protocol):
    """Anything that can read the clean ink of one line."""

    def read(self, ink: Ink) -> Reading: ...


def word_between(text: str, confidence: float, left: float, right: float, ink: Ink) -> Word:
    """A word that takes up the columns from `left` to `right` of `ink`."""
    box = (int(left), 0, int(right) - int(left), len(ink))
    return Word(text, round(confidence, 4), box, box)
