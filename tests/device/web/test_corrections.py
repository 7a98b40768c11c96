from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from warraq.device.web.corrections import corrected

from tests.support import page_of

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
