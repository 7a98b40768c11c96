"""What poor printing does to type: a form that was saved as a small picture and copied, or a till's roll."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Ink

_COARSE_SHARE, _COARSE_SCALES = 0.6, (0.27, 0.6)  # of a typeset line; a screenshot's type has 13 to 29 pixels
# The first keeps thin stems as grey, and the others lose some of them whole.
_SHRINKINGS = cv2.INTER_AREA, cv2.INTER_AREA, cv2.INTER_LINEAR, cv2.INTER_NEAREST
_WIDTHS = 0.85, 1.15  # a picture is often stretched to fit its sheet
_SPREAD_PX, _MOST_GAIN = (0.4, 1.6), 2.4  # toner runs round a stroke and fills small loops
_TILL_WIDTHS, _STREAK_PX, _PALEST = (0.65, 1.1), 4, 0.15


def from_a_worn_head(ink: Ink, random: Random) -> Ink:
    """Narrow type, in which a thermal head's dead dots leave pale streaks."""
    ink = cv2.resize(ink, None, fx=random.uniform(*_TILL_WIDTHS), fy=1, interpolation=cv2.INTER_AREA)
    ink = copied(ink, random)
    streaks = smooth_noise((1, ink.shape[1]), _STREAK_PX, random) * random.random() ** 2
    return (ink * (1 - streaks).clip(_PALEST, 1)).astype(np.uint8)


def copied(ink: Ink, random: Random) -> Ink:
    size = max(1, round(ink.shape[1] * random.uniform(*_WIDTHS))), len(ink)
    if random.random() < _COARSE_SHARE:
        scale = random.uniform(*_COARSE_SCALES)
        small = [max(1, round(side * scale)) for side in size]
        ink = cv2.resize(ink, small, interpolation=random.choice(_SHRINKINGS))
    ink = cv2.resize(ink, size, interpolation=random.choice([cv2.INTER_NEAREST, cv2.INTER_CUBIC]))
    spread = cv2.GaussianBlur(ink, (0, 0), random.uniform(*_SPREAD_PX))
    return np.asarray(cv2.convertScaleAbs(spread, alpha=_MOST_GAIN ** random.random()))
