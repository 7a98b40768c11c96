import pytest
from bidi import get_display
from hypothesis import given, settings
from hypothesis import strategies as st
from warraq.core.decode.codec import SYMBOLS, decode, encode
from warraq.core.text.alphabet import forms, is_right_to_left
from warraq.core.text.numbers import with_one_set_of_digits
from warraq.core.text.picture_order import logical_order, picture_places, reorder
from warraq.core.text.scoring import character_error_rate, fold, fold_letters, word_error_rate


@settings(max_examples=2000)
@given(st.one_of(st.text(), st.text(SYMBOLS), st.text("12١٢%-+./ ب", max_size=9)))
def test_no_character_is_lost_in_either_order(text):
    assert sorted(picture_places(text)) == sorted(logical_order(text)[1]) == list(range(len(text)))


@settings(max_examples=2000)
@given(st.text("12١٢%-+./ بab()"))
def test_places_are_those_of_the_bidirectional_algorithm(text):
    shown = get_display(text, base_dir="R" if is_right_to_left(text) else "L")
    assert "".join(text[place] for place in reversed(picture_places(text))) == shown


@settings(max_examples=2000)
@given(st.one_of(st.text("12%-+./ ب", max_size=9), st.text("١٢%-+./ ب", max_size=9)))
def test_to_picture_order_and_back_shows_the_same(text):
    assert reorder(logical_order(reorder(text))[0]) == reorder(text)


@pytest.mark.xfail(strict=True, reason="the algorithm has no inverse for a number in two sets of digits")
def test_a_number_in_both_sets_of_digits_comes_back():
    assert reorder(logical_order(reorder("1/١/1١"))[0]) == reorder("1/١/1١")


@pytest.mark.parametrize(
    "text",
    [
        "راسل info@example.org قبل ٧٫٥٪ من الوقت",
        "لغة Python 3.11 (نسخة جديدة)",
        "نظام Debian (stable) فقط",
        "Total (net): 12.50 €",
        "+966 55 123 4567",
        "من 10-25",
        "2024-03-17 في",
    ],
)
def test_mixed_text_comes_back_from_picture_order(text):
    assert logical_order(reorder(text))[0] == text


@pytest.mark.parametrize(
    ("logical", "from_the_right"),
    [
        ("عام ١٩٤٨", "عام ٨٤٩١"),
        ("في 3/12/2024", "في 4202/21/3"),
        ("من 10-25", "من 01-52"),
        ("10-25 من", "52-01 من"),
        ("نحو 12.5% (34).", "نحو 5.21% (43)."),
    ],
)
def test_numbers_are_turned_as_the_bidirectional_algorithm_turns_them(logical, from_the_right):
    assert reorder(logical) == from_the_right


def test_labels_drop_marks_keep_latin_and_hide_other_scripts():
    assert decode(encode("كَتـبَ, ab ١٢?")) == "كتب، ab ١٢?"
    assert decode(encode("كتب αβ ١٢")) == "كتب \ufffd\ufffd ١٢"


@pytest.mark.parametrize(
    ("read", "written"), [("١9٤٨", "١٩٤٨"), ("19٤8 ٢٥", "1948 ٢٥"), ("٨٠%", "٨٠٪"), ("12٫5", "12,5")]
)
def test_a_number_keeps_to_one_set_of_digits(read, written):
    assert with_one_set_of_digits(read) == written


def test_positional_forms():
    assert forms("مدرسة") == ["initial", "final", "isolated", "initial", "final"]
    assert forms("شيء") == ["initial", "final", "isolated"]
    assert forms("كتب")[1] == "medial"


def test_folding():
    assert fold("\u200fقَالَ :  كتـاب\n( ١٢ ) ") == "قال:كتاب(12)"
    assert fold("ا\u0654") == "أ" != fold("ا")
    assert fold_letters("أ إ آ ى") == "اااي"


def test_rates_are_totals_not_means():
    assert character_error_rate([("اب", "ات"), ("كتاب جديد", "كتاب جديد")]) == pytest.approx(1 / 11)
    assert word_error_rate([("كتاب، جديد", "كتاب حديد")]) == 0.5
