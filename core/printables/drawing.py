"""Draw the blank sheets."""

from collections.abc import Sequence
from pathlib import Path

import cv2
import numpy as np
from PIL import Image, ImageDraw

from ..runtime.arrays import Grey
from ..text.typeface import draw_text, text_width
from . import copying_sheet, practice_sheet
from .letter_sheet import CELLS, HEIGHT, MARK_FAMILY, MARK_SIDE, MARKS, RULE, WIDTH

DOTS_PER_INCH = 300
PER_MILLIMETRE = DOTS_PER_INCH / 25.4
SIZE = round(WIDTH * PER_MILLIMETRE), round(HEIGHT * PER_MILLIMETRE)
LETTERING = Path(__file__).with_name("lettering.png")  # set once, by lettering.py: a Pi may have no fonts
COPYING_LETTERING = LETTERING.with_name("copying.png")

# Shades of 255. A pencil must be darker than either, and a thin line looks paler than it is.
_TO_TRACE, _GUIDE = 215, 195
# In millimetres.
_MODEL_SIZE, _MODEL_MARGIN = 16, 2
_PRACTICE_HEADING = (  # each line's text, baseline and size
    ("أتدرب على الكتابة", 19, 8),
    ("اكتب فوق النموذج الباهت، ثم اكتب مثله في كل خانة.", 27, 4.5),
    ("الاسم:", 36, 4.5),
)


def draw_sheet() -> Grey:
    """The page of letters. It is A4 at 300 dots an inch, in pure black and white."""
    sheet = _printed(LETTERING, MARKS)
    draw_rules(sheet, PER_MILLIMETRE, 0)
    return sheet


def draw_copying_page() -> Grey:
    """The second page, with the text to copy."""
    return _printed(COPYING_LETTERING, copying_sheet.MARKS)


def draw_practice_page(rows: Sequence[str]) -> Grey:
    """In grey, since the guide lines and the letters to trace are pale."""
    page = Image.new("L", SIZE, 255)
    pen = ImageDraw.Draw(page)
    for text, baseline, size in _PRACTICE_HEADING:
        _put(pen, text, practice_sheet.PALE_BAR[2], baseline, size)
    pen.rectangle(_in_pixels(*practice_sheet.PALE_BAR), _TO_TRACE)
    for cell in practice_sheet.cells_of(rows):
        _draw_cell(pen, cell)
    sheet, (left, top, right, bottom) = np.array(page), _in_pixels(*practice_sheet.CODE)
    code = practice_sheet.code_for(rows)
    sheet[top:bottom, left:right] = cv2.resize(
        code, (right - left, bottom - top), interpolation=cv2.INTER_NEAREST
    )
    return _with_marks(sheet, practice_sheet.MARKS)


def _draw_cell(pen: ImageDraw.ImageDraw, cell: practice_sheet.PracticeCell) -> None:
    left, right = cell.left + _MODEL_MARGIN / 2, cell.left + cell.width - _MODEL_MARGIN / 2
    for y in np.add(cell.top, practice_sheet.GUIDES):
        pen.line(_in_pixels(left, y, right, y), _GUIDE, round(RULE * PER_MILLIMETRE))
    if cell.number == 0 or cell.is_traced:
        width_by_size = text_width(cell.text, 100) / 100
        size = min(_MODEL_SIZE, (right - left - _MODEL_MARGIN) / width_by_size)
        end, baseline = (left + right + size * width_by_size) / 2, cell.top + practice_sheet.GUIDES[1]
        _put(pen, cell.text, end, baseline, size, _TO_TRACE * cell.is_traced)


def _put(
    pen: ImageDraw.ImageDraw, text: str, right: float, baseline: float, size: float, shade: int = 0
) -> None:
    draw_text(
        pen, text, (right * PER_MILLIMETRE, baseline * PER_MILLIMETRE), round(size * PER_MILLIMETRE), shade
    )


def _in_pixels(*lengths: float) -> list[int]:
    return [round(length * PER_MILLIMETRE) for length in lengths]


def _printed(lettering: Path, marks: dict[int, tuple[int, int]]) -> Grey:
    with Image.open(lettering) as picture:
        return _with_marks(np.array(picture.convert("L")), marks)


def _with_marks(sheet: Grey, marks: dict[int, tuple[int, int]]) -> Grey:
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
