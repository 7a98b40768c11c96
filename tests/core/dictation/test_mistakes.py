import pytest
from warraq.core.dictation.words import spelling_of, words_in
from warraq.core.text.mistakes import mistakes_between


@pytest.mark.parametrize(
    ("word", "written", "kinds"),
    [
        ("أكل", "اكل", ["hamza"]),
        ("سؤال", "سأال", ["hamza"]),
        ("شيء", "شئ", ["hamza"]),
        ("سماء", "سما", ["hamza"]),
        ("مدرسة", "مدرست", ["ta_marbuta"]),
        ("وجه", "وجة", ["ta_marbuta"]),
        ("مشى", "مشا", ["alef_maqsura"]),
        ("في", "فى", ["alef_maqsura"]),
        ("ظهر", "ضهر", ["similar_sound"]),
        ("هذا", "هاذا", ["long_vowel"]),
        ("كتبوا", "كتبو", ["long_vowel"]),
        ("له", "لهو", ["long_vowel"]),
        ("كتابا", "كتابن", ["tanwin"]),
        ("قلم", "قلمن", ["tanwin"]),
        ("شجرة", "شجرتن", ["tanwin"]),
        ("والشمس", "واشمس", ["sun_lam"]),
        ("القمر", "اقمر", ["other"]),
        ("بيت", "نيت", ["other"]),
        ("أسرة", "اصره", ["hamza", "similar_sound", "ta_marbuta"]),
        ("120", "1200", ["other"]),
        ("بيت", "بيت", []),
    ],
)
def test_each_mistake_gets_its_name(word, written, kinds):
    assert list(mistakes_between(word, written)) == kinds


def test_a_text_is_cut_into_words_as_a_teacher_would_count_them():
    text = "«ذَهَبَ» الولدُ،ثم عاد - في ١٢/٥ ... ـــ \ufedb\ufe98\ufe8e\ufe8f!"
    assert words_in(text) == ["ذَهَبَ", "الولدُ", "ثم", "عاد", "في", "١٢/٥", "كتاب"]
    assert [spelling_of(word) for word in ("كتاباً", "١٢/٥", "جمـــيل")] == ["كتابا", "125", "جميل"]
