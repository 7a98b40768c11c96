"""The mix of real and made-up lines that the line model learns from."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from random import Random

import cv2
import numpy as np

from ....core.lines.codec import writable
from ....core.lines.strip import make_strip, straight_strip
from ....core.runtime.arrays import Ink
from ....core.text.alphabet import UNREADABLE
from ..data import data_folder, kept, labelled
from ..synthetic import distort, no_writing, typeset
from ..synthetic.phrases import Phrases
from ..trainer import trained
from .network import CHECKPOINT, LineNetwork, log_probabilities
from .splice import CutLine, Splicer, cut_line, digit_piece

TALL_ROWS = 88
TALL_ZOOM = 1.4


@dataclass(frozen=True)
class Sample:
    ink: Ink
    text: str
    digits_as_written: bool = True  # some sets label ٣ as 3
    handwritten: bool = True
    writer: str = ""


def real_lines(name: str) -> list[Sample]:
    return kept(name, lambda: _straightened(name))


def _straightened(name: str) -> list[Sample]:
    """A set's lines, straight and at one size, with room above and below for distortion."""
    return [
        Sample(
            np.ascontiguousarray(straight_strip(line.ink(), TALL_ROWS, TALL_ZOOM).ink[:, ::-1]),
            writable(line.text),
            digits_as_written="news" in name or "muharaf" in name,
            handwritten=name.startswith("handwriting"),
            writer=line.writer,
        )
        for line in labelled(name, "train")
        if UNREADABLE not in writable(line.text)
    ]


def cut_lines() -> list[CutLine]:
    """Real lines cut at their letters, by the line model as it stood when this was first asked for."""

    def cut_all() -> list[CutLine]:
        read = partial(log_probabilities, trained(LineNetwork(), CHECKPOINT))
        # The few news writers would otherwise supply most pieces.
        lines = real_lines("handwriting/khatt-lines") + real_lines("handwriting/news-lines")[::2]
        lines = [line for line in lines if line.digits_as_written or not any(map(str.isdigit, line.text))]
        return [cut for line in lines if (cut := cut_line(line.ink, line.text, line.writer, TALL_ZOOM, read))]

    return kept("cut-lines", cut_all)


class Mix:
    """Draws distorted strips. Weights are shares of the samples, not of the pixels."""

    def __init__(self) -> None:
        self._phrases = Phrases()
        self._khatt = real_lines("handwriting/khatt-lines")
        self._news = real_lines("handwriting/news-lines")
        self._muharaf = real_lines("handwriting/muharaf-lines")
        self._splicer: Splicer | None = None
        self._books = real_lines("print/openiti_books")
        self._journals = real_lines("print/openiti_journals")
        names = ("khatt-subwords", "ahawp-words", "ahdb-words", "kalimat-words")
        self._words = [real_lines(f"handwriting/{name}") for name in names]
        with np.load(data_folder() / "letters/hmbd.npz") as letters:
            keep = letters["split"] == "train"
            self._letters = list(zip(255 - letters["images"][keep], letters["char"][keep], strict=True))

    def start_splicing(self) -> None:
        """Add spliced lines to the mix, once the model reads well enough to find the letters."""
        digits = [digit_piece(cell, name, TALL_ROWS) for cell, name in self._letters if name.isdigit()]
        self._splicer = Splicer(cut_lines() + digits)

    def draw(self, random: Random, roughness: float = 1.0) -> Sample:
        """With less `roughness` there is less distortion, and more of the mix is real."""
        sources: list[tuple[float, Callable[[Random], Sample]]] = [
            (22 / roughness, lambda random: random.choice(self._khatt)),
            (7, lambda random: random.choice(self._news)),
            (1.5, lambda random: random.choice(self._muharaf)),
            (3, lambda random: random.choice(self._books)),
            (1.5, lambda random: random.choice(self._journals)),
            (12, lambda random: random.choice(random.choice(self._words))),
            (16, self._penned),
            (9, self._printed),
            (3, self._separate_letters),
            (2, lambda random: Sample(no_writing.anything(random), "")),
            (38 * roughness if self._splicer else 0, self._spliced),
        ]
        sample = random.choices([source for _, source in sources], [weight for weight, _ in sources])[0](
            random
        )
        ink = distort.warped(
            sample.ink, random, roughness * random.uniform(0.5, 1.2) if sample.handwritten else 0.3
        )
        ink = distort.with_another_pen(ink, random)
        if random.random() < 0.2 * roughness and ink.any():
            ink = distort.with_clutter(ink, random)
        if random.random() < 0.25 * roughness:
            ink = distort.photographed_and_cleaned(ink, random)
        strip = make_strip(ink, zoom=float(np.exp(random.gauss(0, 0.1))), lift=random.gauss(0, 1.2))
        return Sample(strip.ink, writable(sample.text), sample.digits_as_written)

    def _phrase(self, random: Random, latin: bool) -> str:
        return " ".join(self._phrases.words(random, random.choice([1, 1, 2, 4, 5, 6, 7, 8]), latin))

    def _penned(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.penned(text, random), text)

    def _printed(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.printed(text, random), text, handwritten=False)

    def _spliced(self, random: Random) -> Sample:
        while True:
            assert self._splicer
            if written := self._splicer.write(writable(self._phrase(random, latin=False)), random):
                return Sample(*written)

    def _separate_letters(self, random: Random) -> Sample:
        """A row of single letters, so that the model can tell one from a row of words."""
        chosen = random.choices(self._letters, k=random.randint(1, 8))
        cells = []
        for cell, _ in chosen:
            left, _, width, _ = cv2.boundingRect((cell > 60).astype(np.uint8))
            cells += [cell[:, left : left + width], np.zeros((len(cell), random.randint(14, 60)), np.uint8)]
        return Sample(np.hstack(cells[::-1]), " ".join(letter for _, letter in chosen))
