"""Draw a blank form, fill it in with given ink, and photograph it."""

import cv2
import numpy as np
from PIL import Image, ImageDraw
from warraq.core.forms.form import Form, FormField

from tests.core.printables.photographs import photograph
from tests.pictures import font

SIZE = 1680, 2376  # A4, at 8 pixels to the millimetre
LABELS = [
    "الاسم الكامل",
    "رقم الهوية",
    "تاريخ الميلاد",
    "مكان الإقامة",
    "الحرف الأول",
    "ملاحظات",
    "المهنة",
    "الهاتف",
]
RULES = "dotted", "solid", "box"


def blank_form(rows, title="استمارة تسجيل في المكتبة العامة", labels=LABELS, rule=None):
    """`rows` are the arguments of each FormField but its box, with `lines` for a taller one."""
    page = Image.new("L", SIZE, 255)
    pen, fields, top = ImageDraw.Draw(page), [], 330
    pen.text((SIZE[0] / 2, 190), title, 0, font(70), "ms", direction="rtl")
    pen.text((SIZE[0] / 2, 2280), f"{title}: يرجى الكتابة بخط واضح", 0, font(34), "ms", direction="rtl")
    for number, row in enumerate(map(dict, rows)):
        lines, style = row.pop("lines", 1), rule or RULES[number % 3]
        width, height = {"tick": (56, 56), "letter": (130, 110)}.get(row["kind"], (1230, 104 * lines))
        left = 1340 - width
        pen.text((1590, top + 60), labels[number % len(labels)] + ":", 0, font(42), "rs", direction="rtl")
        if style == "box" or width < 200:
            pen.rectangle((left, top, 1340, top + height), outline=0, width=2)
        for y in range(top + 74, top + height, 104) if style != "box" and width > 200 else ():
            for x in range(left, 1340, 10 if style == "dotted" else 2):
                pen.rectangle((x, y, x + 2, y + 1 + (style == "dotted")), 0)
        fields.append(FormField(row.pop("name", f"field {number}"), box=(left, top, width, height), **row))
        top += height + 34
    return Form(np.array(page), SIZE, tuple(fields))


def write(sheet, box, grey, height=None, shift=(0, 0), pen=0.8):
    """Set dark-on-white `grey` at the right of `box`, or in the middle of a small one."""
    ink = 255 - grey
    x, y, across, down = cv2.boundingRect((ink > 60).view(np.uint8))
    ink = ink[y : y + down, x : x + across]
    scale = min((height or down) / down, (box[2] + 40) / across)
    ink = cv2.resize(
        ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_CUBIC
    )
    left = box[0] + (box[2] - ink.shape[1] - 25 if box[2] > 200 else (box[2] - ink.shape[1]) // 2) + shift[0]
    top = box[1] + (box[3] - len(ink)) // 2 + shift[1]
    paper = sheet[top : top + len(ink), left : left + ink.shape[1]]
    paper[:] = paper * (1 - pen * (ink / 255))


def tick(noise):
    """A tick, a cross, a stroke or a shaded box."""
    picture = np.full((100, 100), 255, np.uint8)
    shapes = [
        [[(15, 50), (40, 85), (90, 10)]],
        [[(15, 15), (85, 85)], [(85, 15), (15, 85)]],
        [[(20, 85), (80, 15)]],
    ]
    shapes.append([[(15 + 70 * (step % 2), 15 + 6 * step) for step in range(12)]])
    paths = [np.int32(path + noise.normal(0, 4, np.shape(path))) for path in shapes[noise.integers(4)]]
    return cv2.polylines(picture, paths, False, 0, 7, cv2.LINE_AA)


def photographed(sheet, seed, side=3000):
    noise = np.random.default_rng(seed)
    return photograph(sheet, angle=noise.uniform(0, 360), curl=2.0, blur=1.0, side=side, seed=seed)
