"""Make the two example forms, and a photograph of each filled in: make sample

No person wrote on them. The values are typeset in a handwriting face, and put through a simulated camera.
"""

import sys

import cv2
import numpy as np
from PIL import Image, ImageDraw, ImageFont
from warraq.core.forms.form import FormField
from warraq.device.inputs.form_file import EXAMPLES, FILE_NAME, as_toml

from .core.forms.filling import SIZE, tick, write
from .pictures import font, photograph, typeset

CITIES = "تونس", "صفاقس", "سوسة", "القيروان", "بنزرت", "قابس"
# Each row: what is printed, the field, and what the sample has in it.
SIGN_UP = [
    ("الاسم واللقب", {"name": "الاسم", "kind": "text"}, "ليلى بن عمر"),
    ("تاريخ الميلاد", {"name": "الميلاد", "kind": "date"}, "٢٠١١/٣/١٧"),
    ("المدينة", {"name": "المدينة", "kind": "choice", "choices": CITIES}, "صفاقس"),
    ("رقم الهاتف", {"name": "الهاتف", "kind": "number", "length": 8}, "٠٧٤٥١٨٩٦"),
    ("المدرسة", {"name": "المدرسة", "kind": "text"}, None),
    ("أريد استعارة الكتب", {"name": "استعارة", "kind": "tick"}, True),
    ("أريد حضور نادي الخط", {"name": "نادي الخط", "kind": "tick"}, None),
    (
        "ماذا تحب أن تقرأ؟",
        {"name": "القراءة", "kind": "text", "lines": 3},
        "قصص الرحلات وكتب التاريخ\nوكل ما كتب عن البحر",
    ),
]
WORKSHEET = [
    ("اسم التلميذ", {"name": "الاسم", "kind": "text"}, "عمر خالد"),
    ("أول حرف في «شمس»", {"name": "س١", "kind": "letter", "answer": "ش"}, "ش"),
    ("آخر حرف في «كتاب»", {"name": "س٢", "kind": "letter", "answer": "ب"}, "ب"),
    ("الحرف الذي بعد الصاد", {"name": "س٣", "kind": "letter", "answer": "ض"}, "ط"),
    ("سبعة زائد تسعة", {"name": "س٤", "kind": "number", "answer": "16"}, "١٦"),
    ("ستة في ثمانية", {"name": "س٥", "kind": "number", "answer": "48"}, "٤٨"),
    ("مئة ناقص خمسة", {"name": "س٦", "kind": "number", "answer": "95"}, "٩٥"),
    ("جمع كلمة «قلم»", {"name": "س٧", "kind": "text", "answer": "أقلام"}, "أقلام"),
    ("ضد كلمة «كبير»", {"name": "س٨", "kind": "text", "answer": "صغير"}, "سغير"),
    ("الألف أول الحروف", {"name": "س٩", "kind": "tick", "answer": True}, True),
]
FORMS = {
    "sign-up": ("استمارة اشتراك في المكتبة", "اكتب بخط واضح. المدن: " + "، ".join(CITIES), SIGN_UP),
    "worksheet": (
        "ورقة عمل: الحروف والأعداد",
        "اكتب الجواب في مكانه، وضع علامة في المربع إن كانت الجملة صحيحة",
        WORKSHEET,
    ),
}
RIGHT, FIELDS_RIGHT, ROW = 1540, 1040, 165


def drawn(title, advice, rows):
    page = Image.new("L", SIZE, 255)
    pen, fields, top = ImageDraw.Draw(page), [], 430
    pen.text((SIZE[0] / 2, 220), title, 0, font(84), "ms", direction="rtl")
    pen.text((SIZE[0] / 2, 320), advice, 0, font(38), "ms", direction="rtl")
    pen.line((140, 365, RIGHT, 365), 0, 4)
    pen.line((140, 2190, RIGHT, 2190), 0, 2)
    pen.text((RIGHT, 2250), "ورّاق: صوّر الورقة كاملة", 0, font(36), "rs", direction="rtl")
    pen.text((140, 2250), "Warraq: photograph the whole sheet", 0, font(34), "ls")
    for printed, given, _ in rows:
        field, lines = {key: value for key, value in given.items() if key != "lines"}, given.get("lines", 1)
        width, height = {"tick": (70, 70), "letter": (150, 125)}.get(field["kind"], (900, 120 * lines))
        left = FIELDS_RIGHT - width
        pen.text((RIGHT, top + 70), printed, 0, font(50), "rs", direction="rtl")
        if width < 200:
            pen.rectangle((left, top, FIELDS_RIGHT, top + height), outline=0, width=3)
        for y in range(top + 95, top + height, 120) if width > 200 else ():
            for x in range(left, FIELDS_RIGHT, 12):
                pen.rectangle((x, y, x + 2, y + 2), 0)
        fields.append(FormField(box=(left, top, width, height), **field))
        top += ROW + 120 * (lines - 1)
    return page, fields


def main(typeface):
    face, noise = ImageFont.truetype(typeface, 58), np.random.default_rng(3)
    for seed, (name, (title, advice, rows)) in enumerate(FORMS.items()):
        (folder := EXAMPLES / name).mkdir(parents=True, exist_ok=True)
        page, fields = drawn(title, advice, rows)
        page.convert("1", dither=Image.Dither.NONE).save(
            folder / "blank.png", optimize=True, dpi=(203.2, 203.2)
        )
        (folder / FILE_NAME).write_text(as_toml("blank.png", fields), "utf-8")
        sheet = np.array(page)
        for field, (*_, value) in zip(fields, rows, strict=True):
            if value is True:
                write(sheet, field.box, tick(noise), 70)
            for row, line in enumerate(value.split("\n") if isinstance(value, str) else ()):
                x, y, width, height = field.box
                has_signs = "/" in line  # which this file of the face lacks
                write(
                    sheet,
                    (x, y + 120 * row, width, min(height, 125)),
                    typeset([line], face=font(70) if has_signs else face),
                )
        picture, _ = photograph(sheet, seed=seed + 4, size=(1500, 2000))
        cv2.imwrite(str(folder / "sample.jpg"), picture, [cv2.IMWRITE_JPEG_QUALITY, 62])


if __name__ == "__main__":
    main(sys.argv[1])
