"""A page cut into screenfuls, each drawn under a bar that shows the state."""

from dataclasses import dataclass
from functools import lru_cache

from PIL import Image, ImageDraw, ImageFont

from ...core.errors import OutputError
from ...core.text.alphabet import is_right_to_left, without_marks
from ...core.text.shaping import in_display_order, joined
from ..settings import DisplaySettings

_LEADING = 1.3  # font sizes from row to row; Arabic reaches far above and below its baseline
_BASELINE = 0.74  # of a row, from its top


@dataclass(frozen=True)
class Row:
    text: str  # as it is drawn, from the left
    is_arabic: bool
    line: int  # the index of the page's line that it is part of, or -1 for a warning


class Screenfuls:
    """For a screen of `size` pixels. Marks are left out, which would be specks at this size."""

    def __init__(self, size: tuple[int, int], settings: DisplaySettings) -> None:
        self._size, self._font = size, _font(settings.font, settings.font_size)
        self._pitch = round(_LEADING * settings.font_size)
        self._rows_each = max(1, size[1] // self._pitch - 1)

    def cut(self, warnings: list[str], lines: list[str]) -> list[list[Row]]:
        numbered = [*((-1, warning) for warning in warnings), *enumerate(lines)]
        rows = [row for index, line in numbered for row in self._rows_of(line, index)]
        return [rows[first : first + self._rows_each] for first in range(0, len(rows), self._rows_each)]

    def draw(self, state: str, place: str, rows: list[Row]) -> Image.Image:
        """`state` stands at the right of the bar, and `place` at its left if there is room.

        A long state goes on below the bar only while there is no text to show.
        """
        picture, width = Image.new("1", self._size), self._size[0]
        pen, states = ImageDraw.Draw(picture), self._rows_of(state, -1)
        pen.rectangle((0, 0, width, self._pitch - 1), fill=1)
        for row in states[:1]:
            self._write(pen, row, 0, ink=0)
            if self._width(f"{row.text} {place}") <= width:
                self._write(pen, Row(place, False, -1), 0, ink=0)
        for level, row in enumerate(rows or states[1:], start=1):
            self._write(pen, row, level, ink=1)
        return picture

    def _write(self, pen: ImageDraw.ImageDraw, row: Row, level: int, ink: int) -> None:
        x, anchor = (self._size[0] - 1, "rs") if row.is_arabic else (1, "ls")
        pen.text((x, round((level + _BASELINE) * self._pitch)), row.text, ink, self._font, anchor)

    def _rows_of(self, line: str, index: int) -> list[Row]:
        """Wrapped before it is turned, so that a line's start is on its first row."""
        rows, room, is_arabic = [""], self._size[0] - 2, is_right_to_left(line)
        for word in joined(without_marks(line)).split():
            if rows[-1] and self._width(f"{rows[-1]} {word}") <= room:
                rows[-1] += f" {word}"
                continue
            rows += [""] * bool(rows[-1])
            for symbol in word:  # a word wider than the screen is broken
                rows += [""] * bool(rows[-1] and self._width(rows[-1] + symbol) > room)
                rows[-1] += symbol
        return [Row(in_display_order(row, is_arabic), is_arabic, index) for row in rows if row]

    def _width(self, text: str) -> float:
        return self._font.getlength(text, mode="1")


@lru_cache(1)
def _font(name: str, size: int) -> ImageFont.FreeTypeFont:
    try:  # the basic layout draws what it is given, whether or not Pillow could shape Arabic here
        return ImageFont.truetype(name, size, layout_engine=ImageFont.Layout.BASIC)
    except OSError as error:
        raise OutputError(
            f"The screen's font cannot be opened: {name}. Install fonts-dejavu-core, or set display.font."
        ) from error
