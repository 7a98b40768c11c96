"""Set the sheet's words and key letters, which ship as a picture.

After changing them, run `python -m warraq.core.hands.lettering`. That needs the Noto fonts and
FriBiDi (Debian: fonts-noto-core, libfribidi0); printing a sheet needs neither.
"""

from PIL import Image, ImageDraw, ImageFont

from .drawing import LETTERING, PER_MILLIMETRE, SIZE
from .layout import BOX_HEIGHT, KEYS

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


def set_lettering() -> Image.Image:
    page = Image.new("L", SIZE, 255)
    pen = ImageDraw.Draw(page)

    def put(text: str, face: str, height: float, x: float, y: float, anchor: str) -> None:
        font = ImageFont.truetype(face, round(height * PER_MILLIMETRE), layout_engine=ImageFont.Layout.RAQM)
        direction = "ltr" if text.isascii() else "rtl"  # raises where Arabic cannot be shaped
        pen.text((x * PER_MILLIMETRE, y * PER_MILLIMETRE), text, 0, font, anchor, direction=direction)

    put("Teach Warraq your hand", _LATIN_BOLD, 5.2, _LEFT, 17, "ls")
    put("علّم ورّاق خطّك", _ARABIC_BOLD, 7, _RIGHT, 17, "rs")
    for row, (english, arabic) in enumerate(zip(_ENGLISH_LINES, _ARABIC_LINES, strict=True)):
        put(english, _LATIN, 3.1, _LEFT, 23.6 + 5 * row, "ls")
        put(arabic, _ARABIC, 3.9, _RIGHT, 23.6 + 5 * row, "rs")
    for key in KEYS:
        put(key.letter, _ARABIC, 8, key.left + key.width / 2, key.top + 0.64 * BOX_HEIGHT, "ms")
    put("Name", _LATIN, 3.4, _LEFT, 277, "ls")
    put("الاسم", _ARABIC, 4.2, _RIGHT, 277, "rs")
    pen.line([edge * PER_MILLIMETRE for edge in (_LEFT + 12, 277.5, _RIGHT - 12, 277.5)], 0, 2)
    put("Photograph the sheet flat, with all four marks.", _LATIN, 3.1, _LEFT, 284.5, "ls")
    put("صوّر الورقة مستوية، وأظهر علاماتها الأربع.", _ARABIC, 3.9, _RIGHT, 284.5, "rs")
    return page.convert("1", dither=Image.Dither.NONE)


if __name__ == "__main__":
    set_lettering().save(LETTERING, optimize=True)
