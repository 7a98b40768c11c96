"""The Arabic for the names that JSON uses, as they stand on marked pages and in the class's table."""

ARABIC = {
    "name": "الاسم",
    "source": "الملف",
    "right": "صحيح",
    "wrong": "خطأ",
    "missing": "ناقص",
    "check": "للمراجعة",
    "out_of": "من",
    "warnings": "تنبيهات",
    "word": "الكلمة",
    "written": "ما كُتب",
    "mistake": "نوع الخطأ",
    "count": "العدد",
    "hamza": "الهمزة",
    "ta_marbuta": "التاء المربوطة والمفتوحة والهاء",
    "alef_maqsura": "الألف اللينة والياء",
    "similar_sound": "حروف متقاربة النطق",
    "long_vowel": "المد",
    "tanwin": "التنوين",
    "sun_lam": "اللام الشمسية",
    "other": "أخرى",
}
