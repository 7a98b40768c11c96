"""The line model sees a few letters at a time, so it cannot know which script the whole line is in."""

import numpy as np

from ..runtime.arrays import Floats
from ..text.alphabet import ARABIC_DIGITS, BORROWED_LETTERS, LATIN_LETTERS, LETTERS
from .codec import SYMBOLS

_IS_LATIN = np.array([symbol in LATIN_LETTERS for symbol in SYMBOLS])
_IS_ARABIC = np.array([symbol in LETTERS + BORROWED_LETTERS + ARABIC_DIGITS for symbol in SYMBOLS])
_FEWEST_LATIN, _LATIN_FOR_EACH_ARABIC = 8, 2  # frames, for a line to count as Latin
_COST_OF_ARABIC = 4.0  # nats a frame; clear ink still wins


def leaning_to_its_script(log_chances: Floats) -> Floats:
    """Arabic is unlikely in a Latin line, and one stray ٥ for an o would turn the line's order round."""
    labels = log_chances.argmax(axis=1)
    latin, arabic = _IS_LATIN[labels].sum(), _IS_ARABIC[labels].sum()
    if latin < max(_FEWEST_LATIN, _LATIN_FOR_EACH_ARABIC * arabic):
        return log_chances
    return log_chances - np.float32(_COST_OF_ARABIC) * _IS_ARABIC
