"""The papers' filters: on the grey page before the threshold, and on the mask after it."""

import cv2
import numpy as np

from ..runtime.arrays import Grey, Mask


def median(grey: Grey) -> Grey:
    """The 3x3 median that four of the five papers use."""
    return cv2.medianBlur(grey, 3)


def wiener(grey: Grey) -> Grey:
    """Smooth where the picture varies no more than its noise, and leave edges (the segmentation paper)."""
    mean = cv2.boxFilter(grey, cv2.CV_32F, (3, 3))
    variance = cv2.sqrBoxFilter(grey, cv2.CV_32F, (3, 3)) - mean**2
    noise = max(float(variance.mean()), 1e-3)
    return cv2.convertScaleAbs(mean + (1 - noise / np.maximum(variance, noise)) * (grey - mean))


def dilate(mask: Mask) -> Mask:
    """Maghrabi's dilation, by the 2x2 square that Sahlol and Suen name."""
    return cv2.dilate(mask, np.ones((2, 2), np.uint8))


def fill_bridge_clean(mask: Mask) -> Mask:
    """Sahlol and Suen: fill one-pixel holes, bridge one-pixel breaks, drop lone pixels."""
    for table in (_FILL, _BRIDGE, _CLEAN):
        ring = cv2.filter2D(mask, -1, _RING_BITS, borderType=cv2.BORDER_CONSTANT)
        mask = mask & cv2.LUT(ring, table) if table is _CLEAN else mask | cv2.LUT(ring, table)
    return mask


# The eight neighbours of a pixel, as the bits of one byte.
_RING_BITS = np.array([[1, 2, 4], [8, 0, 16], [32, 64, 128]], np.uint8)
_RINGS = [(ring & _RING_BITS > 0).view(np.uint8) for ring in range(256)]
_FILL = np.array([ring.sum() == 8 for ring in _RINGS], np.uint8)
_BRIDGE = np.array([cv2.connectedComponents(ring)[0] > 2 for ring in _RINGS], np.uint8)
_CLEAN = np.array([ring.any() for ring in _RINGS], np.uint8)

FILTERS = {"none": lambda grey: grey, "median": median, "wiener": wiener}
MENDS = {"bridge": fill_bridge_clean, "dilate": dilate}
