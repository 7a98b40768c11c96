"""Alignment and verdicts, on log chances that are made up. So these hold whatever the line model is."""

import numpy as np
import pytest
from warraq.core.decode.codec import BLANK, SYMBOLS, encode
from warraq.core.dictation.answers import mark_answer
from warraq.core.dictation.evidence import evidence_for
from warraq.core.dictation.verdicts import judge_all

TEXT = "ذهب أحمد إلى المدرسة في الصباح ثم عاد إلى بيته مسرورا"


def chances(line, lead=14.0):
    """Each symbol has one frame, between blanks, in which all others are `lead` nats behind."""
    labels = [BLANK, BLANK, *(each for label in encode(line) for each in (label, BLANK, BLANK))]
    scores = np.where(np.eye(len(SYMBOLS))[labels], 0, -lead)
    return (scores - np.logaddexp.reduce(scores, axis=1, keepdims=True)).astype(np.float32)


def marks(*lines, text=TEXT, ignored=(), lead=14.0):
    """What is not right, by word."""
    found = evidence_for(text.split(), [chances(line, lead) for line in lines])
    judged = judge_all(text.split(), {index: evidence for index, (_, evidence) in found.items()}, ignored)
    pairs = zip(text.split(), judged, strict=True)
    return {
        word: (each.verdict, each.written, each.mistake) for word, each in pairs if each.verdict != "right"
    }


@pytest.mark.parametrize(
    "lines",
    [
        [TEXT],
        [
            "سلمى بنت أحمد",
            "الأحد 12/5",
            "إملاء",
            "ذهب أحمد إلى المدرسة،",
            "في الصباح ثم عاد",
            "إلى بيته مسرورا.",
        ],
        ["ذهب أحمد أحمد إلى المدرسة الكبيرة في الصباح ثم عاد إلى بيته مسرورا", "انتهى"],
        ["ذهب أحمد إلى المدرصه المدرسة في الصباح ثم عاد إلى بيته مسرورا"],
        ["ذهب أحمد إلى المد رسة فيالصباح ثم عاد إلى بيته مسرورا"],
    ],
    ids=["as it is", "a heading", "extra words", "a second try", "odd spaces"],
)
def test_other_writing_shifts_nothing(lines):
    assert marks(*lines) == {}


def test_mistakes_at_either_end_of_a_word_and_of_the_text():
    assert marks("زهب احمد إلى المدرست في", "اصباح ثمن عاد إلى بيتهي مسرورن") == {
        "ذهب": ("wrong", "زهب", "similar_sound"),
        "أحمد": ("wrong", "احمد", "hamza"),
        "المدرسة": ("wrong", "المدرست", "ta_marbuta"),
        "الصباح": ("wrong", "اصباح", "sun_lam"),
        "ثم": ("wrong", "ثمن", "tanwin"),
        "بيته": ("wrong", "بيتهي", "long_vowel"),
        "مسرورا": ("wrong", "مسرورن", "tanwin"),
    }


def test_a_word_left_out_is_missing_and_another_in_its_place_is_wrong():
    assert marks("ذهب إلى السوق في الصباح ثم رجع إلى") == {
        "أحمد": ("missing", None, None),
        "المدرسة": ("wrong", "السوق", "other"),
        "عاد": ("wrong", "رجع", "other"),
        "بيته": ("missing", None, None),
        "مسرورا": ("missing", None, None),
    }


def test_a_short_first_word_that_is_misspelt_is_not_taken_for_a_heading():
    assert marks("فى الصباح الباكر", text="في الصباح الباكر") == {"في": ("wrong", "فى", "alef_maqsura")}


def test_kinds_that_do_not_count_hide_no_others():
    line = "ذهب احمد إلى المدرصه في الصباح ثم عاد إلى بيتة مسرورا"
    assert marks(line, ignored=("hamza", "ta_marbuta")) == {"المدرسة": ("wrong", "المدرصه", "similar_sound")}


def test_unclear_ink_accuses_nobody():
    line = "ذهب أحمد إلى المدرسة في الصباح ثم غاد إلى بيته مسرورا"
    assert marks(line)["عاد"][0] == "wrong"
    assert marks(line, lead=8.0) == {"عاد": ("check", "غاد", "other")}


@pytest.mark.parametrize("lines", [[], [""], ["كان الوراق ينسخ الكتب في دكانه", "ثم يعود إلى داره كل مساء"]])
def test_another_text_gives_no_evidence(lines):
    assert evidence_for(TEXT.split(), list(map(chances, lines))) == {}


@pytest.mark.parametrize(
    ("answer", "lines", "expected"),
    [
        ("ذَهَبَ أحمد إلى المدرسة.", ["ذهب أحمد", "إلى المدرسة"], ("right", "ذهب أحمد إلى المدرسة")),
        ("ذهب أحمد إلى المدرسة", ["ذهب احمد إلى المدرسة"], ("right", "ذهب احمد إلى المدرسة")),
        ("ذهب أحمد إلى المدرسة", ["ذهب أحمد إلى المدرصة"], ("wrong", "ذهب أحمد إلى المدرصة")),
        ("ذهب أحمد إلى المدرسة", ["ذهب إلى المدرسة"], ("wrong", "ذهب إلى المدرسة")),
        ("صغير", ["صغير أو كبير"], ("check", None)),
        ("صغير", ["واسع"], ("wrong", None)),
        ("أو", ["او"], ("right", "او")),
        ("في", ["فى"], ("wrong", None)),
        ("؟", ["؟"], ("check", None)),
    ],
)
def test_a_worksheets_answer(answer, lines, expected):
    assert mark_answer(answer, list(map(chances, lines)), ignored=["hamza"]) == expected
