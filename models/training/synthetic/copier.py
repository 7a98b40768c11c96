"""What a form goes through before it is filled in: it is saved as a small picture, printed and copied."""

from random import Random

import cv2
import numpy as np

from ....core.runtime.arrays import Ink

_COARSE_SHARE, _COARSE_SCALES = 0.6, (0.27, 0.6)  # of a typeset line; a screenshot's type has 13 to 29 pixels
# The first keeps thin stems as grey, and the others lose some of them whole.
_SHRINKINGS = cv2.INTER_AREA, cv2.INTER_AREA, cv2.INTER_LINEAR, cv2.INTER_NEAREST
_WIDTHS = 0.85, 1.15  # a picture is often stretched to fit its sheet
_SPREAD_PX, _MOST_GAIN = (0.4, 1.6), 2.4  # toner runs round a stroke and fills small loops


def copied(ink: Ink, random: Random) -> Ink:
    size = max(1, round(ink.shape[1] * random.uniform(*_WIDTHS))), len(ink)
    if random.random() < _COARSE_SHARE:
        scale = random.uniform(*_COARSE_SCALES)
        small = [max(1, round(side * scale)) for side in size]
        ink = cv2.resize(ink, small, interpolation=random.choice(_SHRINKINGS))
    ink = cv2.resize(ink, size, interpolation=random.choice([cv2.INTER_NEAREST, cv2.INTER_CUBIC]))
    spread = cv2.GaussianBlur(ink, (0, 0), random.uniform(*_SPREAD_PX))
    return np.asarray(cv2.convertScaleAbs(spread, alpha=_MOST_GAIN ** random.random()))
