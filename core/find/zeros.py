"""Take in the zeros at the end of a number. ٠ is a dot, so the finder may stop short of them."""

from dataclasses import replace

import cv2
import numpy as np

from ..ink.runs import parts_of
from ..runtime.arrays import Grey
from ..sheet.track import Track
from ..sheet.view import View

# All in heights of the text.
_BACK, _AHEAD, _ZONE = 1.5, 5.0, 0.5  # the stretch that is looked at, from the track's right end
_LARGEST_ZERO, _SMALLEST_ZERO, _WIDEST_GAP = 0.36, 0.04, 0.6
_OFF_CENTRE, _MARGIN = 0.3, 0.15

_HEIGHT_PX = 48
_AS_DARK = 0.45  # of the pen; a form's own dots and rules are mostly paler
_MOST_ZEROS = 6  # a longer row is a dotted line


def past_zeros(track: Track, grey: Grey, page: View) -> Track | None:
    """`track`, drawn out over the short row of dots at its right end, if there is one."""
    end, scale = track.points[-1], _HEIGHT_PX / track.height
    back = min(_BACK, track.length / track.height)
    corners = end + track.height * np.array([(-back, -_ZONE), (_AHEAD, _ZONE)])
    pixels = page.part(*corners).scaled(scale).look(grey)
    pixels = cv2.bitwise_not(pixels) if track.is_light else pixels
    dark = cv2.morphologyEx(pixels, cv2.MORPH_BLACKHAT, np.ones((_HEIGHT_PX // 2 | 1,) * 2, np.uint8))
    pen = dark[:, : round(back * _HEIGHT_PX) + 1].max()
    _, parts = parts_of((dark > _AS_DARK * pen).view(np.uint8))
    reached, zeros = 0.0, 0
    for left, top, right, bottom in parts[np.argsort(parts[:, 0]), :4] / _HEIGHT_PX - (back, _ZONE) * 2:
        size = max(right - left, bottom - top)
        if right < -_MARGIN or size < _SMALLEST_ZERO or abs(top + bottom) / 2 > _OFF_CENTRE:
            continue
        if left - reached > _WIDEST_GAP or (size > _LARGEST_ZERO and left > 0):
            break
        if size <= _LARGEST_ZERO:
            reached, zeros = right, zeros + 1
    if not 0 < zeros <= _MOST_ZEROS or reached > _AHEAD - _WIDEST_GAP:
        return None
    return replace(track, points=np.vstack([track.points, end + ((reached + 2 * _MARGIN) * track.height, 0)]))
