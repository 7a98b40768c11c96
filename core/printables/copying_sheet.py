"""The sheet's second page: a text to copy, which holds every letter in each of its forms.

Lengths are in millimetres. As with the first page, any change needs new `MARKS` numbers.
"""

from .letter_sheet import MARKS as LETTER_MARKS

TEXT = (
    "استيقظ ظافر في صباح يوم هادئ لطيف",
    "طلعت الشمس على برج قديم فوق الشاطئ",
    "لبس القميص الأبيض، ثم غسل وجهه بنشاط",
    "أكل قرص خبز من القمح مع سمك لذيذ",
    "خرج إلى الشارع ومعه خروف صغير وقط",
    "حين بلغ الوادي رأى كوخ شيخ ضرير",
    "هناك عش عصفور بين نخيل وزهر وفراش",
    "ذاب الثلج فجرت مياه نظيفة تسقي الأرض",
    "سأله عن كتاب محفوظ يضم تراث الآباء",
    "كان الحديث درس حكمة يملأ كل فراغ",
    "قال: رؤية الدرب بلا سؤال نعمة نادرة",
    "آمن بالإخاء، فالطريق الطيب بيئة رائعة",
)
MARKS = {number + len(LETTER_MARKS): corner for number, corner in LETTER_MARKS.items()}
LEFT, RIGHT = 12, 198
MODEL_HEIGHT = 6  # of the strip in which a line is printed, above the room to copy it in
_TOP, PITCH = 37.5, 19.2
TOPS = tuple(_TOP + PITCH * row for row in range(len(TEXT)))
