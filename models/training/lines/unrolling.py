"""Turn a picture of a whole paragraph into one long line, for sets that do not say where lines break."""

import cv2
import numpy as np

from ....core.find.finder import Finder, set_upright
from ....core.ink.cleaning import clean_band
from ....core.ink.line_band import HEIGHT, cut_band, neighbours
from ....core.lines.strip import straight_strip
from ....core.runtime.arrays import Ink
from ....core.sheet.view import View

_MARGIN_PX = 60  # the pictures are cropped to their ink, and the finder expects some paper round it


def unrolled(paragraph: Ink, finder: Finder, rows: int, zoom: float) -> Ink:
    """The paragraph's lines, straightened and set end to end from right to left."""
    grey = cv2.bitwise_not(np.pad(paragraph, _MARGIN_PX))
    text = set_upright(finder.detect(grey, View.whole(grey)), 0)
    tracks = sorted(text.tracks, key=lambda track: track.middle[1])
    strips = [np.zeros((rows, 1), np.uint8)]
    for track, others in zip(tracks, neighbours(tracks), strict=True):
        band, _ = cut_band(grey, text.page, track, others)
        strips.append(straight_strip(clean_band(band), rows, zoom, found=HEIGHT).ink)
    return np.ascontiguousarray(np.hstack(strips)[:, ::-1])
