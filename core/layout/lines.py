"""Give every part of the ink to a line, and cut each line out."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..arrays import Floats, Ink, Ints
from ..clean.parts import Parts
from ..kernels import kernel
from ..page import Box
from .columns import blocks
from .ridges import Ridge, trace_ridges
from .rows import dense_rows

_FINDERS = {"ridges": trace_ridges, "rows": dense_rows}
_FURTHEST_MARK = 1.7  # letter heights from its line's ridge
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
    if not parts.kept.any():
        return []
    return [_cut(ink, parts, np.flatnonzero(parts.kept), [])]


def _lines_of_block(ink: Ink, parts: Parts, members: Ints, finder: str) -> list[Cutting]:
    bodies = members[parts.bodies[members]]
    if not len(bodies):
        return []
    ridges = _FINDERS[finder](parts.painted(bodies), parts.letter_height)
    ridges = sorted(ridges, key=lambda ridge: -ridge.weight)[:_MOST_LINES]
    ridges = _top_to_bottom(_with_letters_of_their_own(ridges, parts, bodies))
    if not ridges:
        return []
    distances = np.abs(_offsets(ridges, parts, members))
    owners = np.where(
        distances.min(axis=0) < _FURTHEST_MARK * parts.letter_height, distances.argmin(axis=0), -1
    )
    is_body = parts.bodies[members]
    owners[~is_body] = _owners_of_marks(parts, members, owners, distances)
    shares: list[list[tuple[Ints, Ints]]] = [[] for _ in ridges]
    for place in np.flatnonzero(is_body & (_crossed(ridges, parts, members).sum(axis=0) > 1)):
        for line, pixels in _shared_out(ridges, parts, members[place]):
            shares[line].append(pixels)
            owners[place] = -1
    return [
        _cut(ink, parts, members[owners == line], shares[line])
        for line in range(len(ridges))
        if shares[line] or is_body[owners == line].any()
    ]


def _offsets(ridges: list[Ridge], parts: Parts, members: Ints) -> Floats:
    """(ridges, members): how far each part's centre lies from each ridge, positive below it."""
    xs, ys = parts.centres[members].T
    below = np.array([ys - ridge.y_at(xs) for ridge in ridges])
    beyond = np.array([np.maximum(ridge.xs[0] - xs, xs - ridge.xs[-1]).clip(0) for ridge in ridges])
    # A small letter can stand far past a ridge's end; a speck out there is no part of the line.
    is_speck = parts.boxes[members, 2:].max(axis=1) < 0.35 * parts.letter_height
    return np.copysign(np.hypot(below, np.where(is_speck, 0.3, 0.1) * beyond), below)


def _crossed(ridges: list[Ridge], parts: Parts, members: Ints) -> Ints:
    """(ridges, members): whether the ridge runs through the part."""
    _, top, _, height = parts.boxes[members].T
    ridge_ys = parts.centres[members, 1] - _offsets(ridges, parts, members)
    return (ridge_ys > top) & (ridge_ys < top + height)


def _with_letters_of_their_own(ridges: list[Ridge], parts: Parts, bodies: Ints) -> list[Ridge]:
    """Drop ridges that only run through another line's letters, as the upper part of a heading does."""
    if not ridges:
        return []
    crossed, areas = _crossed(ridges, parts, bodies), parts.areas[bodies]
    kept = np.ones(len(ridges), bool)
    for index in reversed(range(len(ridges))):
        alone = crossed[index] & (crossed[kept].sum(axis=0) == 1)
        kept[index] = areas[alone].sum() > 0.5 * areas[crossed[index]].sum()
    return [ridge for ridge, keep in zip(ridges, kept, strict=True) if keep]


def _top_to_bottom(ridges: list[Ridge]) -> list[Ridge]:
    """Compare each line with the longest one, so that a short line on a sloping page keeps its place."""
    longest = max(ridges, key=lambda ridge: len(ridge.xs), default=None)
    return sorted(ridges, key=lambda ridge: np.mean(ridge.ys - longest.y_at(ridge.xs))) if longest else []


def _owners_of_marks(parts: Parts, members: Ints, owners: Ints, distances: Floats) -> Ints:
    """A dot belongs to the line that is nearest, counting both its ridge and its letters."""
    is_body = parts.bodies[members]
    reach = parts.letter_height
    line_of = np.full(len(parts.kept), -1)
    line_of[members[is_body]] = owners[is_body]
    centres = np.ascontiguousarray(parts.centres[members[~is_body]])
    to_ridge = distances[:, ~is_body]
    to_letter = _distances_to_letters(parts.labels, line_of, centres, len(distances), int(reach)).T
    best = (to_ridge + to_letter).argmin(axis=0), np.arange(len(centres))
    is_near = (to_ridge[best] < _FURTHEST_MARK * reach) & ~(
        parts.faint[members[~is_body]] & (to_letter[best] > 0.6 * reach)
    )
    return np.where(is_near, best[0], -1)


def _shared_out(ridges: list[Ridge], parts: Parts, part: int) -> list[tuple[int, tuple[Ints, Ints]]]:
    """Split a part in which two lines touch. A mere tail that reaches the next line stays whole."""
    left, top, width, height = parts.boxes[part]
    ys, xs = np.nonzero(parts.labels[top : top + height, left : left + width] == part)
    ys, xs = ys + top, xs + left
    lines = np.flatnonzero(_crossed(ridges, parts, np.array([part])))
    distances = np.abs([ys - ridges[line].y_at(xs) for line in lines])
    on_ridge = (distances < 0.25 * parts.letter_height).sum(axis=1)
    claims = on_ridge > 0.2 * on_ridge.max()
    if np.count_nonzero(claims) < 2:
        return [(lines[on_ridge.argmax()], (ys, xs))]
    nearest = lines[claims][distances[claims].argmin(axis=0)]
    return [(line, (ys[nearest == line], xs[nearest == line])) for line in np.unique(nearest)]


def _cut(ink: Ink, parts: Parts, members: Ints, shares: list[tuple[Ints, Ints]]) -> Cutting:
    boxes = parts.boxes[members]
    corners = [*boxes[:, :2], *(boxes[:, :2] + boxes[:, 2:] - 1)]
    corners += [corner for ys, xs in shares for corner in ((xs.min(), ys.min()), (xs.max(), ys.max()))]
    (left, top), (right, bottom) = (np.min(corners, axis=0) - 1).clip(0), np.max(corners, axis=0) + 2
    own = parts.painted(members, (left, top, right - left, bottom - top))
    for ys, xs in shares:
        own[ys - top, xs - left] = 255
    # One more pixel all round keeps the strokes' soft edges, which the threshold left out.
    own = cv2.dilate(own, np.ones((3, 3), np.uint8))
    return Cutting(ink[top:bottom, left:right] & own, int(left), int(top))


def _distances_to_letters(labels: Ints, line_of: Ints, centres: Floats, lines: int, reach: int) -> Floats:
    """(centres, lines): the distance to each line's nearest letter, up to `reach`."""
    squares = np.full((len(centres), lines), float(reach) ** 2)
    _find_nearest(labels, line_of, centres, reach, squares)
    return np.sqrt(squares)


@kernel("int32[:, :], int64[:], float64[:, :], int64, float64[:, :]")
def _find_nearest(labels: Ints, line_of: Ints, centres: Floats, reach: int, nearest: Floats) -> None:
    stride = 1 + reach // 16
    for mark in range(len(centres)):
        x, y = int(centres[mark, 0]), int(centres[mark, 1])
        for row in range(max(0, y - reach), min(labels.shape[0], y + reach + 1)):
            column = max(0, x - reach // 2)
            while column < min(labels.shape[1], x + reach // 2 + 1):
                line = line_of[labels[row, column]]
                if line >= 0:
                    nearest[mark, line] = min(nearest[mark, line], (row - y) ** 2 + 4 * (column - x) ** 2)
                column += stride
