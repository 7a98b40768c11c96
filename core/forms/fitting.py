"""Lay a photograph over its form's blank, or find that it shows another form.

Matched corners (ORB; Rublee and others, 2011) or the sheet's outline give a first homography. Paper is never
flat, so `bending.py` then moves each part of it until the print agrees.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import cv2
import numpy as np

from ..ink.light import darkness
from ..ink.runs import AREA, LEFT, RIGHT, parts_of
from ..runtime.arrays import Floats, Grey, Ink, Ints, Mask
from ..sheet.outline import find_sheet
from ..sheet.view import View
from .bending import Bender, unbent
from .form import Form

_PIXELS = 850_000  # of the blank while it is fitted: about 3.7 to the millimetre on A4
_STROKE_REACH_PX = 21  # wider than any printed stroke at that size
_DARKEST_PAPER = 0.42  # of the brightest, as in a shadow
# ORB corners looked for, and the matches without which a homography may be chance.
_FEATURES, _FEWEST_MATCHES = 2500, 10
_DISTINCT = 0.85  # a match's distance, as a share of the next best one's
_MATCH_REACH_PX = 6.0  # how far a match may miss, since the paper is curled
_TILE_PX, _SAME_TILE = 28, 0.6  # print is compared in tiles, which agree from this correlation up
_PRINTED = 8.0  # the standard deviation of a tile with print in it
_SAME_FORM, _SURELY_FITTED = 0.75, 0.9  # the share of the print that agrees
_WRITING_MARGIN_PX = 8  # around a field, where writing may hide the print
_WITH_THE_DESK = 1.5  # times the pixels, for a picture that the sheet may not fill
_SAME_SHAPE = 1.25  # two ratios of width to height, this near, may be of one sheet
_PLAUSIBLE_AREAS = 0.08, 8  # of a fitted sheet, in blanks
_SMALLEST_SHEET = 0.3  # of a blank's picture; a smaller outline is a box on the form
_AS_LIGHT = 0.9  # of the inside; an outline with that around it is a printed frame
_PAPER_AND_PRINT = 50, 99.7  # percentiles of darkness
_PRINT_LEVEL, _FAINTEST_PRINT = 200, 25  # grey levels: what print is brought to, and the least that is print
_PLAIN_RULE, _IN_A_FIELD = 0.02, 0.05  # what such a tile says about the form, beside 1 for a word
_MOSTLY = 0.7  # of a tile
_WORDY = 0.25  # of the most telling tile's weight, for a tile that holds printed words
_OTHER_WORDS = 0.4  # a correlation; print that has been written over keeps more
_SAME_WORDS = 0.75  # the best correlation near their place; other words on the same baseline reach less
_AS_MUCH_PRINT = 0.4, 1.8  # times the blank's contrast; a finger leaves less, and scribbling over it more
_FEWEST_OTHER_TILES = 3  # side by side: a word or two


@dataclass(frozen=True, eq=False)
class Registration:
    """`view` takes the picture onto the blank. `bend` is what is left: a small (rows, columns, 2) map of
    where the print lies from its place, in the blank's pixels. `agreement` is the share of it that was found.
    """

    view: View
    bend: Floats
    agreement: float


class Fitter:
    """Finds where a form's blank lies in a photograph."""

    def __init__(self, form: Form) -> None:
        self._size, whole = form.size, View.whole(form.blank)
        small = whole.scaled(float(np.sqrt(_PIXELS / form.blank.size)))
        grey = small.look(form.blank)
        self._print = _dark(grey) * on_sheet(grey)
        self._to_blank = np.diag([*np.divide(form.size, small.size), 1])
        self._features = _features(self._print)
        self._bender = Bender(self._print)
        unwritten = np.ones(grey.shape, np.uint8)
        for field in form.fields:
            x, y, width, height = (np.array(field.box) * small.size[0] / form.size[0]).astype(int).tolist()
            grown = np.array([x, y, x + width, y + height]) + np.array([-1, -1, 1, 1]) * _WRITING_MARGIN_PX
            cv2.rectangle(unwritten, grown[:2].tolist(), grown[2:].tolist(), 0, cv2.FILLED)
        self._tile_weights = _telling_tiles(self._print, unwritten)
        self._word_tiles = self._tile_weights > _WORDY * self._tile_weights.max(initial=0)

    @property
    def has_print(self) -> bool:
        return bool(self._tile_weights.any())

    def fit(self, grey: Grey) -> Registration | None:
        best, best_print = None, None
        for view in self._guesses(grey):
            as_seen = _dark(view.look(grey))
            bend = self._bender.bend(as_seen)
            dark = unbent(as_seen, bend)
            agreement = float(np.average(self._correlations(dark) > _SAME_TILE, weights=self._tile_weights))
            if best is None or agreement > best.agreement:
                best_print, on_blank = (dark, as_seen), View(self._to_blank @ view.matrix, self._size)
                best = Registration(
                    on_blank, bend * self._to_blank.diagonal()[:2].astype(np.float32), agreement
                )
            if agreement >= _SURELY_FITTED:
                break
        if best is None or best_print is None or best.agreement < _SAME_FORM:
            return None
        return None if self._has_other_words(*best_print) else best

    def _guesses(self, grey: Grey) -> Iterator[View]:
        """The likeliest first."""
        size, corners = self._print.shape[::-1], find_sheet(grey)
        starts = [View.whole(grey)] if corners is None else [View.of_sheet(corners), View.whole(grey)]
        for start in starts:
            # Where the sheet's edges were not found, it may fill only a part of the picture.
            pixels = _PIXELS * (_WITH_THE_DESK if start is starts[-1] else 1)
            if matched := self._matched(grey, start.scaled(float(np.sqrt(pixels / np.prod(start.size))))):
                yield matched
                # Seen nearly upright and at the right size, more corners match.
                if again := self._matched(grey, matched):
                    yield again
        # A form with little but rules has no corners to match.
        for turned in map(starts[0].turned, (0, 180, 90, 270)):
            if 1 / _SAME_SHAPE < (turned.size[0] / turned.size[1]) / (size[0] / size[1]) < _SAME_SHAPE:
                yield View(np.diag([*np.divide(size, turned.size), 1]) @ turned.matrix, size)

    def _matched(self, grey: Grey, view: View) -> View | None:
        (seen, seen_looks), (printed, printed_looks) = _features(_on_paper(view.look(grey))), self._features
        if min(len(seen), len(printed)) < _FEWEST_MATCHES:
            return None
        nearest = cv2.BFMatcher(cv2.NORM_HAMMING).knnMatch(printed_looks, seen_looks, k=2)
        pairs = [
            (one.trainIdx, one.queryIdx)
            for one, other in nearest
            if one.distance < _DISTINCT * other.distance
        ]
        if len(pairs) < _FEWEST_MATCHES:
            return None
        here, there = np.array(pairs).T
        matrix, agreeing = cv2.findHomography(seen[here], printed[there], cv2.USAC_MAGSAC, _MATCH_REACH_PX)
        if matrix is None or agreeing.sum() < _FEWEST_MATCHES or not _is_plausible(matrix, self._print.shape):
            return None
        return View(matrix @ view.matrix, self._print.shape[::-1])

    def _correlations(self, dark: Ink) -> Floats:
        """Of each tile with the blank's."""
        ours, theirs = _tiles(self._print), _tiles(dark)
        return (ours * theirs).mean(axis=-1) / (ours.std(axis=-1) * theirs.std(axis=-1) + 1e-6)

    def _has_other_words(self, dark: Ink, as_seen: Ink) -> bool:
        """Whether other print stands where some of the blank's did, as on another quiz of one design."""
        correlations, contrast = self._correlations(dark), _tiles(dark).std(axis=-1)
        contrast /= _tiles(self._print).std(axis=-1) + 1e-6
        contrast /= np.median(contrast[(correlations > _SAME_TILE) & (self._tile_weights > 0)]) + 1e-6
        is_other = (
            (correlations < _OTHER_WORDS) & (contrast > _AS_MUCH_PRINT[0]) & (contrast < _AS_MUCH_PRINT[1])
        )
        _, parts = parts_of((is_other & self._word_tiles).view(np.uint8))
        rows = parts[parts[:, RIGHT] - parts[:, LEFT] >= _FEWEST_OTHER_TILES]
        return any(not self._is_nearby(_TILE_PX * row[:AREA], as_seen) for row in rows)

    def _is_nearby(self, box: Ints, as_seen: Ink) -> bool:
        """Whether this part of the blank shows before bending, which can go astray at a lone line."""
        left, top, right, bottom = box
        around = np.pad(as_seen, _TILE_PX)[top : bottom + 2 * _TILE_PX, left : right + 2 * _TILE_PX]
        around, words = _softened(around), _softened(self._print[top:bottom, left:right])
        return bool(cv2.matchTemplate(around, words, cv2.TM_CCOEFF_NORMED).max() > _SAME_WORDS)


def on_sheet(blank: Grey) -> Mask:
    """Where the blank is a photograph, the desk around it is no part of the form."""
    corners = find_sheet(blank)
    if corners is None or cv2.contourArea(corners) < _SMALLEST_SHEET * blank.size:
        return np.ones(blank.shape, np.uint8)
    inside = cv2.fillConvexPoly(np.zeros(blank.shape, np.uint8), corners.astype(np.int32), 1)
    is_a_frame = np.median(blank[inside == 0]) > _AS_LIGHT * np.median(blank[inside > 0])
    return np.ones_like(inside) if is_a_frame else cv2.erode(inside, np.ones((9, 9), np.uint8))


def flattened_blank(grey: Grey, longest_side: int) -> Grey:
    """A blank to draw fields on: the sheet alone, if it was photographed on a desk."""
    small = View.whole(grey).within(_PIXELS).look(grey)
    corners = None if on_sheet(small).all() else find_sheet(grey)
    view = View.whole(grey) if corners is None else View.of_sheet(corners)
    return view.scaled(min(1, longest_side / max(view.size))).look(grey)


def _dark(grey: Grey) -> Ink:
    """At one strength, however pale the photograph."""
    dark = darkness(grey, _STROKE_REACH_PX)
    paper, strong = np.percentile(dark[::3, ::3], _PAPER_AND_PRINT)
    gain = _PRINT_LEVEL / max(strong - paper, _FAINTEST_PRINT)
    return cv2.addWeighted(dark, gain, dark, 0, -gain * paper)


def _on_paper(grey: Grey) -> Ink:
    """`_dark`, without what is far darker than paper: a patterned cloth would take up all the corners."""
    ground = cv2.blur(grey, (_STROKE_REACH_PX,) * 2)
    is_paper = ground > _DARKEST_PAPER * np.percentile(ground[::8, ::8], 90)
    return _dark(np.where(is_paper, grey, ground))


def _features(dark: Ink) -> tuple[Floats, Ink]:
    points, looks = cv2.ORB_create(_FEATURES, nlevels=6, edgeThreshold=16).detectAndCompute(
        cv2.GaussianBlur(dark, (0, 0), 0.8), None
    )
    return np.array([point.pt for point in points], np.float32) + 0.5, looks


def _is_plausible(matrix: Floats, shape: tuple[int, ...]) -> bool:
    """Whether the blank's outline comes out as a sheet could: convex, not mirrored, and of a likely size."""
    if abs(np.linalg.det(matrix)) < 1e-9:
        return False
    outline = np.array([(0, 0), (shape[1], 0), shape[1::-1], (0, shape[0])], np.float32)
    seen = cv2.perspectiveTransform(outline[None], np.linalg.inv(matrix))[0]
    area = cv2.contourArea(seen, oriented=True) / _PIXELS
    return bool(cv2.isContourConvex(seen) and _PLAUSIBLE_AREAS[0] < area < _PLAUSIBLE_AREAS[1])


def _softened(dark: Ink) -> Ink:
    """So that print still agrees with itself when it is a pixel out."""
    return cv2.GaussianBlur(dark, (0, 0), 1.0)


def _tiles(picture: Ink) -> Floats:
    """(rows, columns, pixels), each about its own mean."""
    rows, columns = (side // _TILE_PX for side in picture.shape)
    soft = _softened(picture)[: rows * _TILE_PX, : columns * _TILE_PX].astype(np.float32)
    tiles = soft.reshape(rows, _TILE_PX, columns, _TILE_PX).swapaxes(1, 2).reshape(rows, columns, _TILE_PX**2)
    return tiles - tiles.mean(axis=-1, keepdims=True)


def _telling_tiles(dark: Ink, unwritten: Mask) -> Floats:
    """How much each tile says about which form it is: words much, rules little, fields hardly anything."""
    rows, columns = (side // _TILE_PX for side in dark.shape)
    if not (rows and columns):
        return np.zeros((rows, columns))

    def tile_means(picture: Floats | Mask) -> Floats:
        whole_tiles = picture[: rows * _TILE_PX, : columns * _TILE_PX].astype(np.float32)
        return cv2.resize(whole_tiles, (columns, rows), interpolation=cv2.INTER_AREA)

    corners = tile_means(np.sqrt(cv2.cornerMinEigenVal(_softened(dark), 5).clip(0)))
    has_print = _tiles(dark).std(axis=-1) > _PRINTED
    by_place = np.where(tile_means(unwritten) > _MOSTLY, 1, _IN_A_FIELD)
    return has_print * (corners + _PLAIN_RULE * corners.max()) * by_place
