"""Pupils' pages, typeset on ruled paper."""

import cv2

from tests.pictures import font, on_sheet, ruled, typeset

TEXT = "ذَهَبَ أحمدُ إلى المدرسةِ في الصباح، وقرأ كتاباً عن الشمس.\nثم عاد إلى بيته مسروراً، وكتب الدرس في دفتره."
FAULTLESS = [
    "سلمى منصور",
    "ذَهَبَ أحمدُ إلى المدرسةِ في الصباح",
    "وقرأ كتاباً عن الشمس",
    "ثم عاد إلى بيته مسروراً",
    "وكتب الدرس في دفتره",
]
FIRST_PAGE = ["عمر خالد", "ذهب أحمد إلى المدرست في السباح", "وقرأ كتابن عن الشمس"]
SECOND_PAGE = ["ثم عاد إلى مسرورا", "وكتب الدرس في دفتره"]
OTHER_TEXT = ["كان الوراق ينسخ الصحف في دكانه", "ويبيع الحبر لطلاب العلم كل يوم"]
WRONG = [
    ("المدرسةِ", "المدرست", "ta_marbuta"),
    ("الصباح", "السباح", "similar_sound"),
    ("كتاباً", "كتابن", "tanwin"),
]


def page(lines):
    return ruled(on_sheet(typeset(lines, 48, 2.0, face=font(48, "Noto Naskh Arabic")), (1000, 1400)), 96, 34)


def png(lines):
    return cv2.imencode(".png", page(lines))[1].tobytes()
