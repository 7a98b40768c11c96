"""A one-pixel skeleton, with each pixel labelled horizontal, vertical or loop (Abu-Ain, steps 4 and 5).

Abu-Ain, and Abdul Hassan and Kadhm, cite their thinning without giving it. This is Guo and Hall,
"Parallel thinning with two-subiteration algorithms", 1989.
"""

import cv2
import numpy as np

from ..runtime.arrays import Ints, Mask
from ..runtime.kernels import kernel

HORIZONTAL, VERTICAL, LOOP = 1, 2, 3


def thin(mask: Mask) -> Mask:
    """Wear each stroke down to a line one pixel wide."""
    padded = np.ascontiguousarray(np.pad(mask, 1))
    pixels = np.ascontiguousarray(np.argwhere(padded))
    _thin(padded, pixels, np.empty(len(pixels), np.int64))
    return padded[1:-1, 1:-1].copy()


def label_skeleton(skeleton: Mask) -> Ints:
    """The paper looks at eight neighbours, which leaves diagonals open. Here a 5x5 window decides."""
    offsets = np.abs(np.arange(-2, 3, dtype=np.float32))
    steepness = cv2.filter2D(skeleton, cv2.CV_32F, offsets[:, None] - offsets, borderType=cv2.BORDER_CONSTANT)
    labels = skeleton * np.where(steepness > 0, VERTICAL, HORIZONTAL).astype(np.uint8)
    _, paper = cv2.connectedComponents(1 - np.pad(skeleton, 1), connectivity=4)
    enclosed = (paper > 1)[1:-1, 1:-1].astype(np.uint8)
    labels[skeleton & cv2.dilate(enclosed, np.ones((3, 3), np.uint8)) > 0] = LOOP
    return labels


def landmarks(labels: Ints) -> Mask:
    """The pixels where strokes of two different labels meet."""
    return ((labels > 0) & (cv2.dilate(labels, np.ones((3, 3), np.uint8)) > labels)).view(np.uint8)


@kernel("uint8[:, :], int64[:, :], int64[:]")
def _thin(mask: Mask, pixels: Ints, doomed: Ints) -> None:
    half, idle = 0, 0
    while idle < 2:
        count = 0
        for index in range(len(pixels)):
            y, x = pixels[index, 0], pixels[index, 1]
            if not mask[y, x]:
                continue
            e, ne, n, nw = (
                mask[y, x + 1] > 0,
                mask[y - 1, x + 1] > 0,
                mask[y - 1, x] > 0,
                mask[y - 1, x - 1] > 0,
            )
            w, sw, s, se = (
                mask[y, x - 1] > 0,
                mask[y + 1, x - 1] > 0,
                mask[y + 1, x] > 0,
                mask[y + 1, x + 1] > 0,
            )
            strokes = (~e & (ne | n)) + (~n & (nw | w)) + (~w & (sw | s)) + (~s & (se | e))
            around = min((e | ne) + (n | nw) + (w | sw) + (s | se), (ne | n) + (nw | w) + (sw | s) + (se | e))
            shielded = (sw | s | ~nw) & w if half else (ne | n | ~se) & e
            if strokes == 1 and 2 <= around <= 3 and not shielded:
                doomed[count] = index
                count += 1
        for index in doomed[:count]:
            mask[pixels[index, 0], pixels[index, 1]] = 0
        half, idle = 1 - half, 0 if count else idle + 1
