"""Clean a picture of one letter, which may be mostly ink and has no speck to spare."""

import cv2
import numpy as np

from ..runtime.arrays import Grey, Ink
from ..sheet.view import View

_MOST_PIXELS = 40_000  # 200 by 200, which is more than the 128x128 glyph needs
_FAINTEST_GLYPH = 25  # of 255; a picture with nothing darker is blank
_GROUND, _PAPER, _GRAIN = 80, 97, 40  # percentiles: of the border, of the grey, and of the darkness
_NOISE_MARGIN, _MOST_NOISE = 3, 0.3  # times the grain, and of the darkest ink


def clean_glyph(grey: Grey) -> tuple[Ink, View]:
    """The ink, and how the picture was scaled."""
    view = View.whole(grey).within(_MOST_PIXELS)
    grey = view.look(grey)
    border = np.concatenate([grey[0], grey[-1], grey[:, 0], grey[:, -1]])
    if np.percentile(border, _GROUND) < (int(grey.min()) + int(grey.max())) / 2:
        grey = cv2.bitwise_not(grey)
    paper = max(float(np.percentile(grey, _PAPER)), 1.0)
    dark = cv2.convertScaleAbs(cv2.subtract(np.full_like(grey, paper), grey), alpha=255 / paper)
    noise = min(_NOISE_MARGIN * np.percentile(dark, _GRAIN), _MOST_NOISE * dark.max())
    ink = (dark - np.float32(noise)).clip(0).astype(np.uint8) * (dark.max() > _FAINTEST_GLYPH)
    return cv2.normalize(ink, ink, 255, 0, cv2.NORM_INF), view
