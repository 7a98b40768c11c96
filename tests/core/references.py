"""Each Numba kernel's job, done plainly with NumPy, OpenCV or scikit-image."""

import itertools
from collections import defaultdict

import cv2
import numpy as np


def crossed_cells(ink):
    inked = np.maximum(ink, np.vstack([ink[1:], ink[-1:]])) > 28
    return (inked[:, : ink.shape[1] // 16 * 16].reshape(len(ink), -1, 16).sum(axis=2) >= 15).view(np.uint8)


def measures(mask, ink):
    count, labels, stats, centres = cv2.connectedComponentsWithStats(mask)
    peaks = np.zeros(count, np.uint8)
    np.maximum.at(peaks, labels[mask > 0], ink[mask > 0])
    return stats, centres, peaks


def crossings(mask):
    edges = np.diff(np.pad(mask[:, ::4].T, ((0, 0), (1, 1))).astype(np.int8))
    (columns, tops), (_, bottoms) = np.nonzero(edges > 0), np.nonzero(edges < 0)
    edges = np.diff(np.pad(mask, ((0, 0), (1, 1))).astype(np.int8)).ravel()
    starts, ends = np.flatnonzero(edges > 0), np.flatnonzero(edges < 0)
    middles = (tops + (bottoms - tops) // 2) * (mask.shape[1] + 1) + 4 * columns
    across = (ends - starts)[np.searchsorted(starts, middles, "right") - 1]
    return np.bincount(np.minimum(bottoms - tops, across), minlength=len(mask) + 1)


def peakedness(points, angles):
    middle, scores = int(np.abs(points).sum(axis=1).max()) + 26, []
    for angle in angles:
        places = middle + points @ [np.sin(angle), np.cos(angle)]
        low, size = places.astype(int), 2 * middle + 1
        rows = np.bincount(low, low + 1 - places, size) + np.bincount(low + 1, places - low, size)
        scores.append(((rows - np.convolve(rows, np.ones(25) / 25, "same")) ** 2).sum())
    return np.array(scores)


def distances_to_letters(labels, line_of, centres, lines, reach):
    nearest = np.full((len(centres), lines), float(reach))
    for mark, (x, y) in enumerate(centres.astype(int)):
        top, left, step = max(0, y - reach), max(0, x - reach // 2), 1 + reach // 16
        owners = line_of[labels[top : y + reach + 1, left : x + reach // 2 + 1 : step]]
        ys, xs = np.nonzero(owners >= 0)
        np.minimum.at(nearest[mark], owners[ys, xs], np.hypot(ys + top - y, 2 * (xs * step + left - x)))
    return nearest


def ctc_log_likelihood(log_chances, labels):
    symbols = np.zeros(2 * len(labels) + 1, int)
    symbols[1::2] = labels
    may_skip = np.r_[False, False, symbols[2:] != symbols[:-2]][: len(symbols)]
    scores = np.r_[0.0, np.full(len(symbols) - 1, -1e30)]
    for frame in log_chances:
        before = np.r_[-1e30, -1e30, scores]
        scores = (
            np.logaddexp(np.logaddexp(scores, before[1:-1]), np.where(may_skip, before[:-2], -1e30))
            + frame[symbols]
        )
    return np.logaddexp.reduce(scores[-2:])


def every_reading(log_chances, symbols):
    """The probability of each reading, by trying every path through `symbols`."""
    readings = defaultdict(float)
    for path in itertools.product(symbols, repeat=len(log_chances)):
        labels = tuple(label for label, _ in itertools.groupby(path) if label)
        readings[labels] += float(np.exp(log_chances[np.arange(len(path)), path].sum()))
    return readings
