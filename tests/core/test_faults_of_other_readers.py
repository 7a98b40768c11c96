"""Faults that users report of Arabic readers, each on typeset text."""

import unicodedata

import numpy as np
import pytest
from warraq.core import Options, Reader
from warraq.core.text.scoring import character_error_rate, fold

from tests.pictures import PROSE, font, on_sheet, photograph, ruled, typeset


def read(reader, *lines, **style):
    return reader.read(typeset(lines, **style))


@pytest.mark.parametrize(
    "number", ["١٩٤٨", "1948", "٢٠٢٤/٣/١٧", "17/3/2024", "2024-03-17", "12:45", "٦٣٫٢٥", "٩٠٪", "12.50"]
)
def test_numbers_keep_their_order_and_kind(reader, number):
    assert number in read(reader, f"صدر الكتاب في {number} عن دار النشر").text.split()


def test_lam_comes_before_alef(reader):
    assert read(reader, "لا سلام بلا إسلام ولا كلام للأولاد").text == "لا سلام بلا إسلام ولا كلام للأولاد"


@pytest.mark.parametrize("name", ["سعيد", "علي"])
def test_a_comma_is_no_hamza(reader, name):
    text = read(reader, f"جاء {name}، وشرب الماء، ثم نام، في المساء").text
    assert fold(text) == f"جاء {name}،وشرب الماء،ثم نام،في المساء"


def test_brackets_open_before_they_close(reader):
    text = "قال (المؤلف) في [الباب] عن «الكتاب» كلاما"
    assert fold(read(reader, text).text) == fold(text)


def test_vowel_marks_make_no_lines_and_no_letters(reader):
    lines = ["ذَهَبَ الْوَلَدُ إِلَى الْمَدْرَسَةِ صَبَاحًا", "وَقَرَأَ الدَّرْسَ مَعَ مُعَلِّمِهِ الْجَدِيدِ", "ثُمَّ رَجَعَ إِلَى بَيْتِهِ مَسْرُورًا"]
    page = read(reader, *lines, pitch=2.2)
    assert len(page.lines) == 3
    assert character_error_rate([("\n".join(lines), page.text)]) < 0.04


def test_words_are_neither_merged_nor_split(reader):
    text = "وزار داود دار وزير الزراعة وأراد أن يرد"
    assert read(reader, text).text.split() == text.split()


def test_a_line_with_wide_gaps_is_one_line_from_the_right(reader):
    gap = " " * 22
    assert read(reader, f"الاسم{gap}العنوان{gap}المدينة{gap}التاريخ").text == "الاسم العنوان المدينة التاريخ"


def test_only_plain_arabic_characters_come_out(reader):
    text = read(reader, "کتب علی فی دفتره کلمة\u200f جميلة").text
    assert text.startswith("كتب") and unicodedata.normalize("NFKC", text) == text
    assert all("ء" <= symbol <= "ي" or symbol == " " for symbol in text)


@pytest.mark.parametrize("rules", [None, {}, {"squared": True}, {"shade": 40}])
@pytest.mark.parametrize("photographed", [False, True])
def test_an_empty_page_gives_no_text(reader, rules, photographed):
    page = np.full((1400, 1000), 255, np.uint8)
    page = page if rules is None else ruled(page, 50, **rules)
    assert reader.read(photograph(page, 1, (1500, 2000))[0] if photographed else page).text == ""


@pytest.mark.parametrize(
    "text",
    [
        "اشترى الطالب جهاز Raspberry من السوق",
        "اكتب إلى help@school.org قبل المساء",
    ],
)
def test_a_latin_word_is_read_in_its_place(reader, text):
    assert read(reader, text).text == text


def test_clear_nonsense_stays_as_written(reader):
    text = "زغفوش طغش كهظاظ ضثقب غشغشة"
    assert read(reader, text, size=60, face=font(60, "Noto Naskh Arabic")).text == text


def test_the_language_model_can_be_turned_off():
    assert Reader(Options(language_model=False)).read(on_sheet(typeset(PROSE[:2]))).text == "\n".join(
        PROSE[:2]
    )
