"""Set the sheet's words and key letters, which ship as pictures.

After changing them, run `python -m warraq.core.printables.lettering`. That needs the Noto fonts and
FriBiDi (Debian: fonts-noto-core, libfribidi0); printing a sheet needs neither.
"""

from PIL import Image, ImageDraw, ImageFont

from . import copying_sheet
from .drawing import COPYING_LETTERING, LETTERING, PER_MILLIMETRE, SIZE
from .letter_sheet import BOX_HEIGHT, KEYS

_ARABIC, _ARABIC_BOLD = "NotoNaskhArabic-Regular.ttf", "NotoNaskhArabic-Bold.ttf"
_LATIN, _LATIN_BOLD = "NotoSans-Regular.ttf", "NotoSans-Bold.ttf"
_LEFT, _RIGHT = 32, 178
_ENGLISH_LINES = (
    "Write each letter three times, once in each box,",
    "with a dark pen. Keep clear of the lines.",
    "Made a mistake? Black out the whole box.",
)
_ARABIC_LINES = (
    "اكتب كل حرف ثلاث مرات، مرة في كل خانة،",
    "بقلم غامق، ولا تلمس الخطوط.",
    "إذا أخطأت فظلّل الخانة كلها.",
)
_ENGLISH_COPYING = (
    "Copy each line under itself, in your usual hand,",
    "with a dark pen. Keep each to one row.",
)
_ARABIC_COPYING = ("انسخ كل سطر تحته بخطك المعتاد،", "بقلم غامق، وفي سطر واحد.")


def set_lettering() -> Image.Image:
    page = _SheetPage(_ENGLISH_LINES, _ARABIC_LINES)
    for key in KEYS:
        page.put(key.letter, _ARABIC, 8, key.left + key.width / 2, key.top + 0.64 * BOX_HEIGHT, "ms")
    return page.finished()


def set_copying_page() -> Image.Image:
    page = _SheetPage(_ENGLISH_COPYING, _ARABIC_COPYING)
    for top, text in zip(copying_sheet.TOPS, copying_sheet.TEXT, strict=True):
        page.put(text, _ARABIC, 4.6, copying_sheet.RIGHT - 2, top + 0.7 * copying_sheet.MODEL_HEIGHT, "rs")
        page.rule(copying_sheet.LEFT, copying_sheet.RIGHT, top + copying_sheet.PITCH - 3)
    return page.finished()


class _SheetPage:
    """A page with the heading and foot that both have."""

    def __init__(self, english_lines: tuple[str, ...], arabic_lines: tuple[str, ...]) -> None:
        self._picture = Image.new("L", SIZE, 255)
        self._pen = ImageDraw.Draw(self._picture)
        self.put("Teach Warraq your hand", _LATIN_BOLD, 5.2, _LEFT, 17, "ls")
        self.put("علّم ورّاق خطّك", _ARABIC_BOLD, 7, _RIGHT, 17, "rs")
        for row, (english, arabic) in enumerate(zip(english_lines, arabic_lines, strict=True)):
            self.put(english, _LATIN, 3.1, _LEFT, 23.6 + 5 * row, "ls")
            self.put(arabic, _ARABIC, 3.9, _RIGHT, 23.6 + 5 * row, "rs")
        self.put("Name", _LATIN, 3.4, _LEFT, 277, "ls")
        self.put("الاسم", _ARABIC, 4.2, _RIGHT, 277, "rs")
        self.rule(_LEFT + 12, _RIGHT - 12, 277.5)
        self.put("Photograph the sheet flat, with all four marks.", _LATIN, 3.1, _LEFT, 284.5, "ls")
        self.put("صوّر الورقة مستوية، وأظهر علاماتها الأربع.", _ARABIC, 3.9, _RIGHT, 284.5, "rs")

    def put(self, text: str, face: str, height: float, x: float, y: float, anchor: str) -> None:
        font = ImageFont.truetype(face, round(height * PER_MILLIMETRE), layout_engine=ImageFont.Layout.RAQM)
        direction = "ltr" if text.isascii() else "rtl"  # raises where Arabic cannot be shaped
        self._pen.text((x * PER_MILLIMETRE, y * PER_MILLIMETRE), text, 0, font, anchor, direction=direction)

    def rule(self, left: float, right: float, y: float) -> None:
        self._pen.line([edge * PER_MILLIMETRE for edge in (left, y, right, y)], 0, 2)

    def finished(self) -> Image.Image:
        return self._picture.convert("1", dither=Image.Dither.NONE)


if __name__ == "__main__":
    set_lettering().save(LETTERING, optimize=True)
    set_copying_page().save(COPYING_LETTERING, optimize=True)
