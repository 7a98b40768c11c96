"""Split a page at its gutters, into storeys of columns that stand side by side."""

import numpy as np

from ..runtime.arrays import Floats
from ..sheet.track import Track, usual_height

_NARROWEST_GUTTER, _SHORTEST_LINE = 0.8, 5.0  # heights of the text
_OVERLONG = 0.3  # the share of the lines that may reach into a gutter
_APART = 1.35  # times a column's usual pitch
_FEWEST_LINES = 3  # on each side
_RUNNING_TEXT = 0.72  # the share of a column's text that is in whole lines; a form or a list has less
_LETTERHEAD_LINES = 2, 7  # the fewest and the most, on each side
_LETTERHEAD_LENGTH = 3.0  # heights, of its usual line; a table's cells are shorter
_LETTERHEAD_PITCH = 2.6  # heights, at the most
_LETTERHEAD_GAP = 0.1  # of the text's width
_MOTTO_WIDTH = 0.3  # likewise

Gutter = tuple[float, float, float]  # x, top, bottom


def storeys_of(tracks: list[Track]) -> list[list[list[Track]]]:
    """From the top down, each storey's columns from the right. What spans a gutter is a storey of its own."""
    return _split(tracks, _letterhead_gutter(tracks) or _tallest_gutter(tracks))


def _split(tracks: list[Track], gutter: Gutter | None) -> list[list[list[Track]]]:
    if gutter is None:
        return [[tracks]] if tracks else []
    x, top, bottom = gutter
    sides: list[list[Track]] = [[], [], [], []]
    for track in tracks:
        across, down = track.middle
        sides[0 if down <= top else 3 if down >= bottom else 1 if across > x else 2].append(track)
    above, right, left, below = (_split(side, _tallest_gutter(side)) for side in sides)
    return [*above, [column for storey in right + left for column in storey], *below]


def _letterhead_gutter(tracks: list[Track]) -> Gutter | None:
    """At the top of a page, a few short lines at each side are two texts, and no table."""
    if len(tracks) <= 2 * _LETTERHEAD_LINES[0]:
        return None
    height = usual_height(tracks)
    lefts, rights, ys = np.array([(track.left, track.right, track.middle[1]) for track in tracks]).T
    middle, width = (lefts.min() + rights.max()) / 2, rights.max() - lefts.min()
    crosses = (lefts < middle + _LETTERHEAD_GAP * width / 2) & (rights > middle - _LETTERHEAD_GAP * width / 2)
    on_left = np.sort(ys[~crosses & (rights < middle)])
    if not len(on_left) or on_left[0] > ys.min() + _LETTERHEAD_PITCH * height:
        return None
    foot = on_left[np.argmax(np.diff(on_left, append=np.inf) > _LETTERHEAD_PITCH * height)] + height
    # A motto or an emblem may stand between the two sides. Wide lines come only below them.
    wide = ys[crosses & (rights - lefts > _MOTTO_WIDTH * width)]
    if not len(wide) or wide.min() < foot:
        return None
    for side in (lefts > middle, rights < middle):
        own = side & ~crosses & (ys < foot)
        rows = np.count_nonzero(np.diff(np.sort(ys[own]), prepend=-np.inf) > height / 2)
        is_few = _LETTERHEAD_LINES[0] <= rows <= _LETTERHEAD_LINES[1]
        if not is_few or np.median(rights[own] - lefts[own]) < _LETTERHEAD_LENGTH * height:
            return None
    return middle + _LETTERHEAD_GAP * width / 2, -np.inf, foot


def _tallest_gutter(tracks: list[Track]) -> Gutter | None:
    """The empty channel that has the most lines of running text on both sides."""
    if len(tracks) < 2 * _FEWEST_LINES:
        return None
    height = usual_height(tracks)
    lefts, rights, ys = np.array([(track.left, track.right, track.middle[1]) for track in tracks]).T
    lengths = np.array([track.length / track.height for track in tracks])
    is_line = lengths > _SHORTEST_LINE
    best, most = None, _FEWEST_LINES - 1
    for edge in np.unique(lefts[is_line]):
        crosses = (lefts < edge) & (rights > edge)
        intrudes = (lefts < edge) & (rights > edge - _NARROWEST_GUTTER * height)
        walls = np.r_[-np.inf, np.sort(ys[crosses]), np.inf]
        storeys = np.digitize(ys, walls, right=True)
        for storey in np.flatnonzero(np.bincount(storeys[is_line & ~crosses]) > 2 * most):
            inside = (storeys == storey) & ~crosses
            right, left = inside & (lefts >= edge), inside & (lefts < edge)
            lines = min(
                _lines_beside(ys[one & is_line], ys[other], height)
                for one, other in ((right, left), (left, right))
            )
            is_running = (
                lengths[side & is_line].sum() >= _RUNNING_TEXT * lengths[side].sum() for side in (right, left)
            )
            if lines > most and all(is_running) and (intrudes & left).sum() <= _OVERLONG * lines:
                # A long line of the right column is no wall, unless it reaches the left one.
                spans = ys[crosses & (lefts < np.median(rights[left & is_line]))]
                top, bottom = (spans[spans <= walls[storey - 1]], spans[spans >= walls[storey]])
                within = (ys > top.max(initial=-np.inf)) & (ys < bottom.min(initial=np.inf))
                x = edge - _NARROWEST_GUTTER * height / 2
                is_right = (lefts + rights) / 2 > x
                best, most = (x, *_extent(ys[within & is_right], ys[within & ~is_right], height)), lines
    return best


def _extent(right_ys: Floats, left_ys: Floats, height: float) -> tuple[float, float]:
    """From the left column's top. The longer one goes on until a line stands apart, as a heading does."""
    longer, shorter = sorted((np.sort(right_ys), np.sort(left_ys)), key=np.max, reverse=True)
    steps = np.diff(longer, append=np.inf)
    is_last = (steps > _APART * np.median(steps)) & (longer > shorter[-1] - height)
    end = longer[is_last.argmax()] if is_last.any() else longer[-1]
    return left_ys.min() - height, max(end, shorter[-1]) + height / 2


def _lines_beside(ys: Floats, other_ys: Floats, height: float) -> int:
    """How many of these lines stand level with the text on the other side."""
    if not len(other_ys):
        return 0
    return int(np.count_nonzero((ys > other_ys.min() - 2 * height) & (ys < other_ys.max() + 2 * height)))
