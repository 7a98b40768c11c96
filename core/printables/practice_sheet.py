"""The practice sheet: a row for each letter's form or word, with a model, copies to trace, and empty cells.

A QR code names the rows, so a photograph is enough to mark it. Lengths are in millimetres. As with the
teaching sheet, any change of layout or code needs new `MARKS` numbers.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import cv2
import numpy as np

from ..errors import InputError, UsageError
from ..runtime.arrays import Grey
from ..text.alphabet import ARABIC_DIGITS, LETTERS, TATWEEL, joins, without_marks
from .letter_sheet import MARKS as LETTER_MARKS
from .letter_sheet import Edges

MARKS = {number + 2 * len(LETTER_MARKS): corner for number, corner in LETTER_MARKS.items()}
LEFT, RIGHT, TOP = 12, 198, 46
ROWS, ROW_HEIGHT = 10, 22
GUIDES = 3, 14, 19.5  # under a row's top: where tall letters end, the baseline, and where tails end
CODE = 30, 8, 64, 42  # the edges of the QR code, with its white rim
PALE_BAR = 70, 38, 178, 40  # as pale as the letters to trace, to tell how this printer printed those

_CELLS_BY_LENGTH = {1: 8, 4: 5, 7: 4}  # a row's cells, by the most letters that then fit in one
_TRACED = 1  # cells after the model
_SYMBOLS = LETTERS + ARABIC_DIGITS + TATWEEL + " "
_IN_ASCII = bytes(range(ord("0"), ord("0") + len(_SYMBOLS))).decode()  # which halves the code
_RIM_MODULES = 1  # added to the two that OpenCV draws
_CODE_SLACK = 3  # curled paper moves it about this far


@dataclass(frozen=True)
class PracticeCell:
    """`number` counts a row's cells from the right; 0 holds the model. A tatweel in `text` shows a join."""

    text: str
    row: int
    number: int
    left: float
    width: float

    @property
    def top(self) -> float:
        return TOP + self.row * ROW_HEIGHT

    @property
    def is_traced(self) -> bool:
        return 0 < self.number <= _TRACED

    def pixels(self, per_millimetre: float) -> Edges:
        left, top = round(self.left * per_millimetre), round(self.top * per_millimetre)
        return left, top, left + round(self.width * per_millimetre), top + round(ROW_HEIGHT * per_millimetre)


def pages_for(text: str) -> list[list[str]]:
    """The rows of each page. A letter has one for each of its forms, and a word has one."""
    items = without_marks(text).replace("،", " ").replace(",", " ").split()
    if not items:
        raise UsageError('Nothing to practise was given. Name letters or words, as in "ب ت بيت".')
    pages: list[list[str]] = [[]]
    for item in items:
        if set(item) - set(LETTERS + ARABIC_DIGITS) or len(item) > max(_CELLS_BY_LENGTH):
            raise UsageError(
                f"Cannot be practised: {item!r}. "
                f"Give Arabic letters, digits from ٠ to ٩, or words of up to {max(_CELLS_BY_LENGTH)} letters."
            )
        rows = _forms_of(item) if len(item) == 1 else [item]
        if len(pages[-1]) + len(rows) > ROWS:
            pages.append([])
        pages[-1] += rows
    return pages


def cells_of(rows: Sequence[str]) -> list[PracticeCell]:
    cells = []
    for row, text in enumerate(rows):
        count = next(count for most, count in _CELLS_BY_LENGTH.items() if len(text.strip(TATWEEL)) <= most)
        width = (RIGHT - LEFT) / count
        cells += [PracticeCell(text, row, at, RIGHT - (at + 1) * width, width) for at in range(count)]
    return cells


def code_for(rows: Sequence[str]) -> Grey:
    """One pixel for each module."""
    parameters = cv2.QRCodeEncoder.Params()
    parameters.correction_level = cv2.QRCODE_ENCODER_CORRECT_LEVEL_M
    code = cv2.QRCodeEncoder.create(parameters).encode(
        " ".join(rows).translate(str.maketrans(_SYMBOLS, _IN_ASCII))
    )
    return np.pad(code, _RIM_MODULES, constant_values=255)


def rows_on(flat: Grey, per_millimetre: int) -> list[str]:
    """What the code of a flattened sheet says."""
    left, top, right, bottom = (np.add(CODE, np.array([-1, -1, 1, 1]) * _CODE_SLACK)) * per_millimetre
    patch = cv2.normalize(flat[top:bottom, left:right], None, 0, 255, cv2.NORM_MINMAX)
    sharpened = cv2.addWeighted(patch, 3, cv2.GaussianBlur(patch, (0, 0), per_millimetre / 2), -2, 0)
    for picture in (patch, sharpened):
        for detector in (cv2.QRCodeDetectorAruco(), cv2.QRCodeDetector()):
            said = detector.detectAndDecode(picture)[0]
            rows = said.translate(str.maketrans(_IN_ASCII, _SYMBOLS)).split()
            fits = all(0 < len(row.strip(TATWEEL)) <= max(_CELLS_BY_LENGTH) for row in rows)
            if fits and 0 < len(rows) <= ROWS and set(said) <= set(_IN_ASCII):
                return rows
    raise InputError(
        "The square code at the top of the practice sheet cannot be read. "
        "Photograph it closer, in focus and with nothing over it."
    )


def _forms_of(letter: str) -> list[str]:
    before, after = TATWEEL * joins("ب", letter), TATWEEL * joins(letter, "ب")
    return list(dict.fromkeys([letter, letter + after, before + letter + after, before + letter]))
