"""Words as a paragraph for a word processor: runs of text, each in one direction and one colour."""

import itertools
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

from ...core.page import Word
from ...core.text.picture_order import is_right_to_left, picture_places
from ..runtime.console import as_text


@dataclass(frozen=True)
class Run:
    """A stretch of text with one direction, which is highlighted or not."""

    text: str
    right_to_left: bool
    doubtful: bool


@dataclass(frozen=True)
class Paragraph:
    runs: tuple[Run, ...] = ()
    right_to_left: bool = True
    flush_right: bool = True

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)


def paragraph_of(words: Sequence[Word], doubtful_below: float) -> Paragraph:
    """Group words into runs. Those with a confidence under `doubtful_below` are highlighted."""
    text = " ".join(as_text(word.text) for word in words)
    doubts = [
        doubt for word in words for doubt in (False, *[word.confidence < doubtful_below] * len(word.text))
    ]
    right_to_left = is_right_to_left(text)
    directions = _directions(text) if right_to_left else [False] * len(text)
    styled = zip(text, directions, doubts[1:], strict=True)
    runs = (
        Run("".join(character for character, _, _ in alike), *style)
        for style, alike in itertools.groupby(styled, key=lambda each: each[1:])
    )
    return Paragraph(tuple(runs), right_to_left, flush_right=right_to_left)


def _directions(text: str) -> list[bool]:
    """For each character of a right-to-left paragraph, whether it belongs in a right-to-left run.

    Word takes a run's direction on trust. So Latin words need runs of their own, with the digits and signs
    that go along with them. A number among Arabic words needs none.
    """
    is_latin = [unicodedata.bidirectional(character) == "L" for character in text]
    directions = [True] * len(text)
    if any(is_latin):
        # Seen from the right, the indices of a left-to-right stretch count down, one at a time.
        for _, stretch in itertools.groupby(enumerate(picture_places(text)), key=sum):
            indices = [index for _, index in stretch]
            if any(is_latin[index] for index in indices):
                for index in indices:
                    directions[index] = False
    return directions
