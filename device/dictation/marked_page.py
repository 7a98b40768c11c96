"""A pupil's page as it is handed back: each mistake framed, with the right spelling over it.

Each verdict has its own shape as well as its colour, since many schools print in black and white.
"""

from collections.abc import Sequence
from itertools import groupby

import cv2
import numpy as np
from PIL import Image, ImageDraw

from ...core.dictation.pupils import MarkedWord, tally
from ...core.page import Box
from ...core.runtime.arrays import Grey
from ...core.sheet.view import View
from ...core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ...core.text.typeface import draw_text, text_width
from .arabic import ARABIC
from .pupil import Pupil

COLOURS = {"right": (20, 130, 60), "wrong": (205, 25, 35), "missing": (25, 80, 200), "check": (190, 110, 0)}
_WHITE = 255, 255, 255
_IN_ARABIC = str.maketrans(EUROPEAN_DIGITS, ARABIC_DIGITS)
_NOT_MARKED = "لم تُصحَّح: النص المكتوب غير نص الإملاء"

# Lengths are in pixels of the marked page.
_LONGER_SIDE = 2340  # A4 at 200 dots an inch
_NARROWEST = 1400  # the line of marks needs this much
_BAND, _BAND_TEXT = 150, 46  # the strip above the page, and its lettering
_SPELLING_TEXT = 44
_PEN, _ROOM = 4, 6  # a frame's width, and its distance from the ink
_DASH = 14
_MOST_MISSING_SHOWN = 5  # words in a row
_GLANCE, _WIDER_THAN_INK = (
    8,
    7,
)  # the paper's grey is taken from a copy this much smaller, over this many pixels


def marked_page(pupil: Pupil, index: int, picture: Grey) -> Image.Image:
    """The pupil's page of that index. `picture` is the one that it was read from, at any scale."""
    page = pupil.pages[index].page
    scale = _LONGER_SIDE / max(page.upright_size)
    flat = _whitened(View.of_page(picture, page).scaled(scale).look(picture, smooth=True))
    left = max(0, _NARROWEST - flat.shape[1])
    sheet = Image.fromarray(np.pad(flat, ((_BAND, _BAND // 2), (left, 0)), constant_values=255)).convert(
        "RGB"
    )
    pen = ImageDraw.Draw(sheet)

    def edges(box: Box) -> Box:
        x, y, width, height = (round(scale * each) for each in box)
        return left + x - _ROOM, _BAND + y - _ROOM, left + x + width + _ROOM, _BAND + y + height + _ROOM

    placed = [
        (word, edges(word.upright_box)) for word in pupil.words if word.upright_box and word.page == index
    ]
    for word, frame in placed:
        _draw_frame(pen, word, frame)
    for word, (start, top, end, _) in placed:
        if word.verdict != "right":
            text = word.word + " ؟" * (word.verdict == "check")
            _draw_label(pen, text, (start + end) / 2, top, word.verdict, sheet.width)
    for missing, beside, is_after in _missing_runs(pupil.words):
        if beside.page == index and beside.upright_box:
            start, _, end, bottom = edges(beside.upright_box)
            _draw_missing(pen, missing, start if is_after else end, bottom, sheet.width)
    _draw_marks(pen, pupil, index, sheet.width)
    return sheet


def _whitened(grey: Grey) -> Grey:
    """Shadows would cost toner, and hide the colours."""
    small = cv2.resize(
        grey, (grey.shape[1] // _GLANCE + 1, len(grey) // _GLANCE + 1), interpolation=cv2.INTER_AREA
    )
    paper = cv2.blur(
        cv2.morphologyEx(small, cv2.MORPH_CLOSE, np.ones((_WIDER_THAN_INK,) * 2, np.uint8)), (3, 3)
    )
    return cv2.divide(grey, cv2.resize(paper, grey.shape[::-1]), scale=270)


def _missing_runs(words: Sequence[MarkedWord]) -> list[tuple[list[str], MarkedWord, bool]]:
    """Each run of missing words, a written word beside it, and whether the run comes after that one."""
    runs = []
    for is_missing, group in groupby(range(len(words)), lambda at: words[at].verdict == "missing"):
        run = list(group)
        if is_missing and len(run) < len(words):
            runs.append(
                ([words[at].word for at in run], words[run[0] - 1 if run[0] else run[-1] + 1], run[0] > 0)
            )
    return runs


def _draw_frame(pen: ImageDraw.ImageDraw, word: MarkedWord, frame: Box) -> None:
    (start, _, end, bottom), colour = frame, COLOURS[word.verdict]
    if word.verdict == "wrong":
        pen.rounded_rectangle(frame, 2 * _ROOM, outline=colour, width=_PEN)
    elif word.verdict == "check":
        for x in range(start, end, 2 * _DASH):
            pen.line((x, bottom, min(x + _DASH, end), bottom), colour, 2 * _PEN)
    else:
        x = (start + end) // 2
        pen.line([(x - 9, bottom), (x - 3, bottom + 7), (x + 10, bottom - 8)], colour, _PEN - 1)


def _draw_missing(pen: ImageDraw.ImageDraw, words: Sequence[str], x: int, bottom: int, width: int) -> None:
    pen.line([(x - 14, bottom), (x, bottom - 36), (x + 14, bottom)], COLOURS["missing"], _PEN + 1)
    text = " ".join(words[:_MOST_MISSING_SHOWN]) + " ..." * (len(words) > _MOST_MISSING_SHOWN)
    _draw_label(pen, text, x, bottom + _SPELLING_TEXT + 2 * _ROOM, "missing", width)


def _draw_label(
    pen: ImageDraw.ImageDraw, text: str, x: float, bottom: float, verdict: str, width: int
) -> None:
    half = text_width(text, _SPELLING_TEXT) / 2 + _ROOM
    x = max(min(x, width - half), half)
    place = x, bottom - 0.35 * _SPELLING_TEXT
    # A white rim parts it from the ink of the line above, and hides less than a white box would.
    for across, down in ((-3, -3), (3, -3), (-3, 3), (3, 3), (0, 4), (0, -4), (4, 0), (-4, 0)):
        draw_text(pen, text, (place[0] + across, place[1] + down), _SPELLING_TEXT, _WHITE, "middle")
    draw_text(pen, text, place, _SPELLING_TEXT, COLOURS[verdict], "middle")


def _draw_marks(pen: ImageDraw.ImageDraw, pupil: Pupil, index: int, width: int) -> None:
    marks, x, y = tally(pupil.words), width - _BAND / 2, 0.65 * _BAND
    parts = [(f"{ARABIC['right']}: {marks['right']} من {marks['out_of']}", "right")]
    parts += [
        (f"{ARABIC[each]}: {marks[each]}", each) for each in ("wrong", "missing", "check") if marks[each]
    ]
    for text, verdict in parts if pupil.is_marked else [(_NOT_MARKED, "check")]:
        draw_text(pen, text.translate(_IN_ARABIC), (x, y), _BAND_TEXT, COLOURS[verdict])
        x -= text_width(text, _BAND_TEXT) + _BAND_TEXT
    if len(pupil.pages) > 1:
        number = f"صفحة {index + 1} من {len(pupil.pages)}".translate(_IN_ARABIC)
        draw_text(pen, number, (_BAND / 2, y), _BAND_TEXT, (0, 0, 0), "left")
