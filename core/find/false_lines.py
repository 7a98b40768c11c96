"""Leave out what the finder took for a line, where the lines around it show that it is none."""

from dataclasses import replace

import numpy as np

from ..runtime.arrays import Floats
from ..sheet.track import Track
from .blobs import Blob
from .maps import CORE_THICKNESS

_ACROSS = 1.5  # times as tall as wide, for a core that runs across the page's lines
_MARKS_REACH, _OVERHANG = 0.8, 0.3  # heights of a line: above or below its centre, and past its ends
_LESS_SURE = 0.1  # in score


def without_crossings(blobs: list[Blob], page_angle: float) -> list[Blob]:
    """Letters or numbers one above the other can pass for a line on its side. A real one crosses no other."""
    angle = np.radians(page_angle)
    axes = np.array([[np.cos(angle), -np.sin(angle)], [np.sin(angle), np.cos(angle)]])
    places = [blob.points @ axes.T for blob in blobs]
    is_across = [np.ptp(ys) > _ACROSS * np.ptp(xs) for xs, ys in (each.T for each in places)]
    level = [each for each, across in zip(places, is_across, strict=True) if not across]
    if not level or not any(is_across):
        return blobs
    cores, rows = np.vstack(level), [own[:, 1].mean() for own in level]

    def meets_a_line(own: Floats, reach: float) -> bool:
        start, end = own.min(axis=0) - (0, reach), own.max(axis=0) + (0, reach)
        return bool(((cores > start) & (cores < end)).all(axis=1).any())

    kept = []
    for blob, own, across in zip(blobs, places, is_across, strict=True):
        if not (across and meets_a_line(own, blob.height / 2)):
            kept.append(blob)
            continue
        # What it holds beside another line, such as a page number in a list of contents, stays in that row.
        for y in rows:
            beside = np.abs(own[:, 1] - y) < CORE_THICKNESS * blob.height / 2
            if beside.any() and not meets_a_line(own[beside], blob.height / 2):
                kept.append(replace(blob, points=blob.points[beside], chances=blob.chances[beside], length=0))
                cores = np.vstack([cores, own[beside]])
    return kept


def without_rows_of_marks(tracks: list[Track]) -> list[Track]:
    """The vowel marks over a line can pass for a doubtful line of their own, too close to be one."""
    scores, middles = (
        np.array([track.score for track in tracks]),
        np.array([track.middle for track in tracks]),
    )
    is_marks = np.zeros(len(tracks), bool)
    for line in (track for track in tracks if track.is_level):
        is_near = np.abs(middles[:, 1] - line.y_at(middles[:, 0])) < _MARKS_REACH * line.height
        for index in np.flatnonzero(is_near & (scores < line.score - _LESS_SURE)):
            other, slack = tracks[index], _OVERHANG * line.height
            is_marks[index] |= line.left - slack < other.left and other.right < line.right + slack
    return [track for track, marks in zip(tracks, is_marks, strict=True) if not marks]
