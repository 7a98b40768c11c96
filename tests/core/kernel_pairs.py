"""Each kernel and its reference, as two calls on the same input."""

import cv2
import numpy as np
from skimage.morphology import thin as library_thin
from warraq.core.decode import align, language
from warraq.core.decode import words as decoded_words
from warraq.core.decode.codec import encode
from warraq.core.ink import marks, runs, stroke
from warraq.core.lines import centre, strip
from warraq.core.papers import parts, skeleton, skew
from warraq.core.runtime.calibration import log_softmax

from ..pictures import PROSE
from . import references

ROUNDING = {"straightening": 8, "ink in cells": 1 / 255}  # OpenCV 4 places pixels to a thirty-second


def kernel_pairs(ink):
    mask, noise = (ink > 70).view(np.uint8), np.random.default_rng(1)
    return _of_the_page(ink, mask) | _of_its_parts(ink, mask, noise) | _of_a_line(ink[:100], noise)


def _of_the_page(ink, mask):
    points, angles = skew.ink_points(mask), np.arange(180.0)
    return {
        "stroke crossings": (lambda: stroke._crossings(mask), lambda: references.crossings(mask)),
        "projection peaks": (
            lambda: skew.peakedness(points, angles, 6),
            lambda: references.peakedness(points / 6, np.radians(angles)),
        ),
        "thinning": (lambda: skeleton.thin(mask), lambda: library_thin(mask)),
    }


def _of_its_parts(ink, mask, noise):
    found, (count, labels) = parts.find_parts(ink, mask, 3.0), cv2.connectedComponents(mask)
    label_of = np.zeros(count - 1, int)  # OpenCV numbers the parts in another order
    label_of[found.runs[:, runs.PART]] = labels[found.runs[:, runs.ROW], found.runs[:, runs.START]]
    line_of = np.r_[-1, noise.integers(-1, 5, count - 1)]
    near, chosen = (noise.uniform(0, ink.shape[::-1], (300, 2)), 5, 30), line_of > 1
    grid, dark = (len(ink) // 3 + 3, ink.shape[1] // 6 + 1), (ink > 150).view(np.uint8)

    def measures():
        table = runs.measures_of(*runs.connected_runs(mask), ink)[np.argsort(label_of)]
        sizes, centres = table[:, 2:4] - table[:, :2], table[:, 5:7] / table[:, 4:5]
        return np.column_stack([table[:, :2], sizes, table[:, 4], centres, table[:, 7]])

    return {
        "connected parts": (measures, lambda: references.measures(mask, ink)),
        "ink in cells": (
            lambda: runs.cell_density(found.runs_of(chosen[label_of]), grid, (3, 6), 5),
            lambda: references.cell_density(labels, chosen, grid, (3, 6), 5),
        ),
        "ink under a mask": (
            lambda: runs.shared_areas(found.runs, dark)[np.argsort(label_of)],
            lambda: np.bincount(labels[dark > 0], minlength=count)[1:],
        ),
        "painting parts": (
            lambda: runs.painted(found.runs_of(chosen[label_of]), ink.shape),
            lambda: chosen.view(np.uint8)[labels],
        ),
        "dots to letters": (
            lambda: marks.distances_to_letters(found.runs, line_of[label_of], *near),
            lambda: references.distances_to_letters(labels, line_of, *near),
        ),
    }


def _of_a_line(ink, noise):
    tops = 20 + 45 * np.sin(np.arange(ink.shape[1] + 2 * strip.MARGIN) / 40)
    scores, labels = log_softmax(noise.normal(0, 2, (200, 75))).astype(np.float32), noise.integers(1, 4, 60)
    text, table = np.array(encode(PROSE[0])), language.load_table()
    path = np.kron(text, [1, 0, 0, 0])
    sharp = log_softmax(noise.normal(0, 2, (len(path), 75)) + 9 * np.eye(75)[path]).astype(np.float32)
    leads = noise.uniform(0, 8, len(text))

    def plain_evidence():
        def chance_of_word(word):
            with np.errstate(over="ignore"):
                return language.word_chance(table, word)

        return references.word_evidence(sharp, text, leads, align.frames_of(sharp, text), chance_of_word)

    return {
        "centre line": (lambda: np.r_[centre.centre_line(ink)], lambda: np.r_[references.centre_line(ink)]),
        "straightening": (
            lambda: strip._mirrored_along(ink, tops, 48),
            lambda: references.mirrored_along(ink, tops, 48),
        ),
        "CTC trellis": (
            lambda: align.log_likelihood(scores, labels),
            lambda: references.ctc_log_likelihood(scores, labels),
        ),
        "word evidence": (
            lambda: [word.evidence for word in decoded_words.split_words(sharp, text, leads)],
            plain_evidence,
        ),
    }
