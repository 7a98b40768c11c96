import numpy as np
import pytest
from warraq.core.errors import InputError, UsageError
from warraq.core.options import Options
from warraq.core.practice.marking import PracticeMarker
from warraq.core.printables.practice_sheet import CODE, ROWS, cells_of, pages_for

from tests.core.practice.sheets import blank_page, typeset, write
from tests.core.printables.photographs import SCALE, blank_sheet, photograph

ATTEMPTS = [  # the row, what is written in it, and the hint
    ("ب", "ب", "good"),
    ("ب", "ت", "dot_goes_below"),
    ("نـ", "بـ", "dot_goes_above"),
    ("ج", "ح", "dot_missing"),
    ("ـشـ", "ـسـ", "dot_missing"),
    ("ـد", "ـذ", "dot_extra"),
    ("ع", "م", "other_letter"),
    ("٣", "٣", "good"),
    ("بيت", "بيت", "good"),
    ("مدرسة", "مذرسة", "dot_extra"),
]


@pytest.fixture(scope="module")
def marker():
    return PracticeMarker(Options())


def test_a_letter_has_a_row_for_each_of_its_forms_and_a_word_has_one():
    assert pages_for("ب، د ء بَيْت ٣") == [["ب", "بـ", "ـبـ", "ـب", "د", "ـد", "ء", "بيت", "٣"]]
    assert [len(rows) for rows in pages_for("ب ت ث")] == [8, 4]


@pytest.mark.parametrize("text", ["", " ، ", "abc", "ب!", "المستشفيات"])
def test_what_cannot_be_practised_is_refused(text):
    with pytest.raises(UsageError, match="practise"):
        pages_for(text)


@pytest.fixture(scope="module")
def advice_by_row(marker):
    rows = [row for row, _, _ in ATTEMPTS]
    sheet, used = blank_page(rows), [cell for cell in cells_of(rows) if cell.number == 2]
    for cell, (_, written, _) in zip(used, ATTEMPTS, strict=True):
        write(sheet, cell, typeset(written), size=18)
    advice = marker.mark(photograph(sheet, angle=200)).advice
    assert {advice[cell].hint for cell in advice.keys() - used} == {"empty"}
    return [advice[cell] for cell in used]


@pytest.mark.parametrize("row", range(len(ATTEMPTS)))
def test_each_attempt_on_a_photographed_sheet_gets_its_hint(advice_by_row, row):
    assert advice_by_row[row].hint == ATTEMPTS[row][2]


def test_advice_names_the_letter_that_it_is_like_and_the_nearest_template(advice_by_row):
    assert advice_by_row[6].like == "م"
    assert advice_by_row[0].template.letter == "ب" and 0.5 < advice_by_row[0].template.correlation < 1


@pytest.mark.parametrize(("written", "word"), [("غلم", "علم"), ("شمش", "شمس"), ("مذرسة", "مدرسة")])
def test_a_common_word_with_a_dot_too_many_is_not_passed(marker, written, word):
    assert marker.advise(typeset(written), word).hint == "dot_extra"


def test_a_hint_about_a_word_names_its_letter(marker):
    advice = marker.advise(typeset("تيت"), "بيت")
    assert (advice.hint, advice.letter) == ("dot_goes_below", "ب")


@pytest.mark.parametrize("text", ["ج", "ع", "ك", "بيت"])
def test_mirrored_writing_is_told(marker, text):
    assert marker.advise(np.ascontiguousarray(typeset(text)[:, ::-1]), text).hint == "mirrored"


@pytest.mark.parametrize("seed", range(3))
def test_the_sheets_own_print_is_no_attempt(marker, seed):
    rows = ["ـشـ", "مستشفيا"] * (ROWS // 2)
    advice = marker.mark(photograph(blank_page(rows), angle=35 * seed, seed=seed)).advice
    assert {each.hint for each in advice.values()} == {"empty"}


def test_a_covered_code_and_another_sheet_are_refused(marker):
    sheet, (left, top, right, bottom) = blank_page(["ب"]), np.multiply(CODE, SCALE)
    sheet[top:bottom, left:right] = 255
    with pytest.raises(InputError, match="square code"):
        marker.mark(photograph(sheet))
    with pytest.raises(InputError, match="corner marks of a practice sheet"):
        marker.mark(photograph(blank_sheet()))
