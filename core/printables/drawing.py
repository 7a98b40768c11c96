"""Draw the blank sheet."""

from pathlib import Path

import cv2
import numpy as np
from PIL import Image

from ..runtime.arrays import Grey
from . import copying_sheet
from .letter_sheet import CELLS, HEIGHT, MARK_FAMILY, MARK_SIDE, MARKS, RULE, WIDTH

DOTS_PER_INCH = 300
PER_MILLIMETRE = DOTS_PER_INCH / 25.4
SIZE = round(WIDTH * PER_MILLIMETRE), round(HEIGHT * PER_MILLIMETRE)
LETTERING = Path(__file__).with_name("lettering.png")  # set once, by lettering.py: a Pi may have no fonts
COPYING_LETTERING = LETTERING.with_name("copying.png")


def draw_sheet() -> Grey:
    """The page of letters. It is A4 at 300 dots an inch, in pure black and white."""
    sheet = _printed(LETTERING, MARKS)
    draw_rules(sheet, PER_MILLIMETRE, 0)
    return sheet


def draw_copying_page() -> Grey:
    """The second page, with the text to copy."""
    return _printed(COPYING_LETTERING, copying_sheet.MARKS)


def _printed(lettering: Path, marks: dict[int, tuple[int, int]]) -> Grey:
    with Image.open(lettering) as picture:
        sheet = np.array(picture.convert("L"))
    family, side = cv2.aruco.getPredefinedDictionary(MARK_FAMILY), round(MARK_SIDE * PER_MILLIMETRE)
    for number, corner in marks.items():
        left, top = (round(edge * PER_MILLIMETRE) for edge in corner)
        sheet[top : top + side, left : left + side] = family.generateImageMarker(number, side)
    return sheet


def draw_rules(picture: Grey, per_millimetre: float, shade: int) -> None:
    """Draw the frames of the letters' boxes into `picture`."""
    for cell in CELLS:
        left, top, right, bottom = cell.pixels(per_millimetre)
        cv2.rectangle(picture, (left, top), (right, bottom), shade, max(1, int(RULE * per_millimetre)))
