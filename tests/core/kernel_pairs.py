"""Each kernel and its reference, as two calls on the same input."""

import cv2
import numpy as np
from skimage.morphology import thin as library_thin
from warraq.core.calibration import log_softmax
from warraq.core.clean import parts, rules, skew
from warraq.core.layout import lines, skeleton
from warraq.core.lines import align

from . import references


def kernel_pairs(ink):
    mask = (ink > 70).view(np.uint8)
    count, labels = cv2.connectedComponents(mask)
    noise = np.random.default_rng(1)
    line_of, found = np.r_[-1, noise.integers(-1, 5, count - 1)], parts.find_parts(ink, mask, 3.0)
    shades = np.where(line_of > 1, 255, 0).astype(np.uint8)
    points, angles = skew.ink_points(mask), np.arange(180.0)
    near = labels, line_of, noise.uniform(0, ink.shape[::-1], (300, 2)), 5, 30
    scores, word = log_softmax(noise.normal(0, 2, (200, 75))).astype(np.float32), noise.integers(1, 4, 60)

    def our_measures():
        found = parts.find_parts(ink, mask, 3.0)
        return np.column_stack([found.boxes, found.areas, found.centres, found.faint])[1:]

    def plain_measures():
        stats, centres, peaks = references.measures(mask, ink)
        return np.column_stack([stats, centres, peaks < 150])[1:]

    return {
        "rule cells": (lambda: rules._crossed_cells(ink), lambda: references.crossed_cells(ink)),
        "part measures": (our_measures, plain_measures),
        "stroke crossings": (lambda: parts._crossings(mask), lambda: references.crossings(mask)),
        "painting parts": (lambda: found.painted(line_of > 1), lambda: shades[labels]),
        "projection peaks": (
            lambda: skew.peakedness(points, angles, 6),
            lambda: references.peakedness(points / 6, np.radians(angles)),
        ),
        "dots to letters": (
            lambda: lines._distances_to_letters(*near),
            lambda: references.distances_to_letters(*near),
        ),
        "thinning": (lambda: skeleton.thin(mask), lambda: library_thin(mask)),
        "CTC trellis": (
            lambda: align.log_likelihood(scores, word),
            lambda: references.ctc_log_likelihood(scores, word),
        ),
    }
