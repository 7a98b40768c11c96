"""Read a doubtful number again at other sizes, and take the reading that all looks bear out best.

A few digits say little about how large the writing is, and no language model makes up for a poor look.
"""

import re
from collections.abc import Sequence
from os.path import commonprefix

import cv2
import numpy as np

from ..runtime.arrays import Floats, Ink, Ints
from .align import NEVER, log_likelihood
from .beam import INK_ALONE, MARGIN, runners_up
from .codec import SYMBOLS
from .decoded_words import DecodedWord
from .prefixes import word_list
from .strip import COLUMNS_PER_FRAME, ROWS, ZOOM, make_strip

_LONGEST, _LEAST_DIGITS, _LEAST_SHARE = 16, 2, 0.55  # characters; how many, and how much of them, are digits
_SURE = 0.9  # a confidence
_VIEWS = (1.25, 1.0), (0.82, 1.0), (1.1, 1.3)  # each one's zoom, and its widening beyond that
_READINGS_EACH = 8
_WORST_LOOK = -12.0  # a log chance; one look that went wrong may not rule a reading out
_STRAY, _COST_OF_A_STRAY = re.compile(r"[^\d/.,٫٬:%٪-]"), 2.5  # in nats, for a letter or space among digits


def is_doubtful_number(words: Sequence[DecodedWord]) -> bool:
    """Whether these words of a line are a number and little else, and may be wrong."""
    text = "".join(word.text for word in words)
    is_number = sum(map(str.isdigit, text)) >= max(_LEAST_DIGITS, _LEAST_SHARE * len(text))
    return is_number and len(text) <= _LONGEST and min(word.confidence for word in words) < _SURE


def other_strips(ink: Ink, height: float | None) -> list[Ink]:
    strips = []
    for zoom, widening in _VIEWS:
        strip = make_strip(ink, zoom * ZOOM, height=height).ink
        frames = round(widening * strip.shape[1] / COLUMNS_PER_FRAME)
        strips.append(cv2.resize(strip, (frames * COLUMNS_PER_FRAME, ROWS)))
    return strips


def agreed_labels(looks: Sequence[Floats], table: Ints) -> tuple[Ints, Floats]:
    """As `best_labels` gives them, for several looks at the same ink. They fit the frames of the first."""
    no_words = word_list(())
    found = (runners_up(look, table, no_words, INK_ALONE)[:_READINGS_EACH] for look in looks)
    scores = {labels: _score(labels, looks) for labels in sorted({tuple(r) for each in found for r in each})}
    best = max(scores, key=scores.__getitem__)
    leads = np.full(len(best), MARGIN)
    for rival in scores.keys() - {best}:
        parting = min(len(commonprefix([best, rival])), len(best) - 1)
        leads[parting] = min(leads[parting], scores[best] - scores[rival])
    return np.array(best), leads


def _score(labels: tuple[int, ...], looks: Sequence[Floats]) -> float:
    chances = np.array([log_likelihood(look, np.array(labels)) for look in looks])
    if chances[0] < NEVER / 2:
        return NEVER
    strays = _STRAY.findall("".join(SYMBOLS[label] for label in labels).strip())
    return float(chances.clip(_WORST_LOOK).mean()) - _COST_OF_A_STRAY * len(strays)
