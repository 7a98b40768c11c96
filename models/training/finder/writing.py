"""A stock of lines, real and typeset, from which pages are made up."""

from dataclasses import dataclass, replace
from random import Random

import cv2
import numpy as np

from ....core.ink.threshold import fixed
from ....core.learn.label_matching import TALL_ROWS, TALL_ZOOM
from ....core.lines.strip import ROWS, SPREADS_PER_HEIGHT, measured
from ....core.runtime.arrays import Ink
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ..cache import cached
from ..folders import data_folder
from ..lines.real import real_lines
from ..lines.strokes import PenWriting
from ..synthetic import clutter, typeset
from ..synthetic.fonts import SIZE
from ..synthetic.pen_paths import PATHS, drawn, inked
from ..synthetic.phrases import Phrases, number
from ..synthetic.written_numbers import NumberWriter

_TYPESET_LINES = 4000
_WORD_GAP = 0.12  # heights
_HANDS = {"khatt-lines": 8, "news-lines": 3, "muharaf-lines": 1, "ahawp-lines": 3, "adab-lines": 2}
_HANDS |= {"copiste-lines": 2, "urdu-lines": 1}
_PEN_LINES, _PEN_SHARE = 1500, 3  # of those that are drawn from Persian pen strokes
_SIGNS = ARABIC_DIGITS + EUROPEAN_DIGITS + ".،:؟!-•*✓×"
_PRINTED_SIGNS = 80  # of each
_PRINT_MIDDLE, _PRINT_HEIGHT = 1.6 * SIZE, 1.3 * SIZE  # of a typeset line, whose baseline is at 1.8
_PENNED_PX = 36  # the height of a digit that is drawn from a path
_WORDS = ("ahawp-words", "ahdb-words", "kalimat-words", "khatt-subwords", "orand-numbers")


@dataclass(frozen=True, eq=False)
class WrittenLine:
    """A level line, cropped to its ink."""

    ink: Ink
    middle: float  # the row of its centre
    height: float
    is_separate: bool = False  # a letter or a digit that was written by itself

    @classmethod
    def of(cls, ink: Ink, middle: float | None = None, height: float | None = None) -> "WrittenLine":
        if middle is None or height is None:
            curve, spread = measured(ink)
            middle, height = float(curve.mean()), SPREADS_PER_HEIGHT * spread
        left, top, across, down = cv2.boundingRect(fixed(ink))
        return cls(ink[top : top + max(down, 1), left : left + max(across, 1)], middle - top, height)

    def fitted(self, height: float, room: float, random: Random) -> "WrittenLine":
        """At `height`, with as many whole words as fit in `room`, and at least one."""
        scale = height / max(self.height, 0.55 * len(self.ink))  # a dash or a kashida measures far too small
        stretch = scale * np.exp(random.gauss(0, 0.12))
        inked = np.flatnonzero(fixed(self.ink).any(axis=0))
        ends = np.append(inked[:-1][np.diff(inked) > _WORD_GAP * self.height] + 1, self.ink.shape[1])
        ink = self.ink[:, : ends[max(0, np.searchsorted(ends, room / stretch) - 1)]]
        size = max(1, round(ink.shape[1] * stretch)), max(1, round(len(ink) * scale))
        ink = cv2.resize(ink, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
        return replace(self, ink=ink, middle=self.middle * scale, height=height)

    def scaled(self, height: float) -> "WrittenLine":
        """Whole, at `height`."""
        scale = height / self.height
        size = max(1, round(self.ink.shape[1] * scale)), max(1, round(len(self.ink) * scale))
        ink = cv2.resize(self.ink, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC)
        return replace(self, ink=ink, middle=self.middle * scale, height=height)


def side_by_side(parts: list[WrittenLine], gaps: list[float], height: float) -> WrittenLine:
    """From the right. Each part has its gap after it, which for the last does not count."""
    widths = [part.ink.shape[1] for part in parts]
    x = sum(widths) + sum(gaps[:-1])
    ink = np.zeros((int(3 * height), int(x) + 1), np.float32)
    for part, width, gap in zip(parts, widths, gaps, strict=True):
        clutter.overlay(ink, part.ink, x - width, 1.5 * height - part.middle)
        x -= width + gap
    return WrittenLine((255 * ink).astype(np.uint8), 1.5 * height, height)


class LineStock:
    """The real and typeset lines from which pages are made up."""

    def __init__(self) -> None:
        self._hands = [_straight(f"handwriting/{name}") for name in _HANDS] + [cached("pen-lines", _penned)]
        self._words = [_straight(f"handwriting/{name}") for name in _WORDS]
        self._cheques = self._words[_WORDS.index("orand-numbers")]
        self._books = _straight("print/openiti_books") + _straight("print/openiti_journals")
        self._typeset, self._figures, self._written = cached("typeset-lines", _typeset)
        self._counts = cached("typeset-counts", _counts)
        self._signs, self._stretched = cached("typeset-signs", _signs), cached("typeset-kashidas", _stretched)
        self._letters = []
        for name in ("hmbd", "ahcd", "hijja"):
            with np.load(data_folder() / f"letters/{name}.npz") as cells:
                self._letters.append(255 - cells["images"][cells["split"] == "train"])

    def line(self, handwritten: bool, random: Random) -> WrittenLine:
        if handwritten:
            return random.choice(random.choices(self._hands, [*_HANDS.values(), _PEN_SHARE])[0])
        return random.choice(self._books if random.random() < 0.12 else self._typeset)

    def short(self, handwritten: bool, random: Random) -> WrittenLine:
        """A word or a number."""
        if handwritten:
            return random.choice(random.choice([*self._words, self._written, self._written]))
        return random.choice(self._figures)

    def number(self, handwritten: bool, random: Random) -> WrittenLine:
        if handwritten:
            return random.choice(self._cheques if random.random() < 0.3 else self._written)
        return random.choice(self._counts)

    def stretched(self, random: Random) -> WrittenLine:
        return random.choice(self._stretched)

    def sign(self, symbol: str, handwritten: bool, random: Random) -> WrittenLine:
        """A digit or a mark, with the middle and the height of the line that it would stand in."""
        if not handwritten:
            return random.choice(self._signs[symbol])
        is_dot, nib = symbol in "٠.", random.randint(2, 5)
        path = drawn(
            random.choice(PATHS["." if is_dot else symbol]), _PENNED_PX, random.uniform(0.8, 1.4), random
        )
        ink = inked(np.pad(path, ((0, 0), (8, 8))), nib + is_dot * random.randint(1, 4))
        middle = _PENNED_PX * (
            1.45 if symbol == "٠" else 1.0 if symbol.isdigit() else random.uniform(1, 1.35)
        )
        line = WrittenLine.of(ink, middle, _PENNED_PX * random.uniform(1.5, 2.1))
        return replace(line, is_separate=symbol.isdigit())

    def letter(self, source: int, random: Random) -> WrittenLine:
        """A single letter. Its height is that of its cell, so that all in a row have the same."""
        cells = self._letters[source % len(self._letters)]
        cell = cv2.resize(cells[random.randrange(len(cells))], (64, 64), interpolation=cv2.INTER_CUBIC)
        cell = cv2.normalize(cell, cell, 255, 0, cv2.NORM_INF)
        line = WrittenLine.of(cell, random.gauss(32, 2), 64 if source % len(self._letters) == 1 else 52)
        return replace(line, is_separate=True)


def _straight(name: str) -> list[WrittenLine]:
    return [WrittenLine.of(line.ink, TALL_ROWS / 2, ROWS * TALL_ZOOM) for line in real_lines(name)]


def _penned() -> list[WrittenLine]:
    random, pens = Random(3), PenWriting()
    return [WrittenLine.of(pens.text(random).ink, TALL_ROWS / 2, ROWS * TALL_ZOOM) for _ in range(_PEN_LINES)]


def _signs() -> dict[str, list[WrittenLine]]:
    random = Random(4)

    def printed(symbol: str) -> WrittenLine:
        ink = typeset.printed(symbol, random, plain=True)
        _, top, _, height = cv2.boundingRect(ink)
        return WrittenLine.of(ink, top + height / 2 if symbol.isdigit() else _PRINT_MIDDLE, _PRINT_HEIGHT)

    return {symbol: [printed(symbol) for _ in range(_PRINTED_SIGNS)] for symbol in _SIGNS}


def _stretched() -> list[WrittenLine]:
    random, phrases = Random(5), Phrases()
    texts = (" ".join(phrases.words(random, random.randint(1, 4))) for _ in range(_TYPESET_LINES // 8))
    inks = (typeset.printed(typeset.stretched_at_the_end(text, random), random, plain=True) for text in texts)
    return [WrittenLine.of(ink) for ink in inks]


def _typeset() -> tuple[list[WrittenLine], list[WrittenLine], list[WrittenLine]]:
    """Printed lines, printed words and numbers, and written numbers."""
    random, phrases, numbers = Random(1), Phrases(), NumberWriter()
    lines, figures, written = [], [], []
    for index in range(_TYPESET_LINES):
        words = phrases.words(random, 10, latin=True) if index % 7 else phrases.latin(random, 7)
        line = typeset.fully_vowelled(" ".join(words), random) if index % 9 == 1 else " ".join(words)
        lines.append(WrittenLine.of(typeset.printed(line, random)))
        if index % 3 == 0:
            text = number(random, random.choice([ARABIC_DIGITS, EUROPEAN_DIGITS])) if index % 2 else words[0]
            text = random.choice(ARABIC_DIGITS[1:] + EUROPEAN_DIGITS) if index % 5 == 0 else text
            figures.append(WrittenLine.of(typeset.printed(text, random)))
        written.append(WrittenLine.of(numbers.write(random, bare=True)[0]))
    return lines, figures, written


def _counts() -> list[WrittenLine]:
    """Short printed numbers, as on a list, a ticket or the foot of a page."""
    random, counts = Random(2), []
    for _ in range(_TYPESET_LINES // 2):
        digits = random.choice([ARABIC_DIGITS, EUROPEAN_DIGITS])
        more = random.choices(digits, k=random.choice([0, 1, 1, 1, 2, 3, 4, 6]))
        text = random.choice(digits[1:]) + "".join(more) + digits[0] * random.choice([0, 0, 0, 1, 2, 3])
        counts.append(WrittenLine.of(typeset.printed(text, random)))
    return counts
