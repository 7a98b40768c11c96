"""Take a sample from a picture of one letter."""

from ..ink.page import clean_glyph
from ..runtime.arrays import Grey
from .judging import judge_cutting
from .samples import Sample


def read_letter(grey: Grey, letter: str) -> Sample:
    """Cleaned as the reader cleans a glyph, so that the two compare like with like."""
    ink = clean_glyph(grey).ink
    return Sample(letter, judge_cutting(ink), ink)
