"""Tell ink from paper. The papers' other ways are in `papers/threshold.py`."""

import numpy as np

from ..runtime.arrays import Ink, Mask

INKED = 70  # of 255; under half, so that thin strokes and dots stay whole


def fixed(ink: Ink) -> Mask:
    """One constant level (Maghrabi). It is enough because the pen has been brought to one strength."""
    return (ink > INKED).view(np.uint8)
