"""Remove notebook rules and the lines of a form's grid, and keep the writing that crosses them."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import cv2
import numpy as np

from ..papers.threshold import fixed
from ..runtime.arrays import Floats, Ink, Ints
from ..runtime.kernels import kernel
from .runs import connected_runs, pixels_of

_CELL = 16  # a rule may climb about one pixel in this many
_FAINT = 28
_SHORTEST = 0.2  # of the page's side
_LEAST_SLENDERNESS = 95  # length over thickness; a stretched letter is stouter
_THICK = 4.0  # pixels; letters touch a rule as thick as this, but are not written on it
_PALE = 175
_HALF_BAND = 9
_PROFILE_STEP = 0.5


@dataclass(frozen=True, eq=False)
class _Rule:
    """The pixels of a rule's core, and the writing that is left in each without it."""

    ys: Ints
    xs: Ints
    writing: Ink
    strength: int
    is_thick: bool


def without_rules(ink: Ink) -> Ink:
    """`ink` without its long, thin, nearly level or nearly upright lines."""
    level = list(_level_rules(ink))
    upright = [replace(rule, ys=rule.xs, xs=rule.ys) for rule in _level_rules(cv2.transpose(ink))]
    if not level and not upright:
        return ink
    cleaned, ruled = ink.copy(), np.zeros(ink.shape, np.uint8)
    for rule in level:
        at = rule.ys, rule.xs
        cleaned[at], ruled[at] = np.minimum(cleaned[at], rule.writing), rule.strength
    for rule in upright:
        at = rule.ys, rule.xs
        # Where two rules cross, each takes the other for writing.
        is_writing = (ruled[at] == 0) | (ink[at] > ruled[at].astype(int) + rule.strength)
        cleaned[at] = np.minimum(cleaned[at], rule.writing) * is_writing
    thick = [rule for rule in level + upright if rule.is_thick]
    return _without_scraps(cleaned, thick) if thick else cleaned


def _without_scraps(ink: Ink, thick: list[_Rule]) -> Ink:
    """A thick rule's edge is ragged. What is left of it lies wholly beside it, as no letter does."""
    beside = np.zeros(ink.shape, np.uint8)
    for rule in thick:
        beside[rule.ys, rule.xs] = 1
    cv2.dilate(beside, np.ones((5, 5), np.uint8), beside)
    runs, count = connected_runs(fixed(ink))
    ys, xs, _, parts = pixels_of(runs).T
    is_scrap = (np.bincount(parts[beside[ys, xs] == 0], minlength=count) < 3)[parts]
    ink[ys[is_scrap], xs[is_scrap]] = 0
    return ink


def _level_rules(ink: Ink) -> Iterator[_Rule]:
    if ink.shape[1] < 8 * _CELL:
        return
    crossed = _crossed_cells(ink)
    # One missing cell does not end a rule.
    linked = cv2.morphologyEx(crossed, cv2.MORPH_CLOSE, np.ones((1, 3), np.uint8))
    _, chains, boxes, _ = cv2.connectedComponentsWithStats(linked)
    for chain in np.flatnonzero(boxes[:, 2] >= max(8, _SHORTEST * crossed.shape[1])):
        if chain == 0:
            continue
        left, top, width, height, _ = boxes[chain]
        cells = chains[top : top + height, left : left + width] == chain
        while width >= 8 and (course := _course(cells)) is not None:
            xs = np.arange(max(0, (left - 2) * _CELL), min(ink.shape[1], (left + width + 2) * _CELL))
            if rule := _rule_along(ink, xs, top + np.polyval(course, (xs + 0.5) / _CELL - 0.5 - left)):
                yield rule
            # Writing can chain two rules together, so look again at what is left.
            cells &= np.abs(np.arange(height)[:, None] - np.polyval(course, np.arange(width))) > _HALF_BAND


def _course(cells: Ints) -> Floats | None:
    """A gentle curve through the fullest rows of a chain of cells, or None if too few are left."""
    ys, xs = np.nonzero(cells)
    if np.count_nonzero(cells.any(axis=0)) < 0.6 * cells.shape[1]:
        return None
    near = np.abs(ys - np.bincount(ys).argmax()) <= 4
    for degree, within in ((1, 6), (2, 4), (3, 3), (3, 3)):
        if len(np.unique(xs[near])) <= degree + 1:
            return None
        course = np.polyfit(xs[near], ys[near], degree)
        near = np.abs(ys - np.polyval(course, xs)) <= within
    return course if len(np.unique(xs[near])) >= 0.6 * cells.shape[1] else None


def _rule_along(ink: Ink, xs: Ints, course: Floats) -> _Rule | None:
    offsets = np.arange(-_HALF_BAND, _HALF_BAND + 1, dtype=np.float32)[:, None]
    ys = np.rint(course).astype(int) + offsets.astype(int)
    inside = (ys >= 0) & (ys < len(ink))
    ys = ys.clip(0, len(ink) - 1)
    band = (ink[ys, xs] * inside).astype(np.float32)
    peak = band[_HALF_BAND - 4 : _HALF_BAND + 5].max(axis=0)
    # The baseline of print is as long and straight as a rule, but it breaks between words.
    if np.mean(peak[2 * _CELL : -2 * _CELL] > _FAINT * 0.7) < 0.93:
        return None
    distance, profile = _bare_rule(band, offsets - (course - np.rint(course)), peak > _FAINT * 0.7)
    strength = max(float(profile.max()), 1.0)
    thickness = 2 * profile.sum() * _PROFILE_STEP / strength
    # A stretched letter can be long and thin too, but it is not as even as a printed line.
    is_even = np.mean(np.abs(band.sum(axis=0) / strength - thickness) < 0.15 * thickness) > 0.55
    if np.count_nonzero(peak > _FAINT * 0.7) < _LEAST_SLENDERNESS * thickness * (0.65 if is_even else 1):
        return None

    is_thick = thickness >= _THICK and strength > _PALE
    core = distance <= (thickness if is_thick else thickness / 2 + 1.6)
    rule = profile[(distance / _PROFILE_STEP).astype(int).clip(0, len(profile) - 1)]
    rim = ~core & (distance <= distance[core].max(initial=0) + 2)
    above, below = (
        band.max(axis=0, where=rim & side, initial=0) > 100 for side in (offsets < 0, offsets > 0)
    )
    usual = strength * thickness
    extra = band.sum(axis=0, where=core) - usual
    if is_thick:
        written = (np.convolve(above, np.ones(5), "same") > 0) & (np.convolve(below, np.ones(5), "same") > 0)
    else:
        # A stroke that runs along the rule only swells it, but somewhere it turns away.
        swollen = (extra > 0.15 * usual + 60) | above | below
        stretch = np.cumsum(~swollen)
        certain = above | below | (extra > 0.6 * usual + 150) | (peak > strength + 60)
        written = swollen & (np.bincount(stretch, certain)[stretch] > 0)
    # Under writing, a pale rule can be subtracted. A dark one cannot be told from the pen, and stays.
    unmixed = (band - rule).clip(0) * 255 / (255 - rule) if strength < _PALE else band
    rows, columns = np.nonzero(core & inside)
    writing = (unmixed[rows, columns] * written[columns]).astype(np.uint8)
    return _Rule(
        ys[rows, columns].astype(np.int32),
        xs[columns].astype(np.int32),
        writing,
        255 if is_thick else int(strength),
        bool(is_thick),
    )


def _bare_rule(band: Floats, offsets: Floats, present: Ints) -> tuple[Floats, Floats]:
    """Each pixel's distance from the rule's middle, and the rule's strength by that distance.

    Both come from the columns with the least ink: writing may lie along most of a rule, but not all.
    """
    amount = band.sum(axis=0)
    bare = np.flatnonzero(present & (amount <= 1.15 * np.percentile(amount[present], 15)))
    middles = (band[:, bare] ** 2 * offsets[:, bare]).sum(axis=0) / (band[:, bare] ** 2).sum(axis=0)
    smooth = cv2.blur(middles[None], (25, 1))[0]
    distance = np.abs(offsets - np.interp(np.arange(band.shape[1]), bare, smooth))
    steps = (distance[:, bare] / _PROFILE_STEP).astype(int).ravel()
    counts = np.bincount(steps)
    profile = np.interp(
        np.arange(len(counts)),
        np.flatnonzero(counts),
        (np.bincount(steps, band[:, bare].ravel()) / counts.clip(1))[counts > 0],
    )
    return distance, profile[: int(_HALF_BAND / _PROFILE_STEP)]


def _crossed_cells(ink: Ink) -> Ink:
    """For each row and each run of 16 columns: does ink, in this row or the next, go right across?"""
    crossed = np.empty((ink.shape[0], ink.shape[1] // _CELL), np.uint8)
    _mark_crossed(ink, crossed)
    return crossed


@kernel("uint8[:, :], uint8[:, :]")
def _mark_crossed(ink: Ink, crossed: Ink) -> None:
    for y in range(ink.shape[0]):
        below = min(y + 1, ink.shape[0] - 1)
        for cell in range(crossed.shape[1]):
            gaps = 0
            for x in range(cell * _CELL, (cell + 1) * _CELL):
                if ink[y, x] <= _FAINT and ink[below, x] <= _FAINT:
                    gaps += 1
                    if gaps > 1:
                        break
            crossed[y, cell] = gaps <= 1
