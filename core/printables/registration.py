"""Find the sheet and its boxes in a photograph.

The corner marks are ArUco markers (Garrido-Jurado and others, Pattern Recognition 47(6), 2014). Each
carries a number and a way up, so they give the sheet's angle and perspective. Paper is never quite
flat and lenses bend lines, so each box is then placed by its own printed frame.
"""

from functools import cache

import cv2
import numpy as np

from ..errors import InputError
from ..runtime.arrays import Floats, Grey, Ink, Mask
from ..sheet.shrink import shrink
from . import copying_sheet
from .drawing import draw_rules
from .letter_sheet import BOXES, HEIGHT, MARK_FAMILY, MARK_SIDE, MARKS, WIDTH, Edges

SCALE = 8  # pixels to the millimetre, on the flattened sheet
_FEWEST_MARKS = 3  # a thumb may cover one
_SMALLEST_SCALE = 2.6  # in the photograph; below it a letter's dots run together
_SEARCH_SIDES = (1600, 800, 3200)  # the quick size first, then those that suit a blurred or a distant sheet
# How far a box may lie from where the marks put it: under half a box, so never on the next.
_DRIFT = 5 * SCALE
_NEIGHBOURHOOD = 28  # millimetres
_SETTLE = SCALE  # how far a box may lie from where its neighbours put it
_FRAME_PERCENTILE, _FAINTEST_FRAME = 98, 20  # of the sheet's darkness, and in grey levels


def flatten_sheet(grey: Grey) -> tuple[Grey, bool]:
    """A teaching sheet alone, upright, at `SCALE`; and whether it is the page with a text to copy."""
    flat, mark = flattened(grey, MARKS | copying_sheet.MARKS, "teaching sheet")
    return flat, mark in copying_sheet.MARKS


def flattened(grey: Grey, places: dict[int, tuple[int, int]], name: str) -> tuple[Grey, int]:
    """The same for any sheet whose marks have those `places`, and the number of one that was found."""
    marks = _find_marks(grey, places, name)
    if len(marks) < _FEWEST_MARKS:
        mirrored = _find_marks(cv2.flip(grey, 1), places, name)  # as a phone's front camera may save it
        if len(mirrored) < _FEWEST_MARKS:
            raise InputError(
                f"Found {max(len(marks), len(mirrored))} of the 4 corner marks of a {name}. "
                "Photograph the whole page from `warraq sheet`, close and in focus."
            )
        marks = {number: corners * (-1, 1) + (grey.shape[1] - 1, 0) for number, corners in mirrored.items()}
    square = np.array([(0, 0), (1, 0), (1, 1), (0, 1)]) * MARK_SIDE
    printed = np.concatenate([(square + places[number]) * SCALE for number in marks])
    seen = np.concatenate(list(marks.values()))
    scale = SCALE * np.sqrt(_area(seen) / _area(printed))
    if scale < _SMALLEST_SCALE:
        raise InputError(
            f"The {name} is only {scale * WIDTH:.0f} pixels wide. "
            f"Move closer, or use a picture in which it is at least {_SMALLEST_SCALE * WIDTH:.0f}."
        )
    factor = max(1, int(scale / SCALE))  # warping alone would skip pixels, and thin strokes with them
    homography, _ = cv2.findHomography(seen / factor, printed)
    if homography is None:
        raise InputError("The corner marks do not outline one sheet. Photograph one sheet at a time.")
    flat = cv2.warpPerspective(shrink(grey, factor), homography, (WIDTH * SCALE, HEIGHT * SCALE))
    return flat, min(marks)


def place_boxes(dark: Ink) -> list[Edges]:
    """Where each of `BOXES` lies, given the flattened sheet's darkness."""
    # Black areas are left out, and heavy strokes clipped, so that neither outweighs a thin frame.
    thin = cv2.morphologyEx(dark, cv2.MORPH_TOPHAT, np.ones((2 * SCALE + 1,) * 2, np.uint8))
    thin = np.minimum(thin, max(_FAINTEST_FRAME, int(np.percentile(thin[::2, ::2], _FRAME_PERCENTILE))))
    fits = np.stack([_fit(thin, box.pixels(SCALE)) for box in BOXES])
    centres = np.array([(box.left, box.top) for box in BOXES])
    alone = np.array([_peak(fit) for fit in fits])
    placed = []
    for box, centre, fit in zip(BOXES, centres, fits, strict=True):
        near = np.linalg.norm(centres - centre, axis=1) < _NEIGHBOURHOOD
        x, y = np.maximum(np.median(alone[near], axis=0).astype(int) - _SETTLE, 0)
        across, down = np.add(_peak(fit[y : y + 2 * _SETTLE + 1, x : x + 2 * _SETTLE + 1]), (x, y)) - _DRIFT
        left, top, right, bottom = box.pixels(SCALE)
        placed.append((left + int(across), top + int(down), right + int(across), bottom + int(down)))
    return placed


def _find_marks(grey: Grey, places: dict[int, tuple[int, int]], name: str) -> dict[int, Floats]:
    """The four corners of each mark that shows, by its number."""
    parameters = cv2.aruco.DetectorParameters()
    parameters.cornerRefinementMethod = cv2.aruco.CORNER_REFINE_SUBPIX
    detector = cv2.aruco.ArucoDetector(cv2.aruco.getPredefinedDictionary(MARK_FAMILY), parameters)
    marks: dict[int, Floats] = {}
    for factor in dict.fromkeys(-(-max(grey.shape) // side) for side in _SEARCH_SIDES):
        small = shrink(grey, factor)
        corners, numbers, _ = detector.detectMarkers(
            cv2.normalize(small, small.copy(), 0, 255, cv2.NORM_MINMAX)
        )
        found = [] if numbers is None else np.ravel(numbers).tolist()
        corners_seen = [places[number] for number in found if number in places]
        if len(set(corners_seen)) < len(corners_seen):
            raise InputError(f"The picture shows more than one {name}. Photograph one at a time.")
        for number, each in zip(found, corners, strict=True):
            if number in places:
                marks.setdefault(number, (each.reshape(4, 2) + 0.5) * factor - 0.5)
        if len(marks) == len(MARKS):
            break
    return marks


def _area(points: Floats) -> float:
    return cv2.contourArea(cv2.convexHull(points.astype(np.float32)))


@cache
def _printed_rules() -> Mask:
    rules = np.zeros((HEIGHT * SCALE, WIDTH * SCALE), np.uint8)
    draw_rules(rules, SCALE, 1)
    return rules


def _fit(thin: Ink, box: Edges) -> Floats:
    """How much ink lies under the rules in and around `box`, for every shift up to `_DRIFT`."""
    left, top, right, bottom = np.add(box, np.array([-2, -2, 2, 2]) * SCALE)
    around = thin[top - _DRIFT : bottom + _DRIFT, left - _DRIFT : right + _DRIFT]
    return cv2.matchTemplate(around, _printed_rules()[top:bottom, left:right], cv2.TM_CCORR)


def _peak(fit: Floats) -> tuple[int, int]:
    x, y = cv2.minMaxLoc(fit)[3]
    return x, y
