"""A writer's tries at the letters, and the hand that the good ones make."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Grey, Ink
from ..clean.page import clean_glyph
from ..letters.glyph import SIDE, normalise
from ..letters.hand import Hand
from .judging import Verdict, judge_cutting


@dataclass(frozen=True, eq=False)
class Sample:
    """One try at a letter. `box` counts that letter's boxes on the sheet, from the right."""

    letter: str
    verdict: Verdict
    ink: Ink
    box: int = 1


def hand_from(samples: Iterable[Sample]) -> Hand:
    good = [sample for sample in samples if sample.verdict == "good"]
    glyphs = np.array([normalise(sample.ink) for sample in good], np.uint8).reshape(-1, SIDE, SIDE)
    return Hand(glyphs, tuple(sample.letter for sample in good))


def read_letter(grey: Grey, letter: str) -> Sample:
    """The sample in a picture of one letter, cleaned as the reader cleans a glyph."""
    ink = clean_glyph(grey).ink
    return Sample(letter, judge_cutting(ink), ink)
