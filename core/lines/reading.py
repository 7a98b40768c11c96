"""What the two readers have in common: each turns the ink of one line into a `Line`."""

from typing import Protocol

from ..page import Line, Word
from ..runtime.arrays import Ink


class LineReader(Protocol):
    def read(self, ink: Ink) -> Line:
        """The words of one line. Their boxes give the columns of `ink` that each takes up."""


def word_between(text: str, confidence: float, left: float, right: float, ink: Ink) -> Word:
    box = (int(left), 0, int(right) - int(left), len(ink))
    return Word(text, round(confidence, 4), box, box)
