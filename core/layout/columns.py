"""Split a page at its gutters, into blocks in reading order: the right column first."""

import numpy as np

from ..runtime.arrays import Floats
from ..sheet.track import Track, usual_height

_NARROWEST_GUTTER, _SHORTEST_LINE = 0.8, 5.0  # heights of the text
_OVERLONG = 0.3  # the share of the lines that may reach into a gutter
_FEWEST_LINES = 3  # on each side
_RUNNING_TEXT = 0.72  # the share of a column's text that is in whole lines; a form or a list has less


def blocks_of(tracks: list[Track]) -> list[list[Track]]:
    """What spans a gutter is a block above or below it."""
    gutter = _tallest_gutter(tracks)
    if gutter is None:
        return [tracks] if tracks else []
    x, top, bottom = gutter
    sides: list[list[Track]] = [[], [], [], []]  # above, right, left, below
    for track in tracks:
        across, down = track.middle
        sides[0 if down <= top else 3 if down >= bottom else 1 if across > x else 2].append(track)
    return [block for side in sides for block in blocks_of(side)]


def _tallest_gutter(tracks: list[Track]) -> tuple[float, float, float] | None:
    """(x, top, bottom) of the empty channel that has the most lines of running text on both sides."""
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
                best, most = (edge - _NARROWEST_GUTTER * height / 2, walls[storey - 1], walls[storey]), lines
    return best


def _lines_beside(ys: Floats, other_ys: Floats, height: float) -> int:
    """How many of these lines stand level with the text on the other side."""
    if not len(other_ys):
        return 0
    return int(np.count_nonzero((ys > other_ys.min() - 2 * height) & (ys < other_ys.max() + 2 * height)))
