"""Does a preview frame show writing that an earlier one did not?

The question is one-sided on purpose: a hand or a shadow hides writing and adds none, so the page
stays the same page; the same form filled in by someone else adds some, and is a new one.
"""

from collections.abc import Iterator

import cv2
import numpy as np

from ....core.runtime.arrays import Bools, Floats, Grey, Ink
from ....core.sheet.outline import find_sheet

FAINTEST = 26  # of 255: a stroke is a tenth darker than its paper
BOLD = 150  # of 255: a marker's stroke
FEWEST_PIXELS = 40  # about one short word
NEW_SHARE = 0.04  # of the writing in view; less may be a shift or a change of light
MOST_GRAIN = 0.015  # of the brightness; paper varies less than this, and wood or cloth more
_NOISE_BLUR_PX, _NOISE, _DARKEST_PAPER = 0.7, 4, 16  # the last two are grey levels
_PAPER_PERCENTILE, _SHADED_PAPER = 90, 0.6  # paper in a shadow keeps this share of its light
_STEEPEST_SHADE = 0.15  # of the brightness, over five pixels; a steeper change is an edge
# Squares, in pixels of the preview.
_BROADEST_STROKE, _AROUND_A_MARKER = np.ones((9, 9), np.uint8), np.ones((15, 15), np.uint8)
_GRAIN_CELL, _PATCH_OF_PAPER = (21, 21), (61, 61)
_FEATURES, _FEWEST_MATCHES = 1000, 8


def strokes_of(preview: Grey) -> Ink:
    """How much darker each pixel is than the paper beside it, whatever the light."""
    smooth = cv2.GaussianBlur(preview, (0, 0), _NOISE_BLUR_PX)
    paper = _without_writing(smooth)
    above_noise = cv2.subtract(cv2.subtract(paper, smooth), np.full_like(paper, _NOISE))
    return cv2.divide(above_noise, np.maximum(paper, _DARKEST_PAPER), scale=255)


def has_new_writing(preview: Grey, earlier: Ink | None) -> bool:
    """`earlier` is `strokes_of` the last page scanned."""
    strokes = strokes_of(preview)
    on_paper = _paper(preview, strokes)
    new = (strokes > FAINTEST) & on_paper
    enough = max(FEWEST_PIXELS, NEW_SHARE * np.count_nonzero(new))
    if earlier is None or earlier.shape != strokes.shape or np.count_nonzero(new) < enough:
        return bool(np.count_nonzero(new) >= enough)
    for moved in _placings(earlier, strokes * on_paper):
        new &= cv2.dilate(moved, np.ones((3, 3), np.uint8)) < strokes // 3
        if np.count_nonzero(new) < enough:
            return False
    return True


def _without_writing(grey: Grey) -> Grey:
    return cv2.morphologyEx(grey, cv2.MORPH_CLOSE, _BROADEST_STROKE)


def _paper(preview: Grey, strokes: Ink) -> Bools:
    """Where it is bright, away from any edge, and on the sheet if one is found."""
    unwritten = _without_writing(cv2.GaussianBlur(preview, (0, 0), _NOISE_BLUR_PX))
    bright = (unwritten > _SHADED_PAPER * np.percentile(unwritten[::4, ::4], _PAPER_PERCENTILE)).view(
        np.uint8
    )
    steepness = cv2.morphologyEx(unwritten, cv2.MORPH_GRADIENT, np.ones((5, 5), np.uint8))
    bright &= steepness < _STEEPEST_SHADE * unwritten
    corners = find_sheet(preview)
    if corners is None:  # Either paper fills the view or the desk is bare, and only paper is even.
        grain = cv2.blur(
            cv2.absdiff(unwritten, cv2.blur(unwritten, _GRAIN_CELL)).astype(np.float32), _PATCH_OF_PAPER
        )
        bold = cv2.dilate(strokes, _AROUND_A_MARKER) > BOLD  # A marker's strokes pass for grain.
        even = (grain < MOST_GRAIN * unwritten).view(np.uint8)
        bright &= (
            cv2.morphologyEx(even, cv2.MORPH_OPEN, np.ones(_PATCH_OF_PAPER, np.uint8)).astype(bool) | bold
        )
    else:
        bright &= cv2.fillPoly(np.zeros_like(bright), [corners.round().astype(np.int32)], (1,))
    return cv2.erode(bright, _BROADEST_STROKE).astype(bool)


def _placings(earlier: Ink, now: Ink) -> Iterator[Ink]:
    """The earlier page where it lay, and where it may have been pushed or turned to. Cheapest first."""
    yield earlier
    size = (now.shape[1], now.shape[0])
    (across, down), _ = cv2.phaseCorrelate(earlier.astype(np.float32), now.astype(np.float32))
    yield cv2.warpAffine(earlier, np.array([[1, 0, across], [0, 1, down]]), size)
    homography = _match(earlier, now)
    if homography is not None:
        yield cv2.warpPerspective(earlier, homography, size)


def _match(earlier: Ink, now: Ink) -> Floats | None:
    """ORB features (Rublee et al., ICCV 2011), fitted by RANSAC."""
    finder = cv2.ORB.create(_FEATURES, nlevels=2, fastThreshold=10)
    (points, looks), (points_now, looks_now) = (finder.detectAndCompute(ink, None) for ink in (earlier, now))
    if looks is None or looks_now is None:
        return None
    pairs = cv2.BFMatcher(cv2.NORM_HAMMING, crossCheck=True).match(looks, looks_now)
    if len(pairs) < _FEWEST_MATCHES:
        return None
    sources = np.array([points[pair.queryIdx].pt for pair in pairs], np.float32)
    targets = np.array([points_now[pair.trainIdx].pt for pair in pairs], np.float32)
    homography, _ = cv2.findHomography(sources, targets, cv2.RANSAC, 2.0)
    # A page keeps its size. A wild fit could spread one stroke over everything.
    plausible = homography is not None and 0.5 < np.linalg.det(homography) < 2
    return homography if plausible else None
