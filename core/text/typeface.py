"""Draw a short text, with no font or shaping library of the system's: a Pi may have neither.

`naskh.ttf` is Noto Naskh Arabic, cut down to the letters of Arabic and their joined forms.
"""

import re
from functools import lru_cache
from pathlib import Path
from typing import Literal

from PIL import ImageDraw, ImageFont

from .alphabet import is_right_to_left
from .shaping import in_display_order, joined

Colour = int | tuple[int, int, int]

_NASKH = Path(__file__).with_name("naskh.ttf")
_ARABIC_RUN = re.compile("([\u0600-\u06ff\ufb50-\ufeff]+)")
_LATIN_SIZE = 0.8  # of the Arabic size, at which the two look alike
_SHIFTS = {"left": 0.0, "middle": 0.5, "right": 1.0}


def text_width(text: str, size: int) -> float:
    return sum(font.getlength(run) for run, font in _runs(text, size))


def draw_text(
    pen: ImageDraw.ImageDraw,
    text: str,
    place: tuple[float, float],
    size: int,
    colour: Colour = 0,
    anchor: Literal["left", "middle", "right"] = "right",
) -> None:
    """`place` is on the baseline, at the text's `anchor`. `text` is in logical order."""
    x = place[0] - _SHIFTS[anchor] * text_width(text, size)
    for run, font in _runs(text, size):
        pen.text((x, place[1]), run, colour, font, "ls")
        x += font.getlength(run)


def _runs(text: str, size: int) -> list[tuple[str, ImageFont.FreeTypeFont]]:
    """From the left."""
    runs = _ARABIC_RUN.split(in_display_order(joined(text), is_right_to_left(text)))
    return [(run, _font(size, is_arabic=bool(index % 2))) for index, run in enumerate(runs) if run]


@lru_cache(maxsize=16)
def _font(size: int, is_arabic: bool) -> ImageFont.FreeTypeFont:
    if is_arabic:  # The basic layout draws what it is given, and the letters are joined already.
        return ImageFont.truetype(_NASKH, size, layout_engine=ImageFont.Layout.BASIC)
    latin = ImageFont.load_default(max(1, _LATIN_SIZE * size))
    assert isinstance(latin, ImageFont.FreeTypeFont)
    return latin
