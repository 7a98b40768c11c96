"""Find writing of any size with a network that knows a narrow range: show it the sheet at several scales."""

from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Floats, Grey
from ..runtime.network import Network
from ..sheet.shrink import shrink
from ..sheet.view import View
from .blobs import Blob, find_blobs
from .maps import FINE, Maps, run_finder

_USUAL_PIXELS = 800_000  # ten-point print on A4 is then 14 pixels tall
_MOST_PIXELS = 3_000_000  # of the closer look at small writing; this bounds its memory
_STEP = 3  # each further copy is this many times smaller
_SMALLEST_COPY_PX = 12  # the shorter side of the last copy, which then holds one line at most
_LARGE_PX = 14  # in a smaller copy: what is at least this tall is better seen there
_SURE_OF_LARGE = 0.7  # the score at which a large line replaces whatever the closer look found there
_TOO_LARGE_PX = 64  # from here up, the network takes a line for lower than it is
_RIBBON = 0.4  # heights around a core, in which no other line can run
_WHOLE = 0.85  # of a line's length from afar; if the closer look found this much, it is the more exact
_AS_TALL = 2 / 3  # of its height from afar; a short blob that is lower is only a stroke
_TOO_SMALL_PX, _COMFORTABLE_PX = 10.5, 15  # lines under the first height are looked at again, at the second
_MUCH_SMALL_TEXT = 0.25  # of the text's length; with less, a closer look is not worth its time
_LEAST_ENLARGING = 1.2  # nor is one that would be hardly closer
_MOST_ENLARGING = 2.0  # beyond the picture's own pixels
_MARGIN = 4  # heights around small writing, when it is looked at more closely


@dataclass(frozen=True, eq=False)
class FinderOutput:
    """What the finder saw in a copy of the sheet from `corner` on, at `scale`."""

    maps: Maps
    scale: float
    corner: Floats

    def blobs(self) -> list[Blob]:
        return [blob.placed(self.scale, self.corner) for blob in find_blobs(self.maps)]


def blobs_of_every_size(grey: Grey, sheet: View, network: Network) -> tuple[list[Blob], FinderOutput]:
    """In the sheet's own pixels; and the closest look that was taken."""
    usual = sheet.within(_USUAL_PIXELS)
    copy, scale = usual.look(grey), max(usual.size) / max(sheet.size)
    look = FinderOutput(run_finder(copy, network), scale, np.zeros(2))
    blobs = look.blobs()
    if closer := _closer_look(grey, sheet, blobs, scale, network):
        look, end = closer, closer.corner + np.array(closer.maps.size) / closer.scale
        middles = [blob.middle for blob in blobs]
        beyond = [
            blob
            for blob, at in zip(blobs, middles, strict=True)
            if (at < look.corner).any() or (at > end).any()
        ]
        blobs = _with_larger(look.blobs() + beyond, blobs, _LARGE_PX / scale)
    while min(copy.shape) >= _STEP * _SMALLEST_COPY_PX:
        copy, scale = shrink(copy, _STEP), scale / _STEP
        blobs = _with_larger(
            blobs, FinderOutput(run_finder(copy, network), scale, np.zeros(2)).blobs(), _LARGE_PX / scale
        )
    return blobs, look


def _closer_look(
    grey: Grey, sheet: View, blobs: list[Blob], scale: float, network: Network
) -> FinderOutput | None:
    """A look at the part that holds the writing, if a good share of that is too small."""
    small = [blob for blob in blobs if blob.height * scale < _TOO_SMALL_PX]
    if sum(blob.length for blob in small) <= _MUCH_SMALL_TEXT * sum(blob.length for blob in blobs):
        return None
    height = float(np.median([blob.height for blob in small]))
    points = np.vstack([blob.points for blob in blobs])
    start = np.maximum(points.min(axis=0) - _MARGIN * height, 0)
    end = np.minimum(points.max(axis=0) + _MARGIN * height, sheet.size)
    part = sheet.part(start, end)
    closer = part.scaled(min(_COMFORTABLE_PX / height, _MOST_ENLARGING)).within(_MOST_PIXELS)
    closer_scale = max(closer.size) / max(part.size)
    if closer_scale < _LEAST_ENLARGING * scale:
        return None
    return FinderOutput(run_finder(closer.look(grey, smooth=True), network), closer_scale, start)


def _with_larger(blobs: list[Blob], from_afar: list[Blob], least_height: float) -> list[Blob]:
    """Add the large lines of a smaller copy. Each replaces the fragments that were found in its place."""
    for large in from_afar:
        if large.height < least_height:
            continue
        reach = _RIBBON * large.height
        covered = [blob for blob in blobs if blob.is_within(reach, large) and _overlaps(blob, large, reach)]
        found = sum(blob.length for blob in covered if _is_a_line(blob, large.height))
        is_whole = all(blob.length < large.length / _WHOLE + blob.height / 2 for blob in covered)
        to_beat = min(_SURE_OF_LARGE, max((blob.score for blob in covered), default=0))
        if is_whole and found < _WHOLE * large.length and large.score >= to_beat:
            blobs = [*(blob for blob in blobs if blob not in covered), large]
    return blobs


def _overlaps(blob: Blob, large: Blob, reach: float) -> bool:
    """Whether the middle of either lies near the other. What a bent one only goes round is not covered."""

    def distance(one: Blob, other: Blob) -> float:
        return float(np.hypot(*(other.points - one.middle).T).min())

    return distance(blob, large) < reach or distance(large, blob) < reach / 2


def _is_a_line(blob: Blob, height_from_afar: float) -> bool:
    """Rather than a stroke of a large letter, or writing too large to be judged from so near."""
    is_in_range = blob.height / blob.cell * FINE < _TOO_LARGE_PX or blob.height > _WHOLE * height_from_afar
    return is_in_range and (blob.is_long or blob.height > height_from_afar * _AS_TALL)
