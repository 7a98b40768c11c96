"""A practice sheet as it is handed back: under each attempt its stars, its hint and its nearest template."""

from itertools import groupby

import cv2
import numpy as np
from PIL import Image, ImageDraw

from ...core.ink.light import darkness
from ...core.practice.marking import MOST_STARS, Advice, Hint, MarkedSheet
from ...core.printables.practice_sheet import TOP
from ...core.printables.registration import SCALE
from ...core.text.typeface import draw_text, text_width
from ..dictation.marked_page import COLOURS

_HINTS: dict[Hint, str] = {
    "good": "أحسنت",
    "unclear": "اكتبه أوضح",
    "mirrored": "كتبته معكوسا",
    "dot_missing": "نقطة ناقصة",
    "dot_extra": "نقطة زائدة",
    "dot_goes_above": "ضع النقط فوق",
    "dot_goes_below": "ضع النقط تحت",
    "other_letter": "يشبه {like}",
    "letter_missing": "ينقصه {letter}",
    "letter_extra": "فيه {letter} زائد",
}
_COLOURS = {MOST_STARS: COLOURS["right"], 2: COLOURS["check"], 1: COLOURS["wrong"]}
# In pixels of the flattened sheet.
_STRIP, _STAR, _HINT_TEXT, _TEMPLATE, _NUMBER_TEXT = 96, 11, 28, 32, 22
_PAPER_REACH = 20 * SCALE  # wider than a corner mark
_EDGE = 4 * SCALE  # where the desk may show
_CORNERS = np.exp(1j * np.pi * (np.arange(10) / 5 - 0.5)) * np.resize([1, 0.42], 10)  # of a star


def marked_sheet(sheet: MarkedSheet) -> Image.Image:
    """The rows are moved apart, so that no mark hides any writing."""
    paper = cv2.cvtColor(255 - darkness(sheet.flat, _PAPER_REACH), cv2.COLOR_GRAY2RGB)
    paper[:, :_EDGE] = paper[:, -_EDGE:] = 255
    parts = [paper[: TOP * SCALE]]
    for _, group in groupby(sheet.advice, lambda cell: cell.row):
        cells, strip = list(group), Image.new("RGB", (paper.shape[1], _STRIP), "white")
        for cell in (cell for cell in cells if sheet.advice[cell].hint != "empty"):
            left, _, right, _ = cell.pixels(SCALE)
            _draw_advice(strip, sheet.advice[cell], (left + right) // 2)
        _, top, _, bottom = cells[0].pixels(SCALE)
        parts += [paper[top:bottom], np.array(strip)]
    page = np.vstack(parts)
    return Image.fromarray(
        np.pad(page, ((0, max(0, len(paper) - len(page))), (0, 0), (0, 0)), constant_values=255)
    )


def _draw_advice(strip: Image.Image, advice: Advice, middle: int) -> None:
    pen, colour = ImageDraw.Draw(strip), _COLOURS[advice.stars]
    for place in range(MOST_STARS):
        corners = _STAR * _CORNERS + complex(middle + (1 - place) * 2.4 * _STAR, _STAR + 2)
        pen.polygon(
            [(each.real, each.imag) for each in corners], colour if place < advice.stars else None, colour
        )
    hint = _HINTS[advice.hint].format(letter=advice.letter, like=advice.like)
    if advice.template is None and advice.letter and advice.letter not in hint.split():
        hint = f"{advice.letter}: {hint}"  # in a word, the child needs to know which letter is meant
    draw_text(pen, hint, (middle, 2 * _STAR + _HINT_TEXT), _HINT_TEXT, colour, "middle")
    if advice.template:
        number = f"{advice.template.correlation:.2f}"
        x = middle - round(_TEMPLATE - text_width(number, _NUMBER_TEXT)) // 2
        shown = Image.fromarray(255 - advice.template.picture).resize(
            (_TEMPLATE,) * 2, Image.Resampling.NEAREST
        )
        strip.paste(shown, (x + 3, _STRIP - _TEMPLATE - 2))
        draw_text(pen, number, (x - 3, _STRIP - _TEMPLATE / 3), _NUMBER_TEXT, (90, 90, 90))
