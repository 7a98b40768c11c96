"""Where everything lies on the sheet, in millimetres from the top left corner of an A4 page.

Printed sheets outlive releases. A change to anything here needs new `MARKS` numbers, by which a
photograph tells which layout it shows.
"""

from dataclasses import dataclass
from typing import TypeAlias

import cv2

Edges: TypeAlias = tuple[int, int, int, int]  # left, top, right, bottom

WIDTH, HEIGHT = 210, 297
LETTERS = (
    *"اأإآءبتةثجحخدذرزسشصضطظعغفقكلمنهوؤيىئ",
    *("لا", "لأ", "لإ", "لآ"),
    *"٠١٢٣٤٥٦٧٨٩",
)
BOXES_PER_LETTER = 3
BOX_WIDTH, BOX_HEIGHT = 16, 13.5
KEY_WIDTH = 12
RULE = 0.25  # the width of the printed lines

MARK_FAMILY = cv2.aruco.DICT_5X5_50
MARK_SIDE = 14
MARKS = {0: (12, 12), 1: (184, 12), 2: (184, 271), 3: (12, 271)}  # each mark's number and top left corner

_ROWS = 17
_TOP, _RIGHT, _GUTTER = 37.5, 198, 3


@dataclass(frozen=True)
class SheetCell:
    """`number` counts a letter's boxes from the right; 0 is the key, where the letter is printed."""

    letter: str
    number: int
    left: float
    top: float
    width: float

    def pixels(self, per_millimetre: float) -> Edges:
        """The edges run along the middle of the printed lines."""
        left, top, right, bottom = (
            round(edge * per_millimetre)
            for edge in (self.left, self.top, self.left + self.width, self.top + BOX_HEIGHT)
        )
        return left, top, right, bottom


def _row(place: int, letter: str) -> list[SheetCell]:
    column, row = divmod(place, _ROWS)
    key_left = _RIGHT - column * (KEY_WIDTH + BOXES_PER_LETTER * BOX_WIDTH + _GUTTER) - KEY_WIDTH
    return [
        SheetCell(letter, number, key_left - number * BOX_WIDTH, _TOP + row * BOX_HEIGHT, width)
        for number, width in enumerate([KEY_WIDTH] + [BOX_WIDTH] * BOXES_PER_LETTER)
    ]


CELLS = tuple(cell for place, letter in enumerate(LETTERS) for cell in _row(place, letter))
KEYS = tuple(cell for cell in CELLS if cell.number == 0)
BOXES = tuple(cell for cell in CELLS if cell.number > 0)
