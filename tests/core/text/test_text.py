import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from warraq.core.lines.codec import SYMBOLS, decode, encode
from warraq.core.text.alphabet import forms
from warraq.core.text.order import reorder
from warraq.core.text.scoring import character_error_rate, fold, fold_letters, word_error_rate


@settings(max_examples=2000)
@given(st.one_of(st.text(), st.text(SYMBOLS), st.text("12١٢%-+./ ب", max_size=9)))
def test_to_picture_order_and_back(text):
    assert reorder(reorder(text)) == text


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


def test_labels_drop_marks_and_hide_latin():
    assert decode(encode("كَتـبَ, ab ١٢?")) == "كتب، \ufffd\ufffd ١٢؟"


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
