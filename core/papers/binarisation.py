"""Three papers' other ways to tell ink from paper. Each works on ink whose light is already even."""

import cv2
import numpy as np

from ..ink.threshold import INKED, fixed
from ..runtime.arrays import Ink, Mask

_WINDOW = 40  # pixels a side, of each of Bataineh's windows
_ROUNDS = 30  # of fuzzy clustering; the two centres have settled long before


def otsu(ink: Ink) -> Mask:
    """The level that leaves the least variance within the two classes (Otsu 1979, as in Sahlol and Suen)."""
    return cv2.threshold(ink, 0, 1, cv2.THRESH_OTSU)[1]


def fuzzy_c_means(ink: Ink) -> Mask:
    """Two fuzzy clusters, parted where their memberships are equal (Abdul Hassan and Kadhm).

    Pixels of one level have one membership, so the clustering runs on the 256-bin histogram.
    """
    counts, levels = cv2.calcHist([ink], [0], None, [256], [0, 256]).ravel(), np.arange(256)
    centres = np.array([0.0, 255.0])
    for _ in range(_ROUNDS):
        nearness = 1 / ((levels - centres[:, None]) ** 2 + 1e-9)
        weights = (nearness / nearness.sum(axis=0)) ** 2 * counts + 1e-12
        centres = weights @ levels / weights.sum(axis=1)
    return (ink > centres.mean()).view(np.uint8)


def bataineh(ink: Ink) -> Mask:
    """A level for each window from its mean and deviation (Bataineh and others, in Abu-Ain's step 1).

    Abu-Ain gives no range for the grey levels, and no formula for the adaptive deviation. Here levels run
    from 0 to 1, and that deviation is the window's own, as a share of the page's greatest.
    """
    grey = 1 - ink.astype(np.float32) / 255
    size = -(-ink.shape[1] // _WINDOW), -(-ink.shape[0] // _WINDOW)
    mean, squares = (cv2.resize(each, size, interpolation=cv2.INTER_AREA) for each in (grey, grey**2))
    deviation = np.sqrt((squares - mean**2).clip(0))
    adaptive = deviation / max(deviation.max(), 1e-6)
    level = mean - mean**2 * deviation / ((grey.mean() + deviation) * (adaptive + deviation) + 1e-6)
    # In a window with no deviation the formula gives the mean itself, which would make noise ink.
    return ((grey < cv2.resize(level, ink.shape[::-1])) & (ink > INKED // 2)).view(np.uint8)


THRESHOLDS = {"fixed": fixed, "otsu": otsu, "fcm": fuzzy_c_means, "bataineh": bataineh}
