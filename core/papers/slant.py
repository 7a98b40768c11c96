"""Two papers' ways to measure the writing's slant, as pixels to the right for each pixel up."""

import cv2
import numpy as np

from ..ink.threshold import fixed
from ..runtime.arrays import Ink
from .skeleton import VERTICAL, label_skeleton, thin

_STEEPEST = 0.9  # pixels across for each pixel up, which is 42 degrees
_LEANS = 37  # that are tried, about three degrees apart
_ROWS, _HAZE = 64, 40  # of the copy in which they are tried; and the level, of 255, under which is no ink


def slant_by_skeleton(ink: Ink) -> float:
    """The median lean of the skeleton's vertical strokes, the long ones counting most (Abu-Ain, step 7).

    The paper then stands each stroke of the skeleton upright. Our readers need the pen's width too, so
    the whole line is sheared instead.
    """
    strokes = (label_skeleton(thin(fixed(ink))) == VERTICAL).view(np.uint8)
    _, labels = cv2.connectedComponents(strokes)
    ys, xs = np.nonzero(strokes)
    if not len(ys):
        return 0.0
    stroke = labels[ys, xs] - 1
    lengths = np.bincount(stroke)
    dx, dy = (each - (np.bincount(stroke, each) / lengths)[stroke] for each in (xs, ys))
    leans = -np.bincount(stroke, dx * dy) / (np.bincount(stroke, dy * dy) + 1e-9)
    order = np.argsort(leans)
    weights = np.cumsum(lengths[order] ** 3.0)
    return float(leans[order][np.searchsorted(weights, weights[-1] / 2)].clip(-_STEEPEST, _STEEPEST))


def slant_by_shear(ink: Ink) -> float:
    """The shear that makes the sharpest upright strokes. Sahlol and Suen do not say how they find them."""
    zoom = min(1.0, _ROWS / len(ink))
    small = cv2.resize(
        ink, (int(ink.shape[1] * zoom) + 1, int(len(ink) * zoom) + 1), interpolation=cv2.INTER_AREA
    )
    ys, xs = np.nonzero(small > _HAZE)
    leans = np.linspace(-_STEEPEST, _STEEPEST, _LEANS)
    weights = small[ys, xs].astype(float)

    def uprightness(lean: float) -> float:
        places = xs + lean * ys + len(small)
        low, size = places.astype(int), small.shape[1] + 2 * len(small) + 1
        columns = np.bincount(low, weights * (low + 1 - places), size) + np.bincount(
            low + 1, weights * (places - low), size
        )
        return float((np.diff(np.convolve(columns, [1, 2, 1])) ** 2).sum())

    scores = np.convolve(
        np.pad([uprightness(lean) for lean in leans], 2, mode="edge"), [1, 2, 3, 2, 1], "valid"
    )
    return float(leans[scores.argmax()]) if len(ys) else 0.0


SLANTS = {"skeleton": slant_by_skeleton, "shear": slant_by_shear}
