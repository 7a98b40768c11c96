"""The public letter sets as normalised glyphs, with what each label may stand for."""

from dataclasses import dataclass

import numpy as np

from ....core.letters.classes import CLASSES, OUTPUTS
from ....core.letters.glyph import normalise, reduced
from ....core.runtime.arrays import Bools, Ink, Ints
from ..cache import cached
from ..folders import data_folder

NAMES = ("ahcd", "hmbd", "hijja", "dhad", "madbase")
STORED_SIDE = 64  # twice what the classifiers see, so that distortion does not blur
# Labels that a set gives to more than one of our classes.
_LOOSE_LABELS = {"ahcd": {"ا": "أا", "ي": "يى"}, "dhad": {"ا": "اأإ", "ء": "ءؤئ", "ي": "يى"}}


@dataclass(frozen=True)
class GlyphSet:
    """Glyphs, with what each may be called and who wrote it."""

    pictures: Ink
    allowed: Bools  # (count, OUTPUTS), true for each class that would be right
    writers: Ints


def only(*classes: int) -> Bools:
    allowed = np.zeros(OUTPUTS, bool)
    allowed[list(classes)] = True
    return allowed


def stored(ink: Ink) -> Ink:
    return reduced(normalise(ink)[None], STORED_SIDE)[0]


def cells(name: str, split: str) -> tuple[Ink, Ints, Ints, Ints]:
    """A set as it comes: ink, letters, forms and writers."""
    with np.load(data_folder() / f"letters/{name}.npz") as letters:
        keep = letters["split"] == split
        return (
            255 - letters["images"][keep],
            letters["char"][keep],
            letters["form"][keep],
            letters["writer"][keep],
        )


def glyphs(name: str, split: str) -> GlyphSet:
    def make() -> GlyphSet:
        inks, letters, _, writers = cells(name, split)
        loose = _LOOSE_LABELS.get(name, {})
        allowed = {letter: only(*map(CLASSES.index, loose.get(letter, [letter]))) for letter in set(letters)}
        return GlyphSet(
            np.stack([stored(ink) for ink in inks]), np.stack([allowed[each] for each in letters]), writers
        )

    return cached(f"{name}-{split}", make)
