"""The mix of real and made-up lines that the line model learns from."""

from collections.abc import Callable
from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from ....core.arrays import Ink
from ....core.lines.codec import writable
from ....core.lines.strip import make_strip
from ....core.text.alphabet import UNREADABLE
from ..data import data_folder, kept, labelled
from ..synthetic import distort, typeset
from ..synthetic.phrases import Phrases

TALL_ROWS = 88
TALL_ZOOM = 1.4


@dataclass(frozen=True)
class Sample:
    ink: Ink
    text: str
    digits_as_written: bool = True  # some sets label ٣ as 3
    handwritten: bool = True


def real_lines(name: str) -> list[Sample]:
    return kept(name, lambda: _straightened(name))


def _straightened(name: str) -> list[Sample]:
    """A set's lines, straight and at one size, with room above and below for distortion."""
    return [
        Sample(
            np.ascontiguousarray(make_strip(line.ink(), TALL_ROWS, TALL_ZOOM).ink[:, ::-1]),
            writable(line.text),
            digits_as_written="news" in name or "muharaf" in name,
            handwritten=name.startswith("handwriting"),
        )
        for line in labelled(name, "train")
        if UNREADABLE not in writable(line.text)
    ]


class Mix:
    """Draws distorted strips. Weights are shares of the samples, not of the pixels."""

    def __init__(self) -> None:
        self.phrases = Phrases()
        self.khatt = real_lines("handwriting/khatt-lines")
        self.news = real_lines("handwriting/news-lines")
        self.muharaf = real_lines("handwriting/muharaf-lines")
        self.splice: Callable[[str, Random], Sample] | None = None
        self._books = real_lines("print/openiti_books")
        self._journals = real_lines("print/openiti_journals")
        names = ("khatt-subwords", "ahawp-words", "ahdb-words", "kalimat-words")
        self._words = [real_lines(f"handwriting/{name}") for name in names]
        with np.load(data_folder() / "letters/hmbd.npz") as letters:
            keep = letters["split"] == "train"
            self._letters = list(zip(255 - letters["images"][keep], letters["char"][keep], strict=True))

    def draw(self, random: Random) -> Sample:
        sources: list[tuple[float, Callable[[Random], Sample]]] = [
            (22, lambda random: random.choice(self.khatt)),
            (7, lambda random: random.choice(self.news)),
            (1.5, lambda random: random.choice(self.muharaf)),
            (5, lambda random: random.choice(self._books)),
            (2, lambda random: random.choice(self._journals)),
            (12, lambda random: random.choice(random.choice(self._words))),
            (20, self._penned),
            (7, self._printed),
            (3, self._separate_letters),
            (30 if self.splice else 0, self._spliced),
        ]
        sample = random.choices([source for _, source in sources], [weight for weight, _ in sources])[0](
            random
        )
        ink = distort.warped(sample.ink, random, random.uniform(0.5, 1.2) if sample.handwritten else 0.3)
        ink = distort.with_another_pen(ink, random)
        if random.random() < 0.2 and ink.any():
            ink = distort.with_clutter(ink, random)
        if random.random() < 0.25:
            ink = distort.photographed_and_cleaned(ink, random)
        strip = make_strip(ink, zoom=float(np.exp(random.gauss(0, 0.1))), lift=random.gauss(0, 1.2))
        return Sample(strip.ink, writable(sample.text), sample.digits_as_written)

    def _phrase(self, random: Random, latin: bool) -> str:
        return " ".join(self.phrases.words(random, random.choice([1, 1, 2, 4, 5, 6, 7, 8]), latin))

    def _penned(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.penned(text, random), text)

    def _printed(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.printed(text, random), text, handwritten=False)

    def _spliced(self, random: Random) -> Sample:
        assert self.splice
        return self.splice(writable(self._phrase(random, latin=False)), random)

    def _separate_letters(self, random: Random) -> Sample:
        """A row of single letters, so that the model can tell one from a row of words."""
        chosen = random.choices(self._letters, k=random.randint(1, 8))
        cells = []
        for cell, _ in chosen:
            left, _, width, _ = cv2.boundingRect((cell > 60).astype(np.uint8))
            cells += [cell[:, left : left + width], np.zeros((len(cell), random.randint(14, 60)), np.uint8)]
        return Sample(np.hstack(cells[::-1]), " ".join(letter for _, letter in chosen))
