"""Is a picture light and sharp enough to read? Judged at preview size, so that all share one scale."""

import cv2
import numpy as np

from ..runtime.arrays import Grey

PREVIEW_SIDE = 640  # pixels, of the longer side
MIN_LIGHT, MIN_SHARPNESS = 0.2, 0.35  # from 0 to 1; the defaults of the camera's settings too
STRONGEST = 0.003  # The share of the pixels that are taken to be edges.
FAINTEST_EDGE = 1.5  # Grey levels across two pixels. Weaker than this is noise on blank paper.


def light(preview: Grey) -> float:
    """How bright the paper is, from 0 to 1."""
    return float(np.percentile(preview[::4, ::4], 90)) / 255


def sharpness(preview: Grey) -> float:
    """From 0 to 1: how much the strongest edges lose when blurred, for a blurred edge has little to lose.

    After Crete, Dolmiere, Ladret and Nicolas, "The blur effect", SPIE 6492, 2007. A blank frame gives 1.
    """
    frame = cv2.GaussianBlur(preview.astype(np.float32), (0, 0), 0.8)  # Noise would pass for detail.
    before, after = _slopes(frame), _slopes(cv2.GaussianBlur(frame, (0, 0), 2.5))
    strength = before + after
    edges = strength >= np.quantile(strength[::2, ::2], 1 - STRONGEST)
    if after[edges].mean() < FAINTEST_EDGE:
        return 1.0
    return float(np.clip(1 - after[edges].mean() / before[edges].mean(), 0, 1))


def _slopes(frame: Grey) -> Grey:
    across, down = (cv2.Sobel(frame, cv2.CV_32F, dx, 1 - dx, scale=0.25) for dx in (1, 0))
    return cv2.magnitude(across, down)
