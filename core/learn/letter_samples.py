"""A writer's tries at the letters, and the hand that the good ones make."""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..letters.glyph import SIDE, normalise
from ..letters.hand import Hand
from ..runtime.arrays import Ink
from .judging import Verdict


@dataclass(frozen=True, eq=False)
class LetterSample:
    """One try at a letter. `box` counts that letter's boxes on the sheet, from the right."""

    letter: str
    verdict: Verdict
    ink: Ink
    box: int = 1


def hand_from(samples: Iterable[LetterSample]) -> Hand:
    """A hand that knows the good ones among `samples`."""
    good = [sample for sample in samples if sample.verdict == "good"]
    glyphs = np.array([normalise(sample.ink) for sample in good], np.uint8).reshape(-1, SIDE, SIDE)
    return Hand(glyphs, tuple(sample.letter for sample in good))
