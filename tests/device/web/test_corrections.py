from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from warraq.device.web.corrections import corrected

from tests.support import invoice, line_at, page_of, page_with, row_at

PAGE = page_of("ذهب الولد إلى المدرسه", "وقرأ كتابا عن البحر", doubtful=["المدرسه"])


def words(page):
    return {word.text: word for line in page.lines for word in line.words}


def span(word):
    return word.box[0], word.box[0] + word.box[2]


def test_the_same_text_changes_nothing():
    assert corrected(PAGE, f"\r\n  {PAGE.text} \n\n".replace(" ", "\u00a0 ")) == PAGE


def test_a_corrected_word_keeps_its_place_and_is_no_longer_doubted():
    after = words(corrected(PAGE, PAGE.text.replace("المدرسه", "المدرسة")))
    assert after["المدرسة"] == replace(words(PAGE)["المدرسه"], text="المدرسة", confidence=1.0)
    assert after["البحر"] == words(PAGE)["البحر"]


def test_a_split_word_shares_its_box_from_the_right():
    after = words(corrected(PAGE, PAGE.text.replace("وقرأ", "و قرأ")))
    assert (span(after["قرأ"])[0], span(after["و"])[1]) == pytest.approx(span(words(PAGE)["وقرأ"]), abs=1)
    assert span(after["قرأ"])[1] < span(after["و"])[0]


def test_joined_words_take_both_boxes():
    after, before = words(corrected(PAGE, PAGE.text.replace("عن البحر", "عنالبحر"))), words(PAGE)
    assert span(after["عنالبحر"]) == (span(before["البحر"])[0], span(before["عن"])[1])


def test_added_words_and_lines_lie_in_reading_order():
    after = corrected(PAGE, "ثم ذهب الولد الصغير إلى المدرسه مسرعا\nوقرأ كتابا عن البحر\nسطر جديد")
    for line in after.lines:
        edges = [edge for word in line.words for edge in reversed(span(word))]
        assert edges == sorted(edges, reverse=True)
    assert after.lines[2].box[1] >= after.lines[1].box[1] + after.lines[1].box[3]


def test_a_new_box_is_carried_to_a_picture_that_is_upside_down():
    turned = replace(PAGE, to_upright=(-1, 0, 1600, 0, -1, 2000, 0, 0, 1))
    word = words(corrected(turned, PAGE.text + " جميل"))["جميل"]
    x, y, width, height = word.upright_box
    assert word.box == (1600 - x - width, 2000 - y - height, width, height)


def test_pasted_text_is_stored_as_plain_unicode():
    assert corrected(PAGE, "\u202b\ufefb \u0627\u0654ب\x00\u202c").text == "لا أب\ufffd"


@given(
    st.lists(st.lists(st.sampled_from([*words(PAGE), "و", "ط" * 90]), min_size=1), max_size=30), st.booleans()
)
def test_any_edit_gives_its_text_with_every_box_on_the_page(lines, was_blank):
    text = "\n".join(map(" ".join, lines))
    after = corrected(page_of() if was_blank else PAGE, text)
    assert after.text == text
    for x, y, width, height in (
        box for line in after.lines for w in line.words for box in (w.box, w.upright_box)
    ):
        assert 0 <= x < x + width <= 1600 and 0 <= y < y + height <= 2000


INVOICE = invoice(warnings=["unread_text"])


def cells(line):
    return [" ".join(word.text for word in cell) for cell in line.cells]


def structure(page):
    return [(line.cell_edges, line.continues) for line in page.lines]


def with_tabs(page):
    """As the web page sends it."""
    return "\n".join("\t".join(cells(line)) or line.text for line in page.lines)


def test_the_same_text_leaves_a_table_alone():
    assert corrected(INVOICE, INVOICE.text) == corrected(INVOICE, with_tabs(INVOICE)) == INVOICE


@pytest.mark.parametrize(
    ("old", "new", "row", "expected"),
    [
        ("\ufffd", "دينارا", 4, ["2", "", "ثلاثون دينارا"]),
        ("الرقم البيان", "ال رقم الوصف", 2, ["ال رقم", "الوصف", "السعر"]),
        ("الرقم", "الرقم " + "ط" * 60, 2, ["الرقم " + "ط" * 60, "البيان", "السعر"]),
        ("12.50", "12.50 " + "ط" * 60, 3, ["1", "ورق أبيض من الحجم الكبير", "12.50 " + "ط" * 60]),
        ("2 ثلاثون", "ثلاثون", 4, ["", "", "ثلاثون \ufffd"]),
    ],
)
def test_plain_text_keeps_words_in_their_cells(old, new, row, expected):
    after = corrected(INVOICE, INVOICE.text.replace(old, new))
    assert cells(after.lines[row]) == expected
    assert (structure(after), after.warnings) == (structure(INVOICE), ["unread_text"])


@given(
    st.integers(2, 5),
    st.lists(st.sampled_from(["", "2", "ورق أبيض", "A4 paper", "ط" * 90]), min_size=3, max_size=3),
)
def test_tabs_say_which_cell_a_word_is_in(row, typed):
    lines = with_tabs(INVOICE).split("\n")
    lines[row] = "\t".join(typed)
    after = corrected(INVOICE, "\n".join(lines))
    assert cells(after.lines[row]) == typed
    assert (with_tabs(after), structure(after)) == ("\n".join(lines), structure(INVOICE))


def test_a_table_outlives_its_first_row_and_takes_a_new_one():
    after = corrected(INVOICE, with_tabs(INVOICE).replace("الرقم\tالبيان\tالسعر\n", ""))
    assert structure(after) == structure(INVOICE)[:3] + structure(INVOICE)[4:]
    after = corrected(INVOICE, with_tabs(INVOICE).replace("12.50\n", "12.50\n3\t\tحبر\n"))
    assert (cells(after.lines[4]), after.lines[4].continues) == (["3", "", "حبر"], True)


def test_latin_words_are_placed_from_the_left():
    after = corrected(page_with(line_at("NewYork is big", 100, right=900)), "So New York is very big now")
    lefts = [word.upright_box[0] for word in after.lines[0].words]
    assert lefts == sorted(set(lefts))
    row = corrected(page_with(row_at(["سعر", "", "ورق"], 100)), "Price\t\tPaper").lines[0]
    assert (row.text, cells(row)) == ("Paper Price", ["Price", "", "Paper"])
