"""Remove notebook rules and the lines of a table from a band, and keep the writing that crosses them.

A rule is long and straight. So is a stretched letter, but that lies on the baseline and ends in the band.
"""

import cv2
import numpy as np

from ..runtime.arrays import Bools, Ink
from .line_band import HEIGHT
from .threshold import INKED

_CELL_PX = 8  # a rule is traced in cells of this length, which evens out its noise
_SHORTEST_CELLS = round(1.4 * HEIGHT / _CELL_PX) | 1  # no upright stroke is as long
_FAINTEST_RULE = 24  # of 255; a paler one does not disturb the readers
_SWELLING = 1.25  # a rule is at most this much darker than at its palest
_DARK_RULE = 150  # from here up, a rule cannot be told from the pen
_CROSSING = np.ones((9, 3), np.uint8)  # around writing, where a dark rule may hide a part of a stroke


def without_rules(ink: Ink, off_the_line: Bools | None = None) -> tuple[Ink, Ink]:
    """`ink` without its rules but where they may hide writing, and `ink` with no rule at all.

    `off_the_line` marks where no stretched letter can be.
    """
    turned = cv2.transpose(ink)
    level = _level_rules(_in_cells(turned), ink.shape, off_the_line)
    upright = _level_rules(_in_cells(ink), turned.shape, None)
    if level is None and upright is None:
        return ink, ink
    rules = np.zeros_like(ink) if level is None else level
    if upright is not None:  # where two rules cross, their darkness adds up
        rules = cv2.add(rules, cv2.transpose(upright))
    # Ink multiplies the light, so a pale rule can be divided out of the stroke that covers it.
    bare = cv2.divide(cv2.subtract(ink, rules), cv2.max(255 - rules, 255 - _DARK_RULE), scale=255)
    written = cv2.morphologyEx((bare > INKED).view(np.uint8), cv2.MORPH_OPEN, np.ones((2, 2), np.uint8))
    hidden = cv2.dilate(written, _CROSSING) & (rules > _DARK_RULE).view(np.uint8)
    return cv2.max(bare, ink * hidden), bare


def _in_cells(turned: Ink) -> Ink:
    """The mean of each cell along the rows of a picture. It comes turned, since NumPy adds rows fastest."""
    count = len(turned) // _CELL_PX
    sums = turned[: count * _CELL_PX].reshape(count, _CELL_PX, turned.shape[1]).sum(axis=1, dtype=np.uint16)
    return np.ascontiguousarray(((sums + _CELL_PX // 2) // _CELL_PX).astype(np.uint8).T)


def _level_rules(cells: Ink, shape: tuple[int, ...], off_the_line: Bools | None) -> Ink | None:
    """How dark each pixel would be from the nearly level rules alone, or None if there are none."""
    count = cells.shape[1]
    if count < _SHORTEST_CELLS:
        return None
    # A row of slack to each side lets a rule slope by some two degrees against the line.
    slack, along = np.ones((3, 1), np.uint8), np.ones((1, _SHORTEST_CELLS), np.uint8)
    long = cv2.erode(cv2.dilate(cells, slack), along, borderType=cv2.BORDER_CONSTANT, borderValue=0)
    long = cv2.dilate(long, along)
    if long.max() <= _FAINTEST_RULE:
        return None
    chain_count, chains = cv2.connectedComponents((long > _FAINTEST_RULE).view(np.uint8))
    runs_out = np.zeros(chain_count, bool)
    runs_out[chains[:, [0, -1]]] = True
    runs_out[0] = False
    is_rule = runs_out[chains]
    if off_the_line is not None:
        is_rule |= off_the_line[:, : count * _CELL_PX : _CELL_PX] & (chains > 0)
    if not is_rule.any():
        return None
    rules = cv2.convertScaleAbs(long * is_rule, alpha=_SWELLING)
    return cv2.resize(rules, shape[::-1], interpolation=cv2.INTER_LINEAR)
