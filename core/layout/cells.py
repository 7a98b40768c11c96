"""The tracks to read in each cell of a table's row. A cell's box is its left, top, right and bottom."""

from dataclasses import replace
from itertools import groupby

import numpy as np

from ..runtime.arrays import Floats
from ..sheet.track import UNSEEN, Track
from .grid import Grid
from .rows import rows_of

# All in heights of the text.
_OVERHANG = 0.5  # how far a track may reach over a border, and still belong to one side alone
_MISSED = 0.08, 1.6  # the least and the greatest height of writing that the finder may have passed over
_WIDEST_BOX = 1.9  # for one character

_FEWEST_BOXES = 4  # in a row of them
_SQUAT = 1.5  # a box is at most this many times as wide as it is tall, or as tall as it is wide
_FILLED = 0.85  # of its height
_IN_BOXES = 0.8  # the score of a track through them, where ink is surely writing


def tracks_of_row(cells: Floats, tracks: list[Track], grid: Grid, height: float) -> list[Track]:
    """From the right. Cells are read apart, so that two numbers never run together; boxes are read as one."""

    def is_a_box(cell: Floats) -> bool:
        wide, tall = cell[2:] - cell[:2]
        return bool(wide < _WIDEST_BOX * height and 1 / _SQUAT < wide / tall < _SQUAT)

    found = []
    for are_boxes, group in groupby(cells, is_a_box):
        run = list(group)
        if are_boxes and len(run) >= _FEWEST_BOXES:
            found += _through_boxes(run, grid)
        else:
            found += [track for cell in run for track in _in_cell(cell, tracks, grid, height)]
    return found


def passes_through(track: Track, cell: Floats) -> bool:
    """Whether a track belongs to a cell, wholly or in part."""
    if track.top_and_bottom[1] < cell[1] or track.top_and_bottom[0] > cell[3]:  # as most do
        return False
    left, right = max(track.left, cell[0]), min(track.right, cell[2])
    is_within = cell[0] < track.middle[0] < cell[2] or right - left > _OVERHANG * track.height
    y = track.y_at((left + right) / 2) if track.is_level else track.middle[1]
    return bool(is_within and cell[1] < y < cell[3])


def part_between(track: Track, left: float, right: float) -> list[Track]:
    """The stretch of a level track between two columns, if it has one."""
    left, right = max(left, track.left), min(right, track.right)
    if right <= left:
        return []
    xs = np.r_[left, [x for x in track.points[:, 0] if left < x < right], right]
    return [replace(track, points=np.column_stack([xs, track.y_at(xs)]))]


def _in_cell(cell: Floats, tracks: list[Track], grid: Grid, height: float) -> list[Track]:
    own, writing = [], grid.writing_in(cell)
    for track in (track for track in tracks if passes_through(track, cell)):
        slack = _OVERHANG * track.height
        if not track.is_level or (cell[0] - slack < track.left and track.right < cell[2] + slack):
            own.append(track)
        elif track.is_light:
            own += part_between(track, cell[0], cell[2])
        elif writing is not None:
            own += part_between(track, writing[0], writing[2])
    if not own and writing is not None and _MISSED[0] < (writing[3] - writing[1]) / height < _MISSED[1]:
        return [_level_track(writing[0], writing[2], (writing[1] + writing[3]) / 2, height)]
    return [track for line in rows_of(own) for track in line]


def _through_boxes(boxes: list[Floats], grid: Grid) -> list[Track]:
    filled = [box for box in boxes if grid.writing_in(box) is not None]
    if not filled:
        return []
    (left, _, _, _), (_, top, right, bottom) = filled[-1], filled[0]
    points = np.array([(left, filled[-1][1::2].mean()), (right, (top + bottom) / 2)])
    return [Track(points, _FILLED * (bottom - top), score=_IN_BOXES)]


def _level_track(left: float, right: float, y: float, height: float) -> Track:
    return Track(np.array([(left, y), (right, y)]), height, score=UNSEEN)
