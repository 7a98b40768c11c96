import re
import subprocess
from typing import get_args

import pytest
from hypothesis import given
from hypothesis import strategies as st
from warraq.core.page import WarningCode
from warraq.core.text.alphabet import without_marks
from warraq.device.runtime import cues
from warraq.device.speech import script
from warraq.device.speech.vowels import split_marks, with_vowels

from tests.support import needs, page_of, page_with, row_at


def spoken(text, **options):
    return without_marks(script.for_line(page_of(text, **options).lines[0], vowels=False))


def phonemes(text):
    command = ["espeak-ng", "-v", "ar", "-q", "-x", "--stdin"]
    return re.sub("[', \n]", "", subprocess.run(command, input=text, capture_output=True, text=True).stdout)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("الثمن ١٢٫٥ أو ٥٪", "الثمن 12 فاصلة 5 أو 5 بالمئة"),
        ("هاتف 0745 و 98765432", "هاتف 0 7 4 5 و 9 8 7 6 5 4 3 2"),
        ("16,000 في 12/5/2024", "16000 في 12، 5، 2024"),
        ("درجة -3", "درجة ناقص 3"),
        ("ب ت و", "باء تاء واو"),
        ("قال \ufffd ثم (سكت)", "قال، كلام غير مقروء، ثم، سكت"),
    ],
)
def test_numbers_signs_and_lone_letters_become_words(text, said):
    assert spoken(text) == said


def test_a_doubtful_number_is_said_to_be_so_and_a_doubtful_word_is_not():
    assert spoken("ادفع 500 أو 70", doubtful=["500", "ادفع"]) == "ادفع، رقم غير مؤكد: 500، أو 70"


def test_a_tables_cells_do_not_run_into_one_number():
    assert script.for_line(row_at(["1", "", "250"], 100)) == "1، 250"


@given(
    st.text() | st.sampled_from(["[[h@loU]]", "<audio src='/etc/passwd'/>", "\x01200S", "--help", "$(id)"])
)
def test_nothing_reaches_the_engine_that_it_could_take_as_an_order(text):
    assert not re.search(
        r"[][<>&\\$`\x00-\x1f\x7f-]", script.for_line(page_of([text]).lines[0], vowels=False)
    )


def test_every_warning_has_words_of_its_own_and_an_unknown_one_is_still_spoken():
    codes = [*get_args(WarningCode), "cut_off"]
    assert cues.of_page(page_with(warnings=[*codes, "new"])) == [*dict.fromkeys(codes), "warning", "blank"]


def test_vowels_are_added_and_nothing_else_changes():
    assert split_marks(with_vowels("قال في الكتاب")) == split_marks("قَالَ فِي الْكِتَابِ")
    assert without_marks(with_vowels(text := "Tel 12، مدرسة €")) == text
    assert with_vowels("كُتِبَ") == "كُتِبَ"


def test_most_letters_of_unseen_sentences_get_their_marks(data):
    pytest.importorskip("torch", reason="needs the train extra")
    from tests.benchmarks.handheld import vowel_errors

    assert vowel_errors(40)["letters"] < 10


@needs("espeak-ng")
@pytest.mark.parametrize(
    ("text", "sounds"), [("عَلَّمَ", "Aallama"), ("إلَى", "?ila:"), ("قَالُوا", "qa:lu:"), ("هَذَا", "ha:Da:")]
)
def test_espeak_is_given_the_spellings_that_it_reads_rightly(text, sounds):
    assert phonemes(script.for_line(page_of(text).lines[0], vowels=False)) == sounds != phonemes(text)
