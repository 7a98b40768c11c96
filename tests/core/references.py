"""Each Numba kernel's job, done plainly with NumPy, OpenCV or scikit-image."""

import itertools
from collections import defaultdict

import cv2
import numpy as np


def measures(mask, ink):
    """Each part's left, top, width, height, area, centre and darkest ink."""
    count, labels, stats, centres = cv2.connectedComponentsWithStats(mask)
    peaks = np.zeros(count, np.uint8)
    np.maximum.at(peaks, labels[mask > 0], ink[mask > 0])
    return np.column_stack([stats, centres, peaks])[1:]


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


def cell_density(labels, chosen, grid, cell, above):
    below, beside = grid[0] * cell[0] - len(labels) - above, grid[1] * cell[1] - labels.shape[1]
    padded = np.pad(np.where(chosen, 255, 0).astype(np.uint8)[labels], ((above, below), (0, beside)))
    return cv2.resize(padded, grid[::-1], interpolation=cv2.INTER_AREA) / 255


def distances_to_letters(labels, line_of, centres, lines, reach):
    nearest = np.full((len(centres), lines), float(reach))
    for mark, (x, y) in enumerate(centres.astype(int)):
        top, left = max(0, y - reach), max(0, x - reach // 2)
        owners = line_of[labels[top : y + reach + 1, left : x + reach // 2 + 1]]
        ys, xs = np.nonzero(owners >= 0)
        np.minimum.at(nearest[mark], owners[ys, xs], np.hypot(ys + top - y, 2 * (xs + left - x)))
    return nearest


def centre_line(ink):
    height, width = ink.shape
    step = min(max(1, height // 12, width // 400), width)
    whole = ink[:, : width // step * step].astype(np.float32)
    bands = cv2.resize(whole, (width // step, height), interpolation=cv2.INTER_AREA)
    rows, xs = np.arange(height), (np.arange(bands.shape[1]) + 0.5) * step
    mass = bands.sum(axis=0) + 1e-3
    centres = (rows @ bands + 1e-3 * height / 2) / mass

    def spread_about(curve):
        return max(np.vdot(np.abs(rows[:, None] - curve), bands) / mass.sum(), 0.5)

    mean_x, mean_y = xs @ mass / mass.sum(), centres @ mass / mass.sum()
    variance = (xs - mean_x) ** 2 @ mass / mass.sum() + 1e-6
    trend = mean_y + (xs - mean_x) * ((xs - mean_x) * (centres - mean_y) @ mass / mass.sum()) / variance
    curve = trend = trend if np.sqrt(12 * variance) >= 30 * spread_about(trend) else np.full_like(xs, mean_y)
    for _ in range(2):
        sigma = 11 * spread_about(curve) / step
        size, sums = (2 * min(int(3 * sigma), len(xs)) + 1, 1), np.stack([(centres - trend) * mass, mass])
        offset, weight = cv2.GaussianBlur(sums, size, sigma, borderType=cv2.BORDER_CONSTANT)
        curve = trend + offset / weight
    return np.interp(np.arange(width), xs, curve), spread_about(curve)


def mirrored_along(ink, tops, rows):
    xs = ink.shape[1] + 11 - np.arange(len(tops), dtype=np.float32)
    ys = np.arange(rows, dtype=np.float32)[:, None] + tops.astype(np.float32)
    return cv2.remap(ink, np.tile(xs, (rows, 1)), ys, cv2.INTER_LINEAR)


def word_evidence(log_chances, labels, leads, frames, chance_of_word):
    rows, spaces = [], [-1, *np.flatnonzero(labels == 1), len(labels)]
    for before, after in itertools.pairwise(spaces):
        word, beside = labels[before + 1 : after], [at for at in (before, after) if 0 <= at < len(labels)]
        own = log_chances[
            frames[before, 1] + 1 if before >= 0 else 0 : frames[after, 0] if after in beside else None
        ]
        gap = min(log_chances[frames[at, 0] : frames[at, 1] + 1, 1].max() for at in beside)
        doubts = np.array([-ctc_log_likelihood(own, word), -np.vdot(np.exp(own), own), -gap])
        strangeness = min(-chance_of_word(word) / (len(word) + 1), 3)
        of_ink = [*np.log(doubts.clip(0) + 0.02), min(doubts[0], 8)]
        of_rivals = [np.log1p(np.exp(-leads[before + 1 : after + 1]).sum()), np.r_[8, leads][before + 1]]
        rows.append([1, *of_ink, strangeness, np.log(len(word)), *of_rivals])
    return np.array(rows)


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
