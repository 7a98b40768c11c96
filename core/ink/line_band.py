"""Cut the pixels around one line out of the picture, level and at the line's own scale."""

from dataclasses import dataclass

import cv2
import numpy as np

from ..runtime.arrays import Bools, Floats, Grey
from ..sheet.track import Track
from ..sheet.view import View

HEIGHT = 64  # pixels that a line's height comes to in its band; all lengths in `ink/` are set for this
REACH = 1.15  # heights that a band takes in above and below the line's centre
SIDE = 1.0  # and before and after its ends, where rules show that they go on
_MOST_COLUMNS = 16_000  # a longer line is scaled down, which bounds its memory
_NEIGHBOURS = 0.4, 2.2  # heights from the centre, between which another line counts as a neighbour
_GLANCE = 1 / 8  # the scale of a copy that is enough to show the paper's grey
_PAST_ITS_END = 0.4  # heights; a neighbour's tails and dots reach this far


@dataclass(frozen=True, eq=False)
class LineBand:
    """Dark on light. The line runs from column `start` to `end`.

    The other arrays give a row for each column: of the line's centre, and of its neighbours' centres, which
    are infinitely far where there is no neighbour.
    """

    grey: Grey
    start: int
    end: int
    centre: Floats
    above: Floats
    below: Floats
    enlarged: float  # how many of its pixels, along a side, were made from one of the picture

    def near_centre(self, heights: float) -> Bools:
        """The pixels that lie less than `heights` above or below the line's centre."""
        top, bottom = np.floor(self.centre - heights * HEIGHT), np.ceil(self.centre + heights * HEIGHT)
        rows = np.arange(len(self.grey), dtype=np.int16)[:, None]
        return (rows > top.astype(np.int16)) & (rows < bottom.astype(np.int16))


def cut_band(grey: Grey, page: View, track: Track, others: list[Track]) -> tuple[LineBand, Floats]:
    """The band of `track`, and the 3x3 matrix from the page into it."""
    along = (track.points[-1] - track.points[0]) / track.length
    scale = min(HEIGHT / track.height, _MOST_COLUMNS / track.length)
    matrix = np.diag([scale, scale, 1]) @ np.array([[*along, 0], [-along[1], along[0], 0], [0, 0, 1]])
    points, reach = track.moved(matrix).points, np.array([SIDE, REACH]) * HEIGHT
    corners = np.array([[0, 0], [page.size[0], 0], page.size, [0, page.size[1]]]) @ matrix[:2, :2].T
    start = np.maximum(points.min(axis=0) - reach, corners.min(axis=0))
    width, height = (
        (np.minimum(points.max(axis=0) + reach, corners.max(axis=0)) - start).clip(1).astype(int).tolist()
    )
    matrix[:2, 2] = -start
    view = View(matrix @ page.matrix, (width, height))
    ground = None if view.lies_in(grey) else int(np.median(view.scaled(_GLANCE).look(grey)))
    pixels = view.look(grey, outside=ground, smooth=True)

    own, xs = track.moved(matrix), np.arange(width)
    centre, above, below = own.y_at(xs), np.full(width, -np.inf), np.full(width, np.inf)
    for other in (other.moved(matrix) for other in others):
        if not other.is_level:
            continue
        beside = slice(
            max(0, int(other.left - _PAST_ITS_END * HEIGHT)),
            max(0, int(other.right + _PAST_ITS_END * HEIGHT)),
        )
        ys = other.y_at(xs[beside])
        offsets = (ys - centre[beside]) / HEIGHT
        np.maximum(above[beside], ys, out=above[beside], where=offsets < -_NEIGHBOURS[0])
        np.minimum(below[beside], ys, out=below[beside], where=offsets > _NEIGHBOURS[0])
    pixels = cv2.bitwise_not(pixels) if track.is_light else pixels
    ends, enlarged = (max(0, int(own.left)), max(1, int(own.right) + 1)), 1 / view.shrinking_at(own.middle)
    return LineBand(pixels, *ends, centre, above, below, enlarged), matrix


def neighbours(tracks: list[Track]) -> list[list[Track]]:
    """For each track, the others whose ink may reach into its band."""
    if not tracks:
        return []
    starts, ends = (np.array([pick(track.points, axis=0) for track in tracks]) for pick in (np.min, np.max))
    found = []
    for track, start, end in zip(tracks, starts, ends, strict=True):
        reach = _NEIGHBOURS[1] * track.height
        near = ((starts < end + reach) & (ends > start - reach)).all(axis=1)
        found.append([tracks[index] for index in np.flatnonzero(near) if tracks[index] is not track])
    return found
