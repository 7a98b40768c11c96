"""Lift each attempt off a photographed practice sheet."""

import cv2
import numpy as np

from ..ink.light import darkness
from ..printables import practice_sheet
from ..printables.practice_sheet import PracticeCell
from ..printables.registration import SCALE
from ..runtime.arrays import Grey, Ink

_PAPER_REACH = 6 * SCALE  # wider than the pale bar, and than any pen
_OVER_PRINT = 1.45  # ink is this many times as dark as the pale print, which leaves room for noise
_FAINTEST_PEN = 28  # of 255, on bare paper: a pencil's dots are often no darker
_GUIDE = np.ones((1, 4 * SCALE), np.uint8)  # a piece of a guide line, short enough to follow a curled one
_SLACK = 3 * SCALE  # curled paper moves the print about this far
_SPECK = 6  # pixels, or a tenth of a square millimetre
_OVERHANG = 4 * SCALE  # how far a stroke may run out of its cell


def attempts_on(flat: Grey) -> dict[PracticeCell, Ink]:
    """The ink of every cell but the models. A stroke belongs to the cell that holds its middle."""
    cells = practice_sheet.cells_of(practice_sheet.rows_on(flat, SCALE))
    dark = darkness(flat, _PAPER_REACH)
    smooth, of_print = cv2.blur(dark, (2, 2)), round(_darkness_of_print(dark))
    is_ink = smooth > np.maximum(_OVER_PRINT * _pale_print(dark, of_print, cells), _FAINTEST_PEN)
    _, strokes, measures, middles = cv2.connectedComponentsWithStats(is_ink.view(np.uint8))
    attempts = {}
    for cell in (cell for cell in cells if cell.number):
        left, top, right, bottom = cell.pixels(SCALE)
        is_own = ((middles >= (left, top)) & (middles < (right, bottom))).all(axis=1)
        is_own &= measures[:, cv2.CC_STAT_AREA] >= _SPECK
        is_own[0] = False
        around = np.s_[top - _OVERHANG : bottom + _OVERHANG, left - _OVERHANG : right + _OVERHANG]
        own = cv2.dilate(is_own[strokes[around]].view(np.uint8), np.ones((2, 2), np.uint8))
        # Faint ink counts beside firm ink. By itself, it is a scrap of a guide line.
        is_written = (smooth[around] * own).max() > _OVER_PRINT * max(of_print, _FAINTEST_PEN)
        attempts[cell] = cv2.normalize(dark[around] * own * is_written, None, 255, 0, cv2.NORM_INF)
    return attempts


def _pale_print(dark: Ink, darkest: int, cells: list[PracticeCell]) -> Ink:
    """How dark the sheet itself may be at each place: along the guide lines, and in the cells to trace."""
    reach = np.ones((3, 3), np.uint8)
    guides = cv2.morphologyEx(cv2.dilate(dark, reach[:, :1]), cv2.MORPH_OPEN, _GUIDE)
    printed = np.minimum(cv2.dilate(guides, reach), darkest)
    for left, top, right, bottom in (cell.pixels(SCALE) for cell in cells if cell.is_traced):
        printed[top - _SLACK : bottom + _SLACK, left - _SLACK : right + _SLACK] = darkest
    return printed


def _darkness_of_print(dark: Ink) -> float:
    """The median passes over a name that is written across the bar."""
    left, top, right, bottom = (edge * SCALE for edge in practice_sheet.PALE_BAR)
    bar = cv2.blur(dark[top - _SLACK : bottom + _SLACK, left:right], (1, SCALE))
    return float(np.median(bar.max(axis=0)))
