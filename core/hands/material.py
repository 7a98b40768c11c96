"""From a picture and its typed text to what a hand can learn: lines, single letters and rare words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..ink.band import HEIGHT
from ..letters.classes import CLASSES
from ..letters.reader import LettersReader
from ..lines.codec import encode, writable
from ..lines.language import load_table, word_chance
from ..lines.reading import Reading
from ..options import Options
from ..reader import Reader, traced
from ..runtime.arrays import Grey, Ink
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LATIN_LETTERS, LETTERS
from ..text.order import reorder
from ..text.scoring import fold
from .labels import TaughtLine, fits, shared_out, taught_line

_RARE = -9.5  # the log probability of a word; the language model favours commoner ones enough
_SURE = 0.8  # confidence, for a line that nobody corrected to count as right
_BEYOND_DOUBT = 0.98  # confidence, above which a changed word is more often reworded than misread
_WORD = re.compile(f"[{LETTERS}]{{3,}}|[{LATIN_LETTERS}]{{3,}}")
_GLYPH = re.compile("ل[اأإآ]|[^ ]")


@dataclass(frozen=True, eq=False)
class Cutting:
    """One line of a picture. `level` is how far down the picture it lies, and `height` the finder's."""

    ink: Ink
    reading: Reading
    level: float = 0.0
    height: float | None = None


@dataclass(eq=False)
class Material:
    """`misfits` are labels that do not fit their ink. `witnesses` are lines that needed no correction."""

    lines: list[TaughtLine] = field(default_factory=list)
    glyphs: list[tuple[str, Ink]] = field(default_factory=list)
    misfits: list[str] = field(default_factory=list)
    witnesses: list[TaughtLine] = field(default_factory=list)


class Cutter:
    def __init__(self, options: Options) -> None:
        self._options = replace(options, engine="auto", alphabet="all", matching="blobs", threads=1)

    def line(self, grey: Grey) -> list[Cutting]:
        return [Cutting(line.ink, line.reading) for line in traced(self._line_reader, grey).lines.values()]

    def page(self, grey: Grey) -> list[Cutting]:
        """In reading order."""
        trace = traced(self._page_reader, grey)
        assert trace.text
        cuttings = []
        for track in (track for block in trace.blocks for row in block for track in row.tracks):
            _, y, depth = np.linalg.solve(trace.text.page.matrix, [*track.middle, 1])
            cuttings.append(Cutting(trace.lines[track].ink, trace.lines[track].reading, y / depth, HEIGHT))
        return [cutting for cutting in cuttings if cutting.reading.words]

    def labelled(self, grey: Grey, text: str) -> Material:
        """From a picture of one line, or of a page. A page's label need not say where its lines break."""
        if "\n" not in text:
            cuttings = self.line(grey)
            if fits(writable(text), cuttings[0].reading.text):
                material = Material()
                self._add(material, cuttings[0], writable(text))
                return material
        return self.matched(self.page(grey), text)

    def matched(self, cuttings: Sequence[Cutting], text: str) -> Material:
        material, readings = Material(), [cutting.reading.text for cutting in cuttings]
        if not fits(writable(text), " ".join(readings), gaps_allowed=len(cuttings) > 2):
            return Material(misfits=[text])
        for cutting, label in zip(cuttings, shared_out(text, readings), strict=True):
            self._add(material, cutting, label)
        return material

    def corrected(self, grey: Grey, before: str, after: str) -> Material:
        """From the lines of a page whose text was changed."""
        cuttings = self.page(grey) if self._options.layout == "page" else self.line(grey)
        material, readings = Material(), [cutting.reading.text for cutting in cuttings]
        for cutting, was, now in zip(
            cuttings, shared_out(before, readings), shared_out(after, readings), strict=True
        ):
            if was != now and _is_reworded(cutting.reading, now):
                material.misfits.append(now)
            elif was != now:
                self._add(material, cutting, now, was)
            elif cutting.reading.confidence > _SURE and (line := _as_line(cutting, now)):
                material.witnesses.append(line)
        return material

    def _add(self, material: Material, cutting: Cutting, label: str, was: str = "") -> None:
        if not label:
            return
        if glyphs := self._glyphs(cutting, label):
            unchanged = _names_in(was) if len(_names_in(was)) == len(glyphs) else [""] * len(glyphs)
            material.glyphs += [pair for pair, old in zip(glyphs, unchanged, strict=True) if pair[0] != old]
        elif line := _as_line(cutting, label):
            material.lines.append(line)
        else:
            material.misfits.append(label)

    def _glyphs(self, cutting: Cutting, label: str) -> list[tuple[str, Ink]]:
        """Each letter of a row of separate ones, with its name."""
        names = _names_in(label)
        is_separate = "letters" in cutting.reading.readers and set(names) <= set(CLASSES)
        if not is_separate or not fits(label, cutting.reading.text):
            return []
        letters = self._letters_reader.letters(cutting.ink)
        if len(letters) != len(names) or any(letter.form != "isolated" for letter in letters):
            return []
        return [(name, letter.glyph) for name, letter in zip(names, letters, strict=True)]

    @cached_property
    def _line_reader(self) -> Reader:
        return Reader(replace(self._options, layout="line"))

    @cached_property
    def _page_reader(self) -> Reader:
        return Reader(replace(self._options, layout="page"))

    @cached_property
    def _letters_reader(self) -> LettersReader:
        return LettersReader(replace(self._options, layout="page"))


def words_in(text: str) -> list[str]:
    """Each word that a word list can favour, once."""
    return list(dict.fromkeys(_WORD.findall(writable(text))))


def rare(words: Iterable[str]) -> list[str]:
    table = load_table()
    return [word for word in words if word_chance(table, np.array(encode(word))) < _RARE]


def _is_reworded(reading: Reading, label: str) -> bool:
    """Whether `label` changes a common word that was read beyond doubt, and so is not what the ink says."""
    certain = " ".join(word.text for word in reading.words if word.confidence > _BEYOND_DOUBT)
    changed = set(words_in(fold(certain))) - set(words_in(fold(label)))
    return len(rare(changed)) < len(changed)


def _as_line(cutting: Cutting, label: str) -> TaughtLine | None:
    return taught_line(cutting.ink, label, cutting.reading.text, cutting.height)


def _names_in(label: str) -> list[str]:
    """From right to left."""
    return _GLYPH.findall(reorder(label).translate(str.maketrans(EUROPEAN_DIGITS, ARABIC_DIGITS)))
