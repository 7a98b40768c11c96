"""The cleaning of one line, in its order: light, rules, faded stretches, and whose ink is whose."""

from collections.abc import Callable
from typing import NamedTuple

import cv2
import numpy as np

from ..runtime.arrays import Bools, Grey, Ink, Mask
from ..sheet.view import View
from .light import at_pen_strength, crisp, darkness, even_ink, is_chalk, unfaded_along
from .line_band import HEIGHT, LineBand
from .owners import own_ink
from .rules import without_rules
from .threshold import fixed

_BROADEST_STROKE_PX = 28  # of bold print, in a band
_PEN_ZONE = 0.35  # heights to each side of the centre; the pen's strength is measured there
_MOST_PIXELS = 2_400_000  # of a picture of one line
_PAPER_WINDOW_PX = 42  # wider than any pen stroke in such a picture
_MENDED_INK = 160  # of 255; the grey of a pixel that mending adds, well above the threshold
_SOFT_FROM, _BLUR_PX = 1.5, 6  # writing enlarged more than this many times is blurred about this far


class Cleaning(NamedTuple):
    """The steps for which the papers have rival methods."""

    denoise: Callable[[Grey], Grey] = lambda grey: grey
    threshold: Callable[[Ink], Mask] = fixed
    mend: Callable[[Mask], Mask] | None = None


_USUAL = Cleaning()


def clean_band(band: LineBand, steps: Cleaning = _USUAL) -> Ink:
    """The ink of the band's own line, at the place where it lies in the band."""
    dark = darkness(steps.denoise(band.grey), _BROADEST_STROKE_PX, keep_edges=True)
    zone = band.near_centre(_PEN_ZONE)
    off_the_line = ~zone
    zone[:, : band.start] = zone[:, band.end :] = False
    rows = _rows_of(zone)
    ink, headroom = at_pen_strength(dark, HEIGHT // 2, written=dark[rows] * zone[rows].view(np.uint8))
    # Rules go before faded stretches are lifted, while each still has one strength along its length.
    ink, bare = without_rules(ink, off_the_line)
    level = unfaded_along(bare[rows] * zone[rows].view(np.uint8), HEIGHT // 4, headroom)
    level = np.ascontiguousarray(np.broadcast_to(level, ink.shape))
    ink, bare = cv2.divide(ink, level, scale=255), cv2.divide(bare, level, scale=255)
    bare, mask = _thresholded(bare, steps)
    own = own_ink(ink | bare if steps.mend else ink, bare, mask, band)
    return crisp(own, _BLUR_PX) if band.enlarged > _SOFT_FROM else own


def clean_line_picture(grey: Grey, steps: Cleaning = _USUAL) -> tuple[Ink, View]:
    """The ink of a picture that holds one line and nothing else, and how that picture was scaled."""
    view = View.whole(grey).within(_MOST_PIXELS)
    grey = steps.denoise(view.look(grey))
    grey = cv2.bitwise_not(grey) if is_chalk(grey) else grey
    dark = darkness(grey, max(_PAPER_WINDOW_PX, min(grey.shape) // 2))
    ink, mask = _thresholded(even_ink(dark, max(_PAPER_WINDOW_PX, min(grey.shape))), steps)
    # One more pixel all round keeps the strokes' soft edges, which the threshold left out.
    return ink * cv2.dilate(mask, np.ones((3, 3), np.uint8)), view


def _rows_of(zone: Bools) -> slice:
    """From the first block of rows that holds any of `zone`, to its last row."""
    rows = np.flatnonzero(zone.any(axis=1))
    return slice(rows[0] - rows[0] % (HEIGHT // 4), rows[-1] + 2) if len(rows) else slice(None)


def _thresholded(ink: Ink, steps: Cleaning) -> tuple[Ink, Mask]:
    mask = steps.threshold(ink)
    mended = steps.mend(mask) if steps.mend else mask
    # The readers see the grey ink, so what mending adds is drawn into it.
    return ink if mended is mask else ink | (mended > mask) * np.uint8(_MENDED_INK), mended
