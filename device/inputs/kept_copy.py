"""The copy of a page's picture that is kept after reading, for the web page to show and a PDF to hold."""

import math
from dataclasses import replace

import cv2
import numpy as np

from ...core.errors import InputError
from ...core.page import Page
from ...core.runtime.arrays import Grey
from .pictures import Picture

_LONGEST_SIDE = 2400  # pixels
_JPEG_QUALITY = 85
_MOST_PIXELS = 4_400_000  # of a picture in colour, which takes three bytes for each
_LEAST_COLOUR = 6  # levels from grey; a picture with less everywhere is grey
_BAND = 256  # rows


def as_it_looks(page: Page, picture: Picture) -> tuple[Page, Grey]:
    """`page` with its resolution, and `picture` in RGB if it has colours."""
    colours, dpi = picture.appearance()
    page, grey = replace(page, dpi=dpi), picture.grey
    if colours is None:
        return page, grey
    cv2.cvtColor(colours, cv2.COLOR_RGB2YCrCb, colours)
    if cv2.absdiff(colours[..., 1:], np.full_like(colours[..., 1:], 128)).max() < _LEAST_COLOUR:
        return page, grey
    # The eye takes detail from brightness alone, so the small picture's colours go with the large one's grey.
    grey = _scaled(grey, math.sqrt(_MOST_PIXELS / grey.size))
    colours = cv2.resize(colours, grey.shape[::-1])
    colours[..., 0] = grey
    for top in range(0, len(colours), _BAND):  # in place, OpenCV would copy it whole
        colours[top : top + _BAND] = cv2.cvtColor(colours[top : top + _BAND], cv2.COLOR_YCrCb2RGB)
    return page, colours


def kept_copy(picture: Grey) -> bytes:
    """A JPEG of a grey or RGB picture."""
    picture = _scaled(picture, _LONGEST_SIDE / max(picture.shape))
    picture = cv2.cvtColor(picture, cv2.COLOR_RGB2BGR) if picture.ndim == 3 else picture
    return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, _JPEG_QUALITY])[1].tobytes()


def from_kept_copy(jpeg: bytes) -> Grey:
    picture = cv2.imdecode(np.frombuffer(jpeg, np.uint8), cv2.IMREAD_UNCHANGED)
    if picture is None:
        raise InputError("The page's kept picture is damaged. Scan the page again.")
    return cv2.cvtColor(picture, cv2.COLOR_BGR2RGB) if picture.ndim == 3 else picture


def _scaled(picture: Grey, scale: float) -> Grey:
    size = [max(1, round(side * scale)) for side in picture.shape[1::-1]]
    return cv2.resize(picture, size, interpolation=cv2.INTER_AREA) if scale < 1 else picture
