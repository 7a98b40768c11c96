"""Read a doubtful number again at other sizes, and take the reading that all views bear out best.

A few digits say little about how large the writing is, and no language model makes up for a poor view.
"""

import re
from collections.abc import Sequence
from os.path import commonprefix

import cv2
import numpy as np

from ..decode.align import NEVER, log_likelihood
from ..decode.beam import MARGIN
from ..decode.codec import decode
from ..decode.views import readings
from ..decode.words import DecodedWord
from ..runtime.arrays import Floats, Ink, Ints
from ..text.dates import as_date
from .strip import COLUMNS_PER_FRAME, ROWS, ZOOM, make_strip
from .trust import legibility

_LONGEST, _LEAST_DIGITS, _LEAST_SHARE = 16, 2, 0.55  # characters; how many, and how much of them, are digits
_SURE = 0.9  # a confidence
_HOPELESS = 0.65  # in legibility; on `dev`, no further view has mended a number under 0.74
_VIEWS = (1.25, 1.0), (0.82, 1.0), (1.1, 1.3)  # each one's zoom, and its widening beyond that
_STRAY, _COST_OF_A_STRAY = re.compile(r"[^\d/.,٫٬:%٪-]"), 2.5  # in nats, for a letter or space among digits
_ODDS_OF_A_DATE = 2.5  # in nats; of two readings that the ink bears out alike, a possible date is likelier


def is_doubtful_number(words: Sequence[DecodedWord]) -> bool:
    """Whether these words of a line are a number and little else, and may be wrong but within reach."""
    text = "".join(word.text for word in words)
    is_number = sum(map(str.isdigit, text)) >= max(_LEAST_DIGITS, _LEAST_SHARE * len(text))
    is_doubtful = any(word.confidence < _SURE for word in words) and legibility(words) > _HOPELESS
    return is_number and len(text) <= _LONGEST and is_doubtful


def other_strips(ink: Ink, height: float | None) -> list[Ink]:
    strips = []
    for zoom, widening in _VIEWS:
        strip = make_strip(ink, zoom * ZOOM, height=height).ink
        frames = round(widening * strip.shape[1] / COLUMNS_PER_FRAME)
        strips.append(cv2.resize(strip, (frames * COLUMNS_PER_FRAME, ROWS)))
    return strips


def agreed_labels(views: Sequence[Floats]) -> tuple[Ints, Floats]:
    """As `best_labels` gives them, for several views of the same ink. They fit the frames of the first."""
    scores = {
        labels: score + _log_prior(decode(labels).strip())
        for labels, score in readings(views).items()
        if log_likelihood(views[0], np.array(labels)) > NEVER / 2
    }
    best = max(scores, key=scores.__getitem__)
    leads = np.full(len(best), MARGIN)
    for rival in scores.keys() - {best}:
        parting = min(len(commonprefix([best, rival])), len(best) - 1)
        leads[parting] = min(leads[parting], scores[best] - scores[rival])
    return np.array(best), leads


def _log_prior(text: str) -> float:
    """What the language model cannot say, since a run of digits is one symbol to it."""
    is_date = text.count("/") == 2 and as_date(text) is not None
    return _ODDS_OF_A_DATE * is_date - _COST_OF_A_STRAY * len(_STRAY.findall(text))
