"""Give every part of the ink to a line, and cut each line out."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..ink.marks import FURTHEST_MARK, owners_of_marks
from ..ink.parts import Parts
from ..ink.runs import PART, ROW, START, cut_out, pixels_of
from ..page import Box
from ..papers.ridges import Ridge, trace_ridges
from ..papers.rows import dense_rows
from ..runtime.arrays import Floats, Ink, Ints
from .columns import blocks

_FINDERS = {"ridges": trace_ridges, "rows": dense_rows}
_MOST_LINES = 300


@dataclass(frozen=True, eq=False)
class Cutting:
    """One line's own ink, and where its top left corner lies on the page."""

    ink: Ink
    left: int
    top: int

    def box_between(self, left: int, right: int) -> Box:
        """The box, on the page, around the ink between two columns of this line."""
        left = min(max(0, left), self.ink.shape[1] - 1)
        window = self.ink[:, left : max(left + 1, right)]
        x, y, width, height = cv2.boundingRect((window > 60).view(np.uint8))
        return self.left + left + x, self.top + y, width or window.shape[1], height or len(window)


def find_lines(ink: Ink, parts: Parts, finder: str = "ridges") -> list[Cutting]:
    """The page's lines in reading order."""
    members = np.flatnonzero(parts.kept)
    found = blocks(parts.boxes, parts.centres, parts.bodies, members, parts.letter_height)
    return [line for block in found for line in _lines_of_block(ink, parts, block, finder)]


def whole_line(ink: Ink, parts: Parts) -> list[Cutting]:
    """All the writing as one line."""
    return [Cutting(*cut_out(ink, parts.runs_of(parts.kept)))] if parts.kept.any() else []


def _lines_of_block(ink: Ink, parts: Parts, members: Ints, finder: str) -> list[Cutting]:
    bodies = members[parts.bodies[members]]
    if not len(bodies):
        return []
    ridges = _FINDERS[finder](parts.runs_of(bodies), ink.shape, parts.letter_height)
    ridges = sorted(ridges, key=lambda ridge: -ridge.weight)[:_MOST_LINES]
    ridges = _top_to_bottom(_with_letters_of_their_own(ridges, parts, bodies))
    if not ridges:
        return []
    offsets = _offsets(ridges, parts, members)
    distances, crossed = np.abs(offsets), _crossed(offsets, parts, members)
    owners = np.where(
        distances.min(axis=0) < FURTHEST_MARK * parts.letter_height, distances.argmin(axis=0), -1
    )
    is_body = parts.bodies[members]
    owners[~is_body] = owners_of_marks(parts, members, owners, distances)
    shared = np.flatnonzero(is_body & (crossed.sum(axis=0) > 1))
    owners[shared] = -1
    shares: list[list[Ints]] = [[] for _ in ridges]
    one_by_one = _grouped(parts, members[shared], np.arange(len(shared)), len(shared))
    for place, runs in zip(shared, one_by_one, strict=True):
        for line, share in _shared_out(runs, ridges, np.flatnonzero(crossed[:, place]), parts.letter_height):
            shares[line].append(share)
    return [
        Cutting(*cut_out(ink, np.concatenate([runs, *shares[line]])))
        for line, runs in enumerate(_grouped(parts, members, owners, len(ridges)))
        if shares[line] or is_body[owners == line].any()
    ]


def _grouped(parts: Parts, members: Ints, groups: Ints, count: int) -> list[Ints]:
    """The runs of each of `count` groups. A member in group -1 is left out."""
    group_of = np.full(len(parts.kept), -1, np.int32)
    group_of[members] = groups
    of_runs = group_of[parts.runs[:, PART]]
    chosen = np.flatnonzero(of_runs >= 0)
    chosen = chosen[np.argsort(of_runs[chosen], kind="stable")]
    ends = np.searchsorted(of_runs[chosen], np.arange(count), side="right")
    return np.split(parts.runs.take(chosen, axis=0), ends)[:count]


def _offsets(ridges: list[Ridge], parts: Parts, members: Ints) -> Floats:
    """(ridges, members): how far each part's centre lies from each ridge, positive below it."""
    xs, ys = parts.centres[members].T
    # A small letter can stand far past a ridge's end; a speck out there is no part of the line.
    is_speck = parts.boxes[members, 2:].max(axis=1) < 0.35 * parts.letter_height
    sideways, offsets = np.where(is_speck, 0.3, 0.1), np.empty((len(ridges), len(members)), np.float32)
    for row, ridge in zip(offsets, ridges, strict=True):
        below, beyond = ys - ridge.y_at(xs), np.maximum(ridge.xs[0] - xs, xs - ridge.xs[-1]).clip(0)
        row[:] = np.copysign(np.hypot(below, sideways * beyond), below)
    return offsets


def _crossed(offsets: Floats, parts: Parts, members: Ints) -> Ints:
    """(ridges, members): whether the ridge runs through the part."""
    _, top, _, height = parts.boxes[members].T
    above_centre = parts.centres[members, 1] - top
    return (offsets < above_centre) & (offsets > above_centre - height)


def _with_letters_of_their_own(ridges: list[Ridge], parts: Parts, bodies: Ints) -> list[Ridge]:
    """Drop ridges that only run through another line's letters, as the upper part of a heading does."""
    if not ridges:
        return []
    crossed, areas = _crossed(_offsets(ridges, parts, bodies), parts, bodies), parts.areas[bodies]
    kept = np.ones(len(ridges), bool)
    for index in reversed(range(len(ridges))):
        alone = crossed[index] & (crossed[kept].sum(axis=0) == 1)
        kept[index] = areas[alone].sum() > 0.5 * areas[crossed[index]].sum()
    return [ridge for ridge, keep in zip(ridges, kept, strict=True) if keep]


def _top_to_bottom(ridges: list[Ridge]) -> list[Ridge]:
    """Compare each line with the longest one, so that a short line on a sloping page keeps its place."""
    longest = max(ridges, key=lambda ridge: len(ridge.xs), default=None)
    return sorted(ridges, key=lambda ridge: np.mean(ridge.ys - longest.y_at(ridge.xs))) if longest else []


def _shared_out(runs: Ints, ridges: list[Ridge], lines: Ints, letter_height: float) -> list[tuple[int, Ints]]:
    """Split a part in which two `lines` touch. A mere tail that reaches the next line stays whole."""
    pixels = pixels_of(runs)
    distances = np.abs([pixels[:, ROW] - ridges[line].y_at(pixels[:, START]) for line in lines])
    on_ridge = (distances < 0.25 * letter_height).sum(axis=1)
    claims = on_ridge > 0.2 * on_ridge.max()
    if np.count_nonzero(claims) < 2:
        return [(lines[on_ridge.argmax()], runs)]
    nearest = lines[claims][distances[claims].argmin(axis=0)]
    return [(line, pixels[nearest == line]) for line in sorted(set(nearest.tolist()))]
