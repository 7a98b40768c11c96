"""Take a sample from a picture of one letter."""

from ..ink.glyph import clean_glyph
from ..runtime.arrays import Grey
from .judging import judge_cutting
from .samples import Sample


def read_letter(grey: Grey, letter: str) -> Sample:
    """Cleaned as the reader cleans a glyph, so that the two compare like with like."""
    ink, _ = clean_glyph(grey)
    return Sample(letter, judge_cutting(ink), ink)
