import pytest
from warraq.core.decode import grammars
from warraq.core.decode.codec import decode, encode
from warraq.core.decode.views import pooled, readings

from tests.core.lines.test_decoding import frames


def texts(view, grammar):
    found = readings([view], grammar)
    return [decode(labels) for labels in sorted(found, key=found.get, reverse=True)]


def test_a_number_has_no_letters_and_as_many_digits_as_it_must():
    view = frames("7", {"l": 0.7, "1": 0.2, "\0": 0.1}, "4")
    assert texts(view, grammars.FREE_TEXT)[0] == "4l7"
    assert texts(view, grammars.number()) == ["417", "47"]
    assert texts(view, grammars.number(2)) == ["47"]
    assert texts(view, grammars.number(4)) == []


def test_a_date_has_at_least_four_digits():
    assert texts(frames(*"5/2/1"), grammars.date()) == []
    assert texts(frames(*"52/2/1"), grammars.date()) == ["1/2/25"]


def test_a_choice_is_given_whole_or_not_at_all():
    view = frames("ع", {"م": 0.9, "ب": 0.1}, {"ر": 0.6, "د": 0.4})
    assert texts(view, grammars.one_of(map(encode, ["عبد", "عمران", "علي"]))) == ["عبد"]


def test_the_runners_up_of_a_number_differ_at_its_far_end_too():
    assert texts(frames({"1": 0.6, "7": 0.4}, *"2345"), grammars.number()) == ["54321", "54327"]


def test_a_view_with_too_few_frames_does_not_rule_a_reading_out():
    good, short = frames(*"123"), frames("1")[:1]
    assert pooled([good, good, good, short], encode("321")) == pytest.approx(-3, abs=0.1)
