"""Is a picture light and sharp enough to read? Judged at preview size, so that all share one scale."""

import cv2
import numpy as np

from ..runtime.arrays import Floats, Grey

PREVIEW_SIDE = 640  # pixels, of the longer side
MIN_LIGHT, MIN_SHARPNESS = 0.2, 0.35  # from 0 to 1; the defaults of the camera's settings too
STRONGEST = 0.003  # The share of the pixels that are taken to be edges.
FAINTEST_EDGE = 1.5  # Grey levels across two pixels. Weaker than this is noise on blank paper.
_NOISE_BLUR_PX, _TEST_BLUR_PX = 0.8, 2.5  # the first keeps noise from passing for detail
_PAPER_PERCENTILE = 90
_BAND, _RIM = 128, 16  # rows at a time, which bounds the memory, and those beside them that the blur reaches


def light(preview: Grey) -> float:
    """How bright the paper is, from 0 to 1."""
    return float(np.percentile(preview[::4, ::4], _PAPER_PERCENTILE)) / 255


def sharpness(preview: Grey) -> float:
    """From 0 to 1: how much the strongest edges lose when blurred, for a blurred edge has little to lose.

    After Crete, Dolmiere, Ladret and Nicolas, "The blur effect", SPIE 6492, 2007. A blank frame gives 1.
    """
    before, after = np.concatenate(
        [_slopes_of_band(preview, top) for top in range(0, len(preview), _BAND)], 1
    )
    strength = before + after
    edges = strength >= np.quantile(strength, 1 - STRONGEST)
    if after[edges].mean() < FAINTEST_EDGE:
        return 1.0
    return float(np.clip(1 - after[edges].mean() / before[edges].mean(), 0, 1))


def _slopes_of_band(preview: Grey, top: int) -> Floats:
    """How steep every other pixel of every other row is, before and after blurring."""
    above = min(top, _RIM)
    frame = cv2.GaussianBlur(
        preview[top - above : top + _BAND + _RIM].astype(np.float32), (0, 0), _NOISE_BLUR_PX
    )
    both = frame, cv2.GaussianBlur(frame, (0, 0), _TEST_BLUR_PX)
    return np.stack([_slopes(each)[above : above + _BAND : 2, ::2] for each in both])


def _slopes(frame: Floats) -> Floats:
    across, down = (cv2.Sobel(frame, cv2.CV_32F, dx, 1 - dx, scale=1 / 4) for dx in (1, 0))
    return cv2.magnitude(across, down)
