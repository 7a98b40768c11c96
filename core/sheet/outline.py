"""Find the sheet of paper on the desk."""

from collections.abc import Iterable, Iterator
from itertools import islice, product

import cv2
import numpy as np

from ..runtime.arrays import Floats, Grey, Mask
from .shrink import shrink

# Pixels; the sheet is looked for in a copy about this long, where writing is easy to wipe out.
_SEARCH_SIDE = 400
_SMALLEST_SHARE = 0.08  # of the picture's area
_WHOLE_FRAME = 0.97  # of that area; such a region is the picture itself
_MOST_SLACK = 1.15  # a quadrilateral's area over its region's; a rounder shape is no sheet
_SUDDEN = 0.6  # the share of an edge's climb that is made within three pixels
_EDGE_STEP = 6  # grey levels from desk up to paper
_LEAST_SUPPORT = 0.6  # the share of each side that must show a paper's edge
_ALONG = np.linspace(0.06, 0.94, 40)[:, None]  # the places at which a side is tested; corners are often bent
# In pixels of that copy.
_SHORTEST_SIDE, _BROADEST_WRITING, _BLURRED_EDGE = 60, 7, 1.5
_ACROSS = np.arange(-8, 9)[:, None]  # an edge is sampled at these distances from its side

_DESK_AND_PAPER = 3, 97  # percentiles of the grey
_EDGE_STEEPNESSES = 5, 9, 18  # grey levels; each is tried, since desks differ in their grain
_LEAST_IN_VIEW = 0.3  # of a side; with less, it runs along the picture's frame
_LEAST_BRIGHTER = 0.5  # of the sheet's edge; along the rest, what lies beside it may be brighter still
_SMALLEST_BY_EDGES = 0.25  # of the picture; lines that happen to close a smaller shape prove too little
_SHORTEST_EDGE = 0.25  # of the picture's shorter side
_LINES_A_SIDE = 3
_MOST_LINES = 40  # that are looked at
_BEYOND = np.array([-20, -14, 14, 20])  # pixels to each side of a line, further than a shaded band is wide
_SAME_PAPER = 0.06  # a difference in brightness, as a share of it
_LEAST_CORNER = 0.7  # the sine of its angle


def find_sheet(grey: Grey) -> Floats | None:
    """The sheet's corners, clockwise from top left, or None if its edges are not in view.

    Bright or edge-bound regions each suggest a quadrilateral. The best is a large one whose sides
    all run along a sharp step, mostly up from desk to paper, or along the frame.
    """
    factor = max(1, round(max(grey.shape) / _SEARCH_SIDE))
    factor += factor % 2 if factor > 3 else 0
    if min(grey.shape) < _SHORTEST_SIDE * factor:
        return None
    small = shrink(grey, factor)
    unwritten = cv2.medianBlur(
        cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_BROADEST_WRITING,) * 2, np.uint8)), 3
    )
    suggested = (corners for region in _regions(unwritten) if (corners := _quadrilateral(region)) is not None)
    best = _best_of(suggested, unwritten)
    best = _best_of(_from_straight_edges(unwritten), unwritten) if best is None else best
    if best is None:
        return None
    inward = best.mean(axis=0) - best
    inward *= _BLURRED_EDGE / np.linalg.norm(inward, axis=1, keepdims=True)
    # Along the frame there is no desk to keep out, and writing may run right up to it.
    ends = np.subtract(small.shape[::-1], 1)
    best = np.where(abs(best) < 1, -0.5, np.where(abs(best - ends) < 1, ends + 0.5, best + inward))
    return ((best + 0.5) * factor).astype(np.float32)


def _best_of(quadrilaterals: Iterable[Floats], unwritten: Grey) -> Floats | None:
    scored = [
        (_support(unwritten, each) ** 3 * cv2.contourArea(each) ** 0.5, each) for each in quadrilaterals
    ]
    score, best = max(scored, key=lambda pair: pair[0], default=(0, None))
    return best if score else None


def _from_straight_edges(unwritten: Grey) -> Iterator[Floats]:
    """Where the sheet runs into something as bright it is no region, but its sides are still lines."""
    height, width = unwritten.shape
    across, down = (np.abs(cv2.Sobel(unwritten, cv2.CV_16S, dx, 1 - dx)) for dx in (1, 0))
    sides = []
    # Clockwise from the top. Each side's edges, its half of the picture, and the frame there.
    for own, other, half, frame in (
        (down, across, np.s_[: height // 2], (0, 1, 0)),
        (across, down, np.s_[:, width // 2 :], (1, 0, 1 - width)),
        (down, across, np.s_[height // 2 :], (0, 1, 1 - height)),
        (across, down, np.s_[:, : width // 2], (1, 0, 0)),
    ):
        peaks = cv2.dilate(own, np.ones((5, 1) if own is down else (1, 5), np.uint8))
        edges = np.zeros_like(unwritten)
        edges[half] = ((own == peaks) & (own > 3 * _EDGE_STEP) & (own > 2 * other))[half]
        lines = (line for line in _strongest_lines(edges) if not _has_paper_beyond(line, unwritten))
        sides.append([*islice(lines, _LINES_A_SIDE), np.array(frame, float)])
    for four in product(*sides):
        points = np.cross(four, np.roll(four, 1, axis=0))
        if np.abs(points[:, 2]).min() > _LEAST_CORNER:
            corners = (points[:, :2] / points[:, 2:]).astype(np.float32)
            is_large = _SMALLEST_BY_EDGES < cv2.contourArea(corners) / unwritten.size < _WHOLE_FRAME
            if is_large and cv2.isContourConvex(corners):
                yield corners


def _strongest_lines(edges: Mask) -> list[Floats]:
    """Each as (a, b, c), for ax + by + c = 0."""
    found = cv2.HoughLines(edges, 2, np.pi / 180, round(_SHORTEST_EDGE * min(edges.shape)))
    lines: list[tuple[float, Floats]] = []
    for distance, angle in () if found is None else found.reshape(-1, 2)[:_MOST_LINES]:
        line = np.array([np.cos(angle), np.sin(angle), -distance])
        from_middle = abs(line @ (edges.shape[1] / 2, len(edges) / 2, 1))
        if all(abs(from_middle - other) > _BROADEST_WRITING for other, _ in lines):
            lines.append((from_middle, line))
    return [line for _, line in lines]


def _has_paper_beyond(line: Floats, unwritten: Grey) -> bool:
    """Then it is the edge of a shaded band, and cutting there would lose what is written past it."""
    middle = np.array(unwritten.shape[::-1]) / 2
    points = middle - (line @ (*middle, 1)) * line[:2] + (_ALONG - 0.5) * middle.min() * (line[1], -line[0])
    xs, ys = (
        np.rint(points[:, None] + _BEYOND[:, None] * line[:2])
        .astype(int)
        .clip(0, 2 * middle.astype(int) - 1)
        .T
    )
    levels = unwritten[ys, xs].astype(int)
    differences = np.abs(levels[:2, None] - levels[None, 2:]).min(axis=(0, 1))
    return bool(np.mean(differences < _SAME_PAPER * levels.max(axis=0)) > _LEAST_SUPPORT)


def _regions(unwritten: Grey) -> Iterator[Mask]:
    otsu, _ = cv2.threshold(unwritten, 0, 1, cv2.THRESH_OTSU)
    darkest, lightest = np.percentile(unwritten[::4, ::4], _DESK_AND_PAPER)
    for level in (otsu, (otsu + darkest) / 2, (otsu + lightest) / 2):
        yield (unwritten > level).view(np.uint8)
    # Under a shadow no one level parts paper from desk, but the edge between them is still there.
    steepness = cv2.morphologyEx(unwritten, cv2.MORPH_GRADIENT, np.ones((3, 3), np.uint8))
    for step in _EDGE_STEEPNESSES:
        yield cv2.morphologyEx((steepness < step).view(np.uint8), cv2.MORPH_OPEN, np.ones((5, 5), np.uint8))


def _quadrilateral(regions: Mask) -> Floats | None:
    """The four-sided outline of the large region that lies nearest the middle."""
    outlines, _ = cv2.findContours(regions, cv2.RETR_LIST, cv2.CHAIN_APPROX_SIMPLE)
    # Outer outlines run anticlockwise, which gives a negative area; holes are left out.
    large = [
        each for each in outlines if -cv2.contourArea(each, oriented=True) > _SMALLEST_SHARE * regions.size
    ]
    middle = (regions.shape[1] / 2, regions.shape[0] / 2)
    hulls = [cv2.convexHull(each) for each in large]
    hulls = [hull for hull in hulls if len(hull) >= 4 and cv2.contourArea(hull) < _WHOLE_FRAME * regions.size]
    if not hulls:
        return None
    hull = max(hulls, key=lambda hull: cv2.pointPolygonTest(hull, middle, True))
    corners = cv2.approxPolyN(hull.astype(np.float32), 4).reshape(-1, 2)
    if len(corners) != 4 or cv2.contourArea(corners) > _MOST_SLACK * cv2.contourArea(hull):
        return None
    offsets = corners - corners.mean(axis=0)
    corners = corners[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]
    return np.roll(corners, -int(corners.sum(axis=1).argmin()), axis=0)


def _support(unwritten: Grey, corners: Floats) -> float:
    """How well the sides follow a paper's edge, from 0 to 1."""
    size = np.array(unwritten.shape[::-1])
    shares, brighter = [], []
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        inward = np.array([start[1] - end[1], end[0] - start[0]]) / max(np.linalg.norm(end - start), 1)
        points = start + _ALONG * (end - start)
        in_view = ((points > 3) & (points < size - 4)).all(axis=1)
        if in_view.mean() < _LEAST_IN_VIEW:
            continue
        across = points[in_view, None] + _ACROSS * inward
        xs, ys = np.rint(across).astype(int).clip(0, size - 1).transpose(2, 0, 1)
        levels = unwritten[ys, xs].astype(int)
        whole = levels[:, -1] - levels[:, 0]
        sharpest = ((levels[:, 5:15] - levels[:, 2:12]) * np.sign(whole)[:, None]).max(axis=1)
        # A shadow's edge climbs slowly; a paper's makes most of its climb at once.
        is_edge = (sharpest > _EDGE_STEP) & (abs(whole) > _EDGE_STEP / 2) & (sharpest > _SUDDEN * abs(whole))
        if is_edge.mean() < _LEAST_SUPPORT:
            return 0.0
        shares.append(is_edge.mean())
        brighter.append(np.mean(is_edge & (whole > 0)))
    if len(shares) < 3 or np.mean(brighter) < _LEAST_BRIGHTER:
        return 0.0
    return float(np.mean(shares + [_LEAST_SUPPORT] * (4 - len(shares))))
