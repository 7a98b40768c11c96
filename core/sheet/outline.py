"""Find the sheet of paper on the desk."""

from collections.abc import Iterator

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


def find_sheet(grey: Grey) -> Floats | None:
    """The sheet's corners, clockwise from top left, or None if its edges are not in view.

    Bright or edge-bound regions each suggest a quadrilateral. The best is a large one whose sides
    all run along a sharp step up from desk to paper, or along the frame.
    """
    factor = max(1, round(max(grey.shape) / _SEARCH_SIDE))
    factor += factor % 2 if factor > 3 else 0
    if min(grey.shape) < _SHORTEST_SIDE * factor:
        return None
    small = shrink(grey, factor)
    unwritten = cv2.medianBlur(
        cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_BROADEST_WRITING,) * 2, np.uint8)), 3
    )
    best, best_score = None, 0.0
    for region in _regions(unwritten):
        corners = _quadrilateral(region)
        if corners is None:
            continue
        score = _support(unwritten, corners) ** 3 * cv2.contourArea(corners) ** 0.5
        if score > best_score:
            best, best_score = corners, score
    if best is None:
        return None
    inward = best.mean(axis=0) - best
    best = best + _BLURRED_EDGE * inward / np.linalg.norm(inward, axis=1, keepdims=True)
    return ((best + 0.5) * factor).astype(np.float32)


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
    shares = []
    for start, end in zip(corners, np.roll(corners, -1, axis=0), strict=True):
        inward = np.array([start[1] - end[1], end[0] - start[0]]) / max(np.linalg.norm(end - start), 1)
        points = start + _ALONG * (end - start)
        in_view = ((points > 3) & (points < size - 4)).all(axis=1)
        if in_view.mean() < _LEAST_IN_VIEW:
            continue
        across = points[in_view, None] + _ACROSS * inward
        xs, ys = np.rint(across).astype(int).clip(0, size - 1).transpose(2, 0, 1)
        levels = unwritten[ys, xs].astype(int)
        sharpest = (levels[:, 5:15] - levels[:, 2:12]).max(axis=1)
        whole = levels[:, -1] - levels[:, 0]
        # A shadow's edge climbs slowly; a paper's makes most of its climb at once.
        shares.append(
            np.mean((sharpest > _EDGE_STEP) & (whole > _EDGE_STEP / 2) & (sharpest > _SUDDEN * whole))
        )
    if len(shares) < 3 or min(shares) < _LEAST_SUPPORT:
        return 0.0
    return float(np.mean(shares))
