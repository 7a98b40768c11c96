"""Real letters, mirrored, as examples of no letter. Young children often write them so."""

import numpy as np

from ....core.letters.classes import NO_LETTER, ONE_WAY
from . import sets

_NAMES = "ahcd", "hmbd", "hijja", "madbase"  # Dhad does not say which of its glyphs stand alone


def mirrored_glyphs(split: str) -> sets.GlyphSet:
    """Only isolated forms: a mirrored joining stroke may turn one letter's start into another's end."""
    pictures, writers = [], []
    for name in _NAMES:
        glyphs, (_, letters, forms, _) = sets.glyphs(name, split), sets.cells(name, split)
        chosen = np.isin(letters, list(ONE_WAY)) & (forms == "isolated")
        pictures.append(glyphs.pictures[chosen, :, ::-1])
        writers.append(glyphs.writers[chosen])
    allowed = np.tile(sets.only(NO_LETTER), (sum(map(len, writers)), 1))
    return sets.GlyphSet(np.concatenate(pictures), allowed, np.concatenate(writers))
