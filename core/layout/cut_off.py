"""Tell whether writing runs off the picture, and on which sides of the page."""

from itertools import compress

import numpy as np

from ..page import Side
from ..runtime.arrays import Floats, Grey, Ints
from ..sheet.track import Track
from ..sheet.view import View

_TOUCHING = 0.06  # heights from the picture's edge
_LONG = 3  # heights; a shorter line at the edge is likelier to be of the desk or of another sheet
_LINES_CUT = 0.4  # of the lines; in a picture that was cropped closely, only the longest touch its edge
_FEWEST_LINES = 2
_STROKES_CUT = 0.35  # for each height along a line; close cropping touches only its tallest letters
_FEWEST_STROKES = 4
_NEXT_LINE = 1.5  # heights
_ENDS: tuple[Side, Side] = "right", "left"


def sides_cut_off(tracks: list[Track], strokes: Floats, page: View, grey: Grey) -> tuple[Side, ...]:
    """`strokes` are boxes on the upright page."""
    lines = [track for track in tracks if track.is_level and track.length > _LONG * track.height]
    if not lines or not len(strokes):
        return ()
    slack = 1 + _TOUCHING * lines[0].height * page.shrinking_at(lines[0].middle)
    corners = page.in_picture(strokes[:, [0, 1, 2, 1, 2, 3, 0, 3]].reshape(-1, 2)).reshape(-1, 4, 2)
    starts, ends = (corners.min(axis=1) - slack).astype(int), (corners.max(axis=1) + slack).astype(int)
    near = np.flatnonzero(((starts <= 0) | (ends >= grey.shape[::-1])).any(axis=1))
    cut = strokes[[index for index in near if _reaches_the_edge(grey, starts[index], ends[index])]]
    xs, ys = (cut[:, :2] + cut[:, 2:]).T / 2
    sides: list[Side] = []
    at_ends = np.array([_ends_cut(line, xs, ys) for line in lines]).sum(axis=0)
    for side, count in zip(_ENDS, at_ends, strict=True):
        sides += [side] * bool(count >= max(_FEWEST_LINES, _LINES_CUT * len(lines)))
    for line in (line for line in lines if _is_sliced(line, xs, ys)):
        sides.append("top" if line.middle[1] < page.size[1] / 2 else "bottom")
    return tuple(dict.fromkeys(sides))


def _reaches_the_edge(grey: Grey, start: Ints, end: Ints) -> bool:
    """The boxes are too coarse to tell a stroke that is cut from one that stops just short."""
    (left, top), (right, bottom) = start.clip(0), end.clip(0)
    part = grey[top:bottom, left:right]
    if not part.size:
        return False
    at_edge = left == 0, right >= grey.shape[1], top == 0, bottom >= len(grey)
    edges = compress((part[:, 0], part[:, -1], part[0], part[-1]), at_edge)
    return any(edge.min() < (int(part.min()) + int(part.max())) / 2 for edge in edges)


def _ends_cut(line: Track, xs: Floats, ys: Floats) -> list[bool]:
    is_on_it = np.abs(ys - line.y_at(xs)) < line.height / 2
    return [bool((is_on_it & (np.abs(xs - end) < line.height)).any()) for end in (line.right, line.left)]


def _is_sliced(line: Track, xs: Floats, ys: Floats) -> bool:
    """Whether the edge runs through it, or through the next line, of which too little is left to find."""
    is_along = (xs > line.left + line.height) & (xs < line.right - line.height)
    count = np.count_nonzero(is_along & (np.abs(ys - line.y_at(xs)) < _NEXT_LINE * line.height))
    return bool(count >= max(_FEWEST_STROKES, _STROKES_CUT * line.length / line.height))
