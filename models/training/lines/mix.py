"""The mix of real and made-up lines that the line models learn from, and how each is distorted."""

import math
import re
from functools import partial
from random import Random

import cv2
import numpy as np

from ....core.ink.line_band import HEIGHT
from ....core.learn import distort
from ....core.lines.strip import COLUMNS_PER_FRAME, ROWS, ZOOM, make_strip, straight_strip
from ....core.runtime.arrays import Ink
from .boxed_lines import boxed_lines
from .made_up import MadeUp, Maker
from .other_hands import as_another_wrote_it
from .real import real_lines
from .sample import FINENESS, Example, Sample
from .strokes import PenWriting
from .surroundings import as_scanned
from .words import with_vowel_marks

# The shares of the samples that are photographed and cleaned as a scan's lines are.
_SCANNED_HANDWRITING = 0.5
_SCANNED_PRINT = 0.75
_SCANNED_AGAIN = 0.12  # of those that come with surroundings of their own
_VOWELLED_SHARE = 0.07  # of running hands
_BLESSING = re.compile("صل[ىي] الله|عليه وسلم")
_FOREIGN_ROUGHNESS = 0.6  # their lines are many, and seen too seldom to be learnt by heart
_ZOOM_SPREAD = 0.08  # how far the size of a line's strip may be off, in its logarithm
_LIFT_ROWS = 1.2  # and its place
_PACE_SPREAD = 0.1  # in log width; a strip's pace is evened out, but real lines still vary


class Mix:
    """Draws examples so that each kind gets its share of the frames."""

    def __init__(self, shares: dict[str, float]) -> None:
        pens = PenWriting()
        self._makers: dict[str, Maker] = MadeUp().kinds | {
            "persian": pens.text,
            "persian-numbers": pens.number,
        }
        self._makers |= {
            name: partial(Random.choice, seq=_as_labelled(name)) for name in shares if "/" in name
        }
        self._shares, self._frames = shares, dict.fromkeys(shares, 0)
        self._neighbours = {
            handwritten: [line.ink for line in real_lines(name)[:1500]]
            for handwritten, name in ((True, "handwriting/khatt-lines"), (False, "print/openiti_books"))
        }

    def draw(self, random: Random, roughness: float) -> Example:
        kind = min(self._shares, key=lambda kind: self._frames[kind] / self._shares[kind])
        example = self.draw_kind(kind, random, roughness)
        self._frames[kind] += example.frames
        return example

    def draw_kind(self, kind: str, random: Random, roughness: float) -> Example:
        while True:
            sample = self._makers[kind](random)
            ink, height = _distorted(sample, random, roughness), None
            if random.random() < _scanned_share(sample):
                others = self._neighbours[sample.handwritten]
                ink, height = as_scanned(ink, others, sample.handwritten, random, sample.is_small), HEIGHT
            zoom, lift = ZOOM * math.exp(random.gauss(0, _ZOOM_SPREAD)), random.gauss(0, _LIFT_ROWS)
            strips = strips_of(ink, zoom, lift, height, math.exp(random.gauss(-0.02, _PACE_SPREAD)))
            if strips[0].any():
                return Example(sample, *strips)


def _as_labelled(name: str) -> list[Sample]:
    """Books print the blessing as one sign, ﷺ, and their labels spell it out. That would teach inventing."""
    lines = boxed_lines(name) if name.startswith("pages/") else real_lines(name)
    return [line for line in lines if line.handwritten or not _BLESSING.search(line.text)]


def strips_of(
    ink: Ink, zoom: float = ZOOM, lift: float = 0, height: float | None = None, pace: float = 1
) -> tuple[Ink, Ink]:
    """The strip that a scan would make, and a finer one with the same frames."""
    strip = make_strip(ink, zoom, lift, height)
    fine = straight_strip(ink, round(ROWS * FINENESS), zoom * FINENESS, lift * FINENESS, height)
    columns = 2 * COLUMNS_PER_FRAME * round(strip.ink.shape[1] * pace / (2 * COLUMNS_PER_FRAME))
    sources = cv2.resize(strip.source_xs[None], (round(columns * FINENESS), 1))[0]
    xs = np.interp(-sources, -fine.source_xs, np.arange(len(fine.source_xs))).astype(np.float32)
    grid = np.meshgrid(xs, np.arange(len(fine.ink), dtype=np.float32))
    return cv2.resize(strip.ink, (columns, ROWS)), cv2.remap(fine.ink, *grid, cv2.INTER_LINEAR)


def _distorted(sample: Sample, random: Random, roughness: float) -> Ink:
    ink = sample.ink
    if not sample.handwritten:
        ink = distort.warped(ink, random, 0.3) if random.random() < 0.4 else ink
        return distort.with_another_pen(ink, random) if random.random() < 0.6 else ink
    roughness *= 1 if sample.language == "arabic" else _FOREIGN_ROUGHNESS
    if sample.is_running_hand:
        ink = as_another_wrote_it(ink, random, roughness)
        if random.random() < _VOWELLED_SHARE and not sample.text.isascii():
            ink = with_vowel_marks(ink, random)
    return distort.with_another_pen(distort.warped(ink, random, roughness * random.uniform(0.5, 1.2)), random)


def _scanned_share(sample: Sample) -> float:
    if sample.is_small:
        return 1
    if sample.has_surroundings:
        return _SCANNED_AGAIN
    return _SCANNED_HANDWRITING if sample.handwritten else _SCANNED_PRINT
