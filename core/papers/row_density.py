"""Lines by row density, as the segmentation paper and Maghrabi find them."""

import numpy as np

from ..ink.runs import END, ROW, START
from ..runtime.arrays import Ints
from .ridges import Ridge

_LEAST_INK = 1 / 5  # of the usual row's
_THINNEST_BAND = 0.3  # letter heights; a thinner one is a row of dots or tails


def dense_rows(bodies: Ints, shape: tuple[int, ...], letter_height: float) -> list[Ridge]:
    """A level course through each band of inked rows.

    The papers end a line only at a row with no ink at all, which real pages seldom have. Here a row
    with under a fifth of the usual ink ends it.
    """
    sums = np.bincount(bodies[:, ROW], bodies[:, END] - bodies[:, START])
    rows = np.flatnonzero(sums > _LEAST_INK * np.median(sums[sums > 0]))
    bands = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    ends = np.array([0.0, shape[1]])
    return [
        Ridge(ends, np.full(2, np.average(band, weights=sums[band])), float(sums[band].sum()))
        for band in bands
        if len(band) > _THINNEST_BAND * letter_height
    ]
