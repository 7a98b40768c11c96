"""Abdul Hassan and Kadhm's check that cleaning kept the writing: pixel counts, entropy and matching."""

from typing import Any

import cv2
import numpy as np

from ..letters.glyph import normalise
from ..runtime.arrays import Floats, Grey, Ink, Ints, Mask

_DIAGONALS = 15  # the first 15 diagonals of a DCT hold the paper's 120 coefficients


def entropy(picture: Grey) -> float:
    """In bits for each pixel."""
    shares = cv2.calcHist([picture], [0], None, [256], [0, 256]).ravel() / picture.size
    return float(abs((shares[shares > 0] * np.log2(shares[shares > 0])).sum()))


def dct_features(ink: Ink) -> Floats:
    """The 120 lowest frequencies of the 128x128 picture. The paper does not say which 120 it takes.

    The mean is dropped and the rest scaled to unit length, or thinning alone would spoil every match.
    """
    spectrum = cv2.dct(normalise(ink).astype(np.float32))
    spectrum[0, 0] = 0
    low = spectrum[np.add(*np.indices(spectrum.shape)) < _DIAGONALS]
    return low / max(np.linalg.norm(low), 1e-6)


def nearest_inputs(inputs: list[Ink], outputs: list[Ink]) -> Ints:
    """For each output, the index of the input that it is most like."""
    before, after = (np.array([dct_features(ink) for ink in inks]) for inks in (inputs, outputs))
    return (after @ before.T).argmax(axis=1)


def figures(grey: Grey, mask: Mask) -> dict[str, Any]:
    """How many pixels are ink, of how many, and the entropy before and after cleaning."""
    return {
        "inked": int(np.count_nonzero(mask)),
        "pixels": mask.size,
        "before": entropy(grey),
        "after": entropy(mask),
    }
