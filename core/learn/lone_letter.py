"""Take a sample from a picture of one letter."""

from ..ink.single_letter import clean_glyph
from ..runtime.arrays import Grey
from .judging import judge_letter_picture
from .letter_samples import LetterSample


def read_letter(grey: Grey, letter: str) -> LetterSample:
    """Cleaned as the reader cleans a glyph, so that the two compare like with like."""
    ink, _ = clean_glyph(grey)
    return LetterSample(letter, judge_letter_picture(ink), ink)
