"""Rejoin a line that the finder broke at a long kashida, which from close up is just a rule."""

from dataclasses import replace

import numpy as np

from ..runtime.arrays import Floats, Grey
from ..sheet.track import Track
from ..sheet.view import View

# All in heights of the text.
_GAPS = 1.0, 30.0  # the narrowest and the widest that are looked into
_STEP = 0.35  # up or down, across the gap
_ZONE = 0.3  # to each side of the centre; the baseline lies within it
_LETTERS, _BEYOND = 1.5, 1.0  # lengths in which the pen is measured, and in which a rule would go on
_HEIGHT_PX = 40  # of the text while a gap is examined, which is enough to show a thin stroke
_AS_DARK = 0.55  # of the pen, all the way
_PEN_PERCENTILE = 80  # of the columns of letters, since some fall in gaps


def across_kashidas(tracks: list[Track], grey: Grey, page: View) -> list[Track]:
    """`tracks`, each drawn out to the next on its left where one stroke of the pen joins the two."""
    if not tracks:
        return tracks
    right_ends, drawn_out = np.array([track.points[-1] for track in tracks]), []
    for index, track in enumerate(tracks):
        gaps, steps = (track.points[0] - right_ends).T / track.height
        gaps[(gaps < -_GAPS[0]) | (np.abs(steps) > _STEP)] = np.inf
        gaps[index] = np.inf
        end = right_ends[gaps.argmin()]
        if track.is_level and _GAPS[0] < gaps.min() < _GAPS[1] and _is_joined(track, end, grey, page):
            track = replace(track, points=np.vstack([end, track.points]))
        drawn_out.append(track)
    return drawn_out


def _is_joined(track: Track, end: Floats, grey: Grey, page: View) -> bool:
    """Whether a stroke runs from the track's left end to `end`, and does not come out on its right."""

    def darkness(left: Floats, right: Floats) -> Floats:
        """Of the darkest pixel in each column."""
        reach = np.array([0, _ZONE * track.height + abs(left[1] - right[1]) / 2])
        y = (left[1] + right[1]) / 2
        part = page.part(np.array([left[0], y]) - reach, np.array([right[0], y]) + reach)
        pixels = part.scaled(min(1.0, _HEIGHT_PX / track.height)).look(grey).astype(int)
        return np.ptp(pixels, axis=0)

    start, last, along = track.points[0], track.points[-1], np.array([track.height, 0])
    least = _AS_DARK * np.percentile(darkness(start, start + _LETTERS * along), _PEN_PERCENTILE)
    return bool(darkness(end, start).min() > least >= darkness(last, last + _BEYOND * along).min())
