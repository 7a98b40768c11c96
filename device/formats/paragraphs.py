"""Words as a paragraph for a word processor: runs of text, each in one direction and one colour."""

import itertools
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from ...core.page import Align, Word
from ...core.text.alphabet import is_right_to_left
from ...core.text.list_markers import Marker
from ...core.text.picture_order import TELEPHONE_NUMBER, picture_places
from ..runtime.console import as_text

Style: TypeAlias = Literal["Normal", "Heading 1", "Heading 2", "List Paragraph", "Verse", "Note"]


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
    align: Align = "right"
    style: Style = "Normal"
    marker: Marker | None = None  # of a list's item, whose `runs` are without it
    list_number: int = 0  # the same for the items of one list, and counted from 1 through the document

    @property
    def text(self) -> str:
        return "".join(run.text for run in self.runs)

    @property
    def is_heading(self) -> bool:
        return self.style.startswith("Heading")

    def after(self, characters: int) -> "Paragraph":
        """Without that many at its start."""
        starts = itertools.accumulate((len(run.text) for run in self.runs), initial=0)
        runs = (
            replace(run, text=run.text[max(0, characters - start) :])
            for run, start in zip(self.runs, starts, strict=False)
        )
        return replace(self, runs=tuple(run for run in runs if run.text))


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
    return Paragraph(tuple(runs), right_to_left, "right" if right_to_left else "left")


def _directions(text: str) -> list[bool]:
    """For each character of a right-to-left paragraph, whether it belongs in a right-to-left run.

    Word takes a run's direction on trust. So Latin words need runs of their own, with the digits and signs
    that go along with them. A number among Arabic words needs none, unless it is dialled.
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
    for number in TELEPHONE_NUMBER.finditer(text):
        directions[number.start() : number.end()] = [False] * len(number[0])
    return directions
