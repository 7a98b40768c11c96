"""Decide which ink in a band is the line's own: not its neighbours' tails and dots, nor a box around it."""

from itertools import pairwise, takewhile

import cv2
import numpy as np

from ..runtime.arrays import Bools, Floats, Ink, Ints, Mask
from .line_band import HEIGHT, LineBand
from .marks import distances_to_letters
from .runs import AREA, END, PART, ROW, START, centres_of, connected_runs, measures_of, painted, pixels_of

_OWN, _OTHER = 0, 1
# All in heights of the line.
_CORE = 0.13  # to each side of a centre line; every letter comes this near
_LARGEST_MARK = 0.24, 0.38  # tall and wide; dots, hamzas and vowel marks are smaller
_FURTHEST_MARK = 0.9  # from the centre line
_MARK_REACH = 0.5  # a letter further from a mark than this has no claim on it
_OVERHANG = 0.2  # how far the line's ends may be off
_BORDER = 0.6, 0.2  # a cell's border reaches this far both up and down, and is this narrow
_LEADER_DOT, _LEADER_STEP = (0.16, 0.3), 0.04  # tall and wide; and up or down from one to the next
_HEAVIER, _SPECK_PX = 2.5, 6  # a dot with this many times the area of a leader's, and a speck, is a pen's
_FAINT_ZONE = 0.4  # to each side of the centre, ink too faint for the threshold is kept for the reader
_LEAST_CLAIM = 0.2  # of the other line's; a mere tail that reaches the next line stays whole
_SOFT_EDGE, _RULE_SCRAP = np.ones((5, 5), np.uint8), np.ones((9, 5), np.uint8)


def own_ink(ink: Ink, bare: Ink, mask: Mask, band: LineBand) -> Ink:
    """`ink` without what is not the line's. `bare` is the same with no rules, and `mask` is its threshold."""
    runs, count = connected_runs(mask)
    if not count:
        return np.zeros_like(ink)
    measures = measures_of(runs, count, bare)
    owners, shared = _owners(runs, measures, band)
    pixels = pixels_of(runs[shared[runs[:, PART]]])
    to_own, to_other = _distances(pixels[:, START], pixels[:, ROW], band)
    whole = runs[((owners == _OWN) & ~shared)[runs[:, PART]]]
    own = painted(np.concatenate([whole, pixels[to_own <= to_other]]), ink.shape)

    kept = cv2.dilate(own, _RULE_SCRAP)
    between = np.s_[:, band.start : band.end]
    kept[between] |= band.near_centre(_FAINT_ZONE)[between].view(np.uint8)
    kept &= cv2.dilate(own, np.ones((3, 3), np.uint8)) | (1 - cv2.dilate(mask - own, _SOFT_EDGE))
    return ink * kept


def _owners(runs: Ints, measures: Ints, band: LineBand) -> tuple[Ints, Bools]:
    """For each part: whose it is, and whether two lines touch in it."""
    left, top, right, bottom, areas = measures[:, : AREA + 1].T
    centres = centres_of(measures)
    xs = centres[:, 0].astype(int)
    middles, lengths = (runs[:, START] + runs[:, END]) // 2, runs[:, END] - runs[:, START]
    on_own, on_other = (
        np.bincount(runs[:, PART], lengths * (apart < _CORE * HEIGHT), len(areas))
        for apart in _distances(middles, runs[:, ROW], band)
    )
    to_own, to_other = _distances(xs, centres[:, 1], band)
    is_body = (bottom - top > _LARGEST_MARK[0] * HEIGHT) | (right - left > _LARGEST_MARK[1] * HEIGHT)
    is_foreign = (right < band.start - _OVERHANG * HEIGHT) | (left > band.end + _OVERHANG * HEIGHT)
    is_foreign |= (on_own == 0) & (
        (to_own > _FURTHEST_MARK * HEIGHT) | (top == 0) | (bottom == len(band.grey))
    )
    reach = np.minimum(band.centre[xs] - top, bottom - band.centre[xs])
    is_foreign |= (reach > _BORDER[0] * HEIGHT) & (right - left < _BORDER[1] * HEIGHT)

    is_foreign |= _leader_dots(measures, band)

    is_own = np.where(on_own + on_other > 0, on_own > on_other, to_own < to_other) & ~is_foreign
    owners = np.where(is_own, _OWN, _OTHER)
    # A dot belongs to the line that is nearest, counting both its centre line and its letters.
    marks = np.flatnonzero(~is_body & ~is_foreign & (to_other < _FURTHEST_MARK * HEIGHT))
    if len(marks):
        line_of = np.where(is_body, owners, -1)
        to_letters = distances_to_letters(runs, line_of, centres[marks], 2, int(_MARK_REACH * HEIGHT))
        owners[marks] = (to_letters + np.column_stack([to_own, to_other])[marks]).argmin(axis=1)
    claims = np.minimum(on_own, on_other) > _LEAST_CLAIM * np.maximum(on_own, on_other)
    return owners, claims & ~is_foreign


def _leader_dots(measures: Ints, band: LineBand) -> Bools:
    """Dots in a row that runs up to the line from outside it. Next to a number they would pass for zeros."""
    left, top, right, bottom = measures[:, :AREA].T
    xs, ys = (left + right) / 2, (top + bottom) / 2
    is_near = np.abs(ys - band.centre[xs.astype(int)]) < _FAINT_ZONE * HEIGHT
    is_dot = is_near & (bottom - top < _LEADER_DOT[0] * HEIGHT) & (right - left < _LEADER_DOT[1] * HEIGHT)
    is_leader, by_x = np.zeros(len(xs), bool), np.flatnonzero(is_near)[np.argsort(xs[is_near])]
    for inwards, is_outside in ((by_x, xs < band.start), (by_x[::-1], xs > band.end)):
        row = list(takewhile(is_dot.__getitem__, inwards))
        for last, dot in pairwise(row):
            is_alike = measures[dot, AREA] < _HEAVIER * measures[last, AREA] + _SPECK_PX
            is_next = is_alike and abs(ys[dot] - ys[last]) < _LEADER_STEP * HEIGHT
            is_leader[dot] |= is_next and (is_outside[last] or is_leader[last])
    return is_leader


def _distances(xs: Ints, ys: Floats | Ints, band: LineBand) -> tuple[Floats, Floats]:
    """From each point to the line's centre, and to the nearer neighbour's."""
    return np.abs(ys - band.centre[xs]), np.minimum(np.abs(ys - band.above[xs]), np.abs(ys - band.below[xs]))
