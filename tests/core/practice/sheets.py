"""Fill in a practice sheet, in simulation."""

import cv2
import numpy as np
from PIL import Image, ImageDraw
from warraq.core.printables.drawing import PER_MILLIMETRE, draw_practice_page
from warraq.core.text.typeface import draw_text

from tests.core.printables.photographs import SCALE, write

__all__ = ["blank_page", "typeset", "write"]


def blank_page(rows):
    factor = SCALE / PER_MILLIMETRE
    return cv2.resize(draw_practice_page(rows), None, fx=factor, fy=factor, interpolation=cv2.INTER_AREA)


def typeset(text):
    """Ink that needs no data set."""
    picture = Image.new("L", (320, 160))
    draw_text(ImageDraw.Draw(picture), text, (160, 100), 110, 255, "middle")
    return np.array(picture)
