"""The borders of a page's tables. The finder says which rules are borders; the pixels, how far they run."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..find.finder import FoundText
from ..ink.light import thin_darkness
from ..ink.runs import painted_parts, parts_of, shared_areas
from ..runtime.arrays import Floats, Grey, Ints, Mask
from ..sheet.track import Track, usual_height

_HEIGHT_PX, _MOST_PIXELS = 24, 1_200_000  # of the text and of the page, as they are looked at
# All in heights of the text.
_LEAST_MARKED = 8.0  # the length of all the borders together, in the smallest table
_SHORTEST_BORDER, _WIDEST_BREAK = 0.7, 0.9
_SHORTEST_RULE, _THICKEST_RULE, _BROADEST_STROKE = 2.5, 0.25, 0.5

_FAINTEST_RULE, _FAINTEST_WRITING = 12, 60  # of 255
_MARKED_SHARE = 0.2  # of a rule, for all of it to be a border
_SLACK = np.ones((3, 1), np.uint8)
_SURELY_TEXT = 0.75  # the score of a track that may hide a rule
_SIDES_MET = 2.5  # of uprights, which have two each
_CHANCE_CROSSINGS = 3  # strokes that may cross a real table's borders by chance
_MOST_CROSSED = 0.2  # of the borders that lines of text pass; with more, it is squared paper


@dataclass(frozen=True, eq=False)
class Grid:
    """Two masks of the upright page at `scale`: the borders, and the ink apart from them."""

    borders: Mask
    writing: Mask
    scale: float

    def writing_in(self, box: Floats) -> Floats | None:
        """The left, top, right and bottom of the writing within such a box on the page, if there is any."""
        left, top, right, bottom = np.rint(box * self.scale).clip(0).astype(int)
        x, y, width, height = cv2.boundingRect(self.writing[top:bottom, left:right])
        return np.array([x, y, x + width, y + height]) / self.scale + box[[0, 1, 0, 1]] if width else None


def find_grid(text: FoundText, grey: Grey) -> Grid | None:
    """The page's borders, or None if it has too few for a table or is squared paper."""
    if not text.tracks:
        return None
    height = usual_height(text.tracks)
    if np.count_nonzero(text.borders) < _LEAST_MARKED * height * text.map_scale:
        return None
    view = text.page.scaled(min(1.0, _HEIGHT_PX / height)).within(_MOST_PIXELS)
    scale = view.size[0] / text.page.size[0]
    pixels, height = view.look(grey), height * scale
    marked, cores = cv2.resize(text.borders, view.size), _cores(text.tracks, view.size, scale)
    uprights = _upright_borders(pixels, marked, cores, height)
    borders = _borders(_thin_strokes(pixels, height) & (1 - cores), marked, uprights, height)
    borders |= uprights | marked
    pen = _row(_BROADEST_STROKE * height)
    ink = (thin_darkness(pixels, pen.T * pen) > _FAINTEST_WRITING).view(np.uint8)
    writing = ink & (1 - cv2.dilate(borders, np.ones((3, 3), np.uint8)))
    runs, parts = parts_of(writing)
    left, top, right, bottom, _ = parts.T
    is_fringe = np.minimum(right - left, bottom - top) == 1  # that of a border is one pixel thin
    writing = painted_parts(runs, ~is_fringe, writing.shape)
    return None if _is_squared_paper(uprights, ink, cores) else Grid(borders, writing, scale)


def _upright_borders(pixels: Grey, marked: Mask, cores: Mask, height: float) -> Mask:
    thin, marked = _thin_strokes(cv2.transpose(pixels), height), cv2.transpose(marked)
    found = _borders(thin, marked, None, height)
    # Through a line of text it must be unbroken, or the stems of letters could carry it across a heading.
    unbroken = cv2.dilate(cv2.morphologyEx(thin, cv2.MORPH_OPEN, _row(_SHORTEST_BORDER * height)), _SLACK)
    return cv2.transpose(found & (unbroken | marked | (1 - cv2.transpose(cores))))


def _thin_strokes(pixels: Grey, height: float) -> Mask:
    """The level ones, with a row of slack to each side, which lets a rule slope a little."""
    return cv2.dilate(
        (thin_darkness(pixels, _row(_THICKEST_RULE * height).T) > _FAINTEST_RULE).view(np.uint8), _SLACK
    )


def _borders(thin: Mask, marked: Mask, uprights: Mask | None, height: float) -> Mask:
    """The level rules among `thin` that are marked, or that run from one upright border to another."""
    runs, parts = _long_rules(thin, height)
    left, _, right, _, areas = parts.T
    straight = cv2.morphologyEx(marked, cv2.MORPH_OPEN, _row(_SHORTEST_BORDER * height))
    is_border = shared_areas(runs, straight) > _MARKED_SHARE * areas
    if uprights is not None:
        sides = shared_areas(runs, uprights ^ np.pad(uprights[:, :-1], ((0, 0), (1, 0)), mode="edge"))
        is_border |= sides > _SIDES_MET * areas / (right - left)
    # Each step writes over the last, since the masks are as large as the page.
    straight |= painted_parts(runs, is_border, thin.shape)
    cv2.morphologyEx(straight, cv2.MORPH_CLOSE, _row(_WIDEST_BREAK * height), straight)
    return cv2.dilate(straight, _row(2 * _THICKEST_RULE * height), straight)  # to meet the border at its end


def _long_rules(thin: Mask, height: float) -> tuple[Ints, Ints]:
    """As runs and parts. A rule goes on where another crosses it."""
    rules = cv2.dilate(thin, _row(_THICKEST_RULE * height))
    return parts_of(cv2.morphologyEx(rules, cv2.MORPH_OPEN, _row(_SHORTEST_RULE * height), rules))


def _is_squared_paper(uprights: Mask, ink: Mask, cores: Mask) -> bool:
    """Writing keeps inside a table's cells, but its strokes run across the lines of squared paper."""
    _, passed = parts_of(uprights & cores)
    crossed = sum(
        ink[top:bottom, max(0, left - 1) : right + 1].all(axis=1).any()
        for left, top, right, bottom, _ in passed
    )
    return bool(crossed > max(_CHANCE_CROSSINGS, _MOST_CROSSED * len(passed)))


def _cores(tracks: list[Track], size: tuple[int, int], scale: float) -> Mask:
    """The middle half of each line, where its own baseline could pass for a rule."""
    cores = np.zeros(size[::-1], np.uint8)
    for track in (track for track in tracks if track.score > _SURELY_TEXT and not track.is_steep):
        cv2.fillPoly(cores, [(track.outline(0.25) * scale).astype(np.int32)], (1,))
    return cores


def _row(length: float) -> Mask:
    return np.ones((1, max(3, round(length)) | 1), np.uint8)
