"""From a picture and its typed text to what a hand can learn: lines, single letters and rare words."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from ..decode.codec import encode, writable
from ..decode.language import load_table, word_chance
from ..ink.line_band import HEIGHT
from ..letters.classes import CLASSES
from ..letters.reader import LettersReader
from ..lines.reading import Reading
from ..options import Options
from ..reader import Reader, traced
from ..runtime.arrays import Grey, Ink
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LATIN_LETTERS, LETTERS
from ..text.picture_order import reorder
from ..text.scoring import fold
from .label_matching import TaughtLine, fits, shared_out, taught_line

_RARE = -9.5  # the log probability of a word; the language model favours commoner ones enough
_UNKNOWN = -14.0  # the same; everyday words lie above it, and most misreadings below
_SURE = 0.8  # confidence, for a line that nobody corrected to count as right
_BEYOND_DOUBT = 0.95  # confidence, above which a changed word is more often reworded than misread
_WORD = re.compile(f"[{LETTERS}]{{3,}}|[{LATIN_LETTERS}]{{3,}}")
_GLYPH = re.compile("ل[اأإآ]|[^ ]")


@dataclass(frozen=True, eq=False)
class LineCrop:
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


class LineCropper:
    """Cuts pictures into lines, and pairs each line with its share of the typed text."""

    def __init__(self, options: Options) -> None:
        self._options = replace(options, engine="auto", alphabet="all", matching="blobs", threads=1)

    def line(self, grey: Grey) -> list[LineCrop]:
        return [LineCrop(line.ink, line.reading) for line in traced(self._line_reader, grey).lines.values()]

    def page(self, grey: Grey) -> list[LineCrop]:
        """In reading order."""
        trace = traced(self._page_reader, grey)
        assert trace.text
        crops = []
        for track in (track for row in trace.rows for track in row.tracks):
            _, y, depth = np.linalg.solve(trace.text.page.matrix, [*track.middle, 1])
            crops.append(LineCrop(trace.lines[track].ink, trace.lines[track].reading, y / depth, HEIGHT))
        return [crop for crop in crops if crop.reading.words]

    def labelled(self, grey: Grey, text: str) -> Material:
        """From a picture of one line, or of a page. A page's label need not say where its lines break."""
        if "\n" not in text:
            crops = self.line(grey)
            if fits(writable(text), crops[0].reading.text):
                material = Material()
                self._add(material, crops[0], writable(text))
                return material
        return self.matched(self.page(grey), text)

    def matched(self, crops: Sequence[LineCrop], text: str) -> Material:
        material, readings = Material(), [crop.reading.text for crop in crops]
        if not fits(writable(text), " ".join(readings), gaps_allowed=len(crops) > 2):
            return Material(misfits=[text])
        for crop, label in zip(crops, shared_out(text, readings), strict=True):
            self._add(material, crop, label)
        return material

    def corrected(self, grey: Grey, before: str, after: str) -> Material:
        """From the lines of a page whose text was changed."""
        crops = self.page(grey) if self._options.layout == "page" else self.line(grey)
        material, readings = Material(), [crop.reading.text for crop in crops]
        for crop, was, now in zip(
            crops, shared_out(before, readings), shared_out(after, readings), strict=True
        ):
            if was != now and _is_reworded(crop.reading, now):
                material.misfits.append(now)
            elif was != now:
                self._add(material, crop, now, was)
            elif crop.reading.confidence > _SURE and (line := _as_line(crop, now)):
                material.witnesses.append(line)
        return material

    def _add(self, material: Material, crop: LineCrop, label: str, was: str = "") -> None:
        if not label:
            return
        if glyphs := self._glyphs(crop, label):
            unchanged = _names_in(was) if len(_names_in(was)) == len(glyphs) else [""] * len(glyphs)
            material.glyphs += [pair for pair, old in zip(glyphs, unchanged, strict=True) if pair[0] != old]
        elif line := _as_line(crop, label):
            material.lines.append(line)
        else:
            material.misfits.append(label)

    def _glyphs(self, crop: LineCrop, label: str) -> list[tuple[str, Ink]]:
        """Each letter of a row of separate ones, with its name."""
        names = _names_in(label)
        is_separate = "letters" in crop.reading.readers and set(names) <= set(CLASSES)
        if not is_separate or not fits(label, crop.reading.text):
            return []
        letters = self._letters_reader.letters(crop.ink)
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


def rare(words: Iterable[str], below: float = _RARE) -> list[str]:
    """The words that the language model finds unlikely, such as names."""
    table = load_table()
    return [word for word in words if word_chance(table, np.array(encode(word))) < below]


def _is_reworded(reading: Reading, label: str) -> bool:
    """Whether `label` changes a common word that was read beyond doubt, and so is not what the ink says."""
    certain = " ".join(word.text for word in reading.words if word.confidence > _BEYOND_DOUBT)
    changed = set(words_in(fold(certain))) - set(words_in(fold(label)))
    return len(rare(changed, _UNKNOWN)) < len(changed)


def _as_line(crop: LineCrop, label: str) -> TaughtLine | None:
    return taught_line(crop.ink, label, crop.reading.text, crop.height)


def _names_in(label: str) -> list[str]:
    """From right to left."""
    return _GLYPH.findall(reorder(label).translate(str.maketrans(EUROPEAN_DIGITS, ARABIC_DIGITS)))
