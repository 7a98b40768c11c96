"""Lift the writing out of each box of a photographed sheet."""

import cv2
import numpy as np

from ..errors import InputError
from ..ink.light import darkness
from ..learn.judging import INKED, Verdict, judge
from ..learn.letter_samples import LetterSample
from ..runtime.arrays import Floats, Grey, Ink, Ints, Mask
from .letter_sheet import BOXES, Edges
from .registration import SCALE, place_boxes

_STROKE_REACH = 3 * SCALE  # 3 mm, wider than any pen
_BOX_REACH = 22 * SCALE  # wider than a box, so that one blacked out is not taken for a shadow
_BLACK = 140  # darkness from which on a wide patch is ink and not shadow
_WIDEST_RULE = 1.1 * SCALE  # as photographed; any wider, and the dots of a letter have melted away
_FAINTEST_RULE = 0.3  # of the sheet's usual rule
_FAINTEST_PEN = 16  # grey levels
_SPECK = 5  # pixels
_MOST_OUTSIDE = 0.08  # of a letter's ink
_MOST_STRAY = 0.35  # of the ink in a box, or of a small letter's if there is little else
_SMALL_LETTER = 4 * SCALE**2  # 4 square millimetres of ink
_PAPER_AND_GRAIN, _NOISE_MARGIN = (40, 70), 6  # percentiles of a box; a pen is this many such steps darker


def read_boxes(flat: Grey) -> list[LetterSample]:
    """A sample for every box of the flattened sheet, in the sheet's order."""
    thin, wide = darkness(flat, _STROKE_REACH), darkness(flat, _BOX_REACH)
    boxes = place_boxes(thin)
    rules = np.array([_across_rules(wide, box) for box in boxes])
    usual = np.median(rules, axis=(0, 1))
    rule_width = int(np.count_nonzero(usual - usual.min() >= np.ptp(usual) / 2))
    if rule_width > _WIDEST_RULE:
        raise InputError("The teaching sheet is too blurred to learn from. Hold still, and focus on it.")
    framed = np.ptp(rules, axis=2).min(axis=1) > _FAINTEST_RULE * np.ptp(usual)
    margin = rule_width // 2 + 3
    insides = [
        np.s_[top + margin : bottom - margin, left + margin : right - margin]
        for left, top, right, bottom in boxes
    ]
    ink = _as_ink(np.where(wide > _BLACK, wide, thin), insides)
    strokes = _strokes(ink, boxes, margin)
    sizes = np.bincount(strokes.ravel())
    samples = []
    for cell, inside, is_framed in zip(BOXES, insides, framed, strict=True):
        own, runs_over = _own_writing(strokes[inside], sizes)
        letter = ink[inside] * cv2.dilate(own, np.ones((SCALE + 1,) * 2, np.uint8))  # with its faint parts
        verdict: Verdict = judge(letter, cell.letter)
        if verdict in ("good", "empty") and (runs_over or not is_framed):
            verdict = "overflowing" if is_framed else "hidden"
        samples.append(LetterSample(cell.letter, verdict, letter, cell.number))
    return samples


def _across_rules(dark: Ink, box: Edges) -> Floats:
    """(4, n): the darkness across each side of `box`. Glare or a thumb leaves it flat."""
    left, top, right, bottom = box
    reach = 3 * SCALE // 2
    level = [np.median(dark[y - reach : y + reach + 1, left:right], axis=1) for y in (top, bottom)]
    upright = [np.median(dark[top:bottom, x - reach : x + reach + 1], axis=0) for x in (left, right)]
    return np.array(level + upright)


def _as_ink(dark: Ink, insides: list[tuple[slice, slice]]) -> Ink:
    """Stretch `dark` by what is in the boxes alone: beside black print, pencil would pass for paper."""
    paper, grain = np.median([np.percentile(dark[inside], _PAPER_AND_GRAIN) for inside in insides], axis=0)
    faintest = max(_FAINTEST_PEN, _NOISE_MARGIN * (grain - paper))
    peaks = np.array([dark[inside].max() for inside in insides]) - paper
    pen = float(np.median(peaks[peaks > faintest])) if (peaks > faintest).any() else 255
    gain = min(255 / pen, INKED / faintest)
    return cv2.addWeighted(dark, gain, dark, 0, -gain * paper)


def _strokes(ink: Ink, boxes: list[Edges], margin: int) -> Ints:
    """Number the strokes, with the rules taken out. A stroke that crosses a rule keeps one number."""
    rules = np.zeros_like(ink)
    for left, top, right, bottom in boxes:
        cv2.rectangle(rules, (left, top), (right, bottom), 1)
    rules = cv2.dilate(rules, np.ones((2 * margin + 1,) * 2, np.uint8))
    written = (ink > INKED).view(np.uint8) & (1 - rules)
    bridges = cv2.dilate(written, np.ones((2 * margin + 3,) * 2, np.uint8)) & rules
    _, numbers = cv2.connectedComponents(written | bridges)
    return numbers * written


def _own_writing(strokes: Ints, sizes: Ints) -> tuple[Mask, bool]:
    """The strokes that lie mostly in this box, and whether too much runs out of it or into it."""
    here = np.bincount(strokes.ravel(), minlength=len(sizes))
    here[0] = 0
    own = (2 * here > sizes) & (here >= _SPECK)
    kept = here[own].sum()
    runs_out = sizes[own].sum() - kept > _MOST_OUTSIDE * kept
    runs_in = here.sum() - kept > _MOST_STRAY * max(kept, _SMALL_LETTER)
    return own[strokes].view(np.uint8), bool(runs_out or runs_in)
