"""The mix of real and made-up lines that the line model learns from."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from random import Random

import cv2
import numpy as np

from ....core.find.finder import Finder
from ....core.hands import distort
from ....core.hands.label_matching import TALL_ROWS, TALL_ZOOM, tall
from ....core.ink.line_band import HEIGHT
from ....core.lines.codec import writable
from ....core.lines.strip import ZOOM, make_strip
from ....core.runtime.arrays import Ink
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, UNREADABLE
from ....core.text.picture_order import reorder
from ..data import cached, data_folder, ink_of, labelled
from ..synthetic import no_writing, typeset
from ..synthetic.other_scripts import other_script
from ..synthetic.phrases import Phrases, number
from ..synthetic.written_numbers import NumberWriter
from ..trainer import trained
from .network import LineNetwork, log_probabilities
from .other_hands import as_another_wrote_it, at_another_pace
from .splice import CutLine, Splicer, cut_line, digit_piece, shuffled_words
from .surroundings import as_scanned
from .unrolling import unrolled

# Each set's share of the samples. Whole lines are long, so they are a larger share of the columns.
_REAL_SHARES = {
    "handwriting/khatt-lines": 22,
    "handwriting/news-lines": 5.5,
    "handwriting/muharaf-lines": 4,
    "handwriting/ahawp-lines": 1.5,
    "handwriting/adab-lines": 5,
    "handwriting/copiste-lines": 9,
    "handwriting/orand-numbers": 26,
    "handwriting/khatt-subwords": 2,
    "handwriting/ahawp-words": 1.5,
    "handwriting/ahdb-words": 1.5,
    "handwriting/kalimat-words": 1,
    "print/openiti_books": 15,
    "print/openiti_journals": 2.5,
}
_SCANNED_SHARE = {True: 0.3, False: 0.75}  # of handwriting and of print; the rest is clean
_SCANNED_AGAIN_SHARE = 0.12  # of samples that come with surroundings of their own
# And those of the made-up kinds. Spliced lines give way to real ones as distortion eases off.
_MADE_UP_SHARES = {"penned": 8, "printed": 40, "numbers": 50, "filled in": 6, "separate letters": 2}
_MADE_UP_SHARES |= {"no writing": 3, "other scripts": 2, "shuffled": 8, "spliced": 42, "printed numbers": 20}
_ZOOM_SPREAD, _LIFT_ROWS = 0.08, 1.2  # how far the size and the place of a line's strip may be off


@dataclass(frozen=True)
class Sample:
    """A line's ink and its text, ready for training."""

    ink: Ink
    text: str
    digits_as_written: bool = True  # some sets label ٣ as 3
    handwritten: bool = True
    writer: str = ""
    unlabelled: str = ""  # signs that the picture may show and the label leaves out
    has_surroundings: bool = False  # such as a dotted line, so that more would often drown it

    @property
    def is_running_hand(self) -> bool:
        """Straight handwriting whose dots may be moved, since none of them is a ٠."""
        return self.handwritten and len(self.ink) == TALL_ROWS and "٠" not in self.text


def real_lines(name: str) -> list[Sample]:
    """The `train` lines of one set, straightened."""
    return cached(name, lambda: _straightened(name))


def _straightened(name: str) -> list[Sample]:
    """A set's lines, straight and at one size, with room above and below for distortion."""
    return [
        Sample(
            tall(ink_of(line)),
            writable(line.text),
            digits_as_written=not any(word in name for word in ("khatt", "openiti", "adab")),
            handwritten=name.startswith("handwriting"),
            writer=line.writer,
            unlabelled=".,-" if "orand" in name else "",
        )
        for line in labelled(name, "train")
        if UNREADABLE not in writable(line.text)
    ]


def cut_lines() -> list[CutLine]:
    """Real lines cut at their letters, by the line model as it stood when this was first asked for."""

    def cut_all() -> list[CutLine]:
        read = partial(log_probabilities, trained(LineNetwork(), "lines"))
        # The few news writers would otherwise supply most pieces.
        lines = real_lines("handwriting/khatt-lines") + real_lines("handwriting/news-lines")[::2]
        lines += real_lines("handwriting/ahawp-lines") + real_lines("handwriting/muharaf-lines")
        lines = [line for line in lines if line.digits_as_written or not any(map(str.isdigit, line.text))]
        return [cut for line in lines if (cut := cut_line(line.ink, line.text, line.writer, TALL_ZOOM, read))]

    return cached("cut-lines", cut_all)


def cut_paragraphs() -> list[CutLine]:
    """Two texts in 204 hands, cut likewise."""

    def cut_all() -> list[CutLine]:
        read, finder = partial(log_probabilities, trained(LineNetwork(), "lines")), Finder()
        cuts = [
            cut_line(
                unrolled(ink_of(each), finder, TALL_ROWS, TALL_ZOOM), each.text, each.writer, TALL_ZOOM, read
            )
            for each in labelled("handwriting/icfhr-paragraphs", "train")
        ]
        return [cut for cut in cuts if cut]

    return cached("cut-paragraphs", cut_all)


class Mix:
    """Draws distorted strips. Weights are shares of the samples, not of the pixels."""

    def __init__(self) -> None:
        self._phrases = Phrases()
        self._real = {name: real_lines(name) for name in _REAL_SHARES}
        self._numbers = NumberWriter()
        self._splicer: Splicer | None = None
        self._paragraphs: list[CutLine] = []
        self._neighbours = {
            handwritten: [line.ink for line in self._real[name]]
            for handwritten, name in ((True, "handwriting/khatt-lines"), (False, "print/openiti_books"))
        }
        with np.load(data_folder() / "letters/hmbd.npz") as letters:
            keep = letters["split"] == "train"
            self._letters = list(zip(255 - letters["images"][keep], letters["char"][keep], strict=True))

    def start_splicing(self) -> None:
        """Add spliced lines to the mix, once the model reads well enough to find the letters."""
        digits = [digit_piece(cell, name, TALL_ROWS) for cell, name in self._letters if name.isdigit()]
        self._paragraphs = cut_paragraphs()
        self._splicer = Splicer(cut_lines() + self._paragraphs + digits)

    def draw(self, random: Random, roughness: float = 1.0) -> Sample:
        """With less `roughness` there is less distortion, and more of the mix is real."""
        return self._distorted(partial(self._plain, roughness=roughness), random, roughness)

    def draw_print(self, random: Random) -> Sample:
        """Print that is made up anew, and so was never trained on."""
        return self._distorted(self._printed, random, 1.0)

    def _distorted(self, source: Callable[[Random], Sample], random: Random, roughness: float) -> Sample:
        while True:
            sample = source(random)
            ink = sample.ink
            if sample.handwritten:
                if sample.is_running_hand:
                    ink = as_another_wrote_it(ink, random, roughness)
                ink = distort.warped(ink, random, roughness * random.uniform(0.5, 1.2))
            else:
                ink = distort.warped(ink, random, 0.3) if random.random() < 0.4 else ink
            ink = (
                distort.with_another_pen(ink, random) if sample.handwritten or random.random() < 0.6 else ink
            )
            height = None
            share = _SCANNED_AGAIN_SHARE if sample.has_surroundings else _SCANNED_SHARE[sample.handwritten]
            if random.random() < share * roughness**0.5:
                ink = as_scanned(ink, self._neighbours[sample.handwritten], sample.handwritten, random)
                height = HEIGHT
            strip = make_strip(
                ink, ZOOM * float(np.exp(random.gauss(0, _ZOOM_SPREAD))), random.gauss(0, _LIFT_ROWS), height
            )
            if strip.ink.any():
                return replace(sample, ink=at_another_pace(strip.ink, random), text=writable(sample.text))

    def _plain(self, random: Random, roughness: float) -> Sample:
        makers: dict[str, Callable[[Random], Sample]] = {
            "penned": self._penned,
            "printed": self._printed,
            "printed numbers": self._printed_number,
            "numbers": lambda random: Sample(*self._numbers.write(random), has_surroundings=True),
            "filled in": self._filled_in,
            "separate letters": self._separate_letters,
            "no writing": lambda random: Sample(no_writing.anything(random), ""),
            "other scripts": lambda random: Sample(*other_script(random), handwritten=False),
            **({"shuffled": self._shuffled, "spliced": self._spliced} if self._splicer else {}),
            **{name: partial(self._from_set, name) for name in _REAL_SHARES},
        }
        shares = _REAL_SHARES | _MADE_UP_SHARES | {"spliced": _MADE_UP_SHARES["spliced"] * roughness}
        (kind,) = random.choices(list(makers), [shares[kind] for kind in makers])
        return makers[kind](random)

    def _from_set(self, name: str, random: Random) -> Sample:
        return random.choice(self._real[name])

    def _phrase(self, random: Random, latin: bool) -> str:
        count, kind = random.choice([1, 1, 2, 2, 3, 4, 5, 6, 7]), random.random()
        if latin and kind < 0.2:
            return " ".join(self._phrases.latin(random, min(count, 4)))
        if latin and kind < 0.3:
            return number(random, random.choice([ARABIC_DIGITS, EUROPEAN_DIGITS]))
        return " ".join(self._phrases.words(random, count, latin))

    def _penned(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.penned(text, random), text)

    def _printed(self, random: Random) -> Sample:
        text = self._phrase(random, latin=True)
        return Sample(typeset.printed(typeset.with_blanks(text, random), random), text, handwritten=False)

    def _printed_number(self, random: Random) -> Sample:
        text = self._phrases.entry(random)
        return Sample(typeset.printed(text, random), text, handwritten=False)

    def _filled_in(self, random: Random) -> Sample:
        """A printed label or a written word, and then a number in handwriting."""
        label = " ".join(self._phrases.words(random, random.randint(1, 2)))
        if (
            self._splicer
            and random.random() < 0.4
            and (written := self._splicer.write(writable(label), random))
        ):
            ink, label = written
        else:
            label += random.choice(["", ":", " :", "/"])
            ink = typeset.printed(label, random)
        digits, text = self._numbers.write(random)
        zoom = random.uniform(0.8, 1.5)
        digits = cv2.resize(digits, None, fx=zoom, fy=zoom)
        line = f"{label} {text}"
        if not reorder(line).endswith(reorder(text)):  # after a word, a dash or a bracket changes the order
            return self._filled_in(random)
        return Sample(typeset.side_by_side(ink, digits, random.randint(12, 70)), line)

    def _spliced(self, random: Random) -> Sample:
        while True:
            assert self._splicer
            if written := self._splicer.write(writable(self._phrase(random, latin=False)), random):
                return Sample(*written)

    def _shuffled(self, random: Random) -> Sample:
        while True:
            if written := shuffled_words(random.choice(self._paragraphs), random.randint(2, 7), random):
                return Sample(*written)

    def _separate_letters(self, random: Random) -> Sample:
        """A row of single letters, so that the model can tell one from a row of words."""
        chosen = random.choices(self._letters, k=random.randint(1, 8))
        cells = []
        for cell, _ in chosen:
            left, _, width, _ = cv2.boundingRect((cell > 60).astype(np.uint8))
            cells += [cell[:, left : left + width], np.zeros((len(cell), random.randint(14, 60)), np.uint8)]
        return Sample(np.hstack(cells[::-1]), " ".join(letter for _, letter in chosen))
