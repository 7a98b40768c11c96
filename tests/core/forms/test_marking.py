from dataclasses import replace

import pytest
from warraq.core.forms.form import FormField
from warraq.core.forms.marking import mark
from warraq.core.forms.remarking import remarked
from warraq.core.page import Field

BOX = 0, 0, 4, 4


def question(answer):
    return FormField("q", "number", BOX, answer=answer)


@pytest.mark.parametrize(
    ("answer", "confidence", "expected"),
    [("16", 0.99, "check"), ("16000", 0.99, "check"), ("17", 0.99, "wrong"), ("16", 1.0, "right")],
)
def test_a_point_before_three_digits_is_left_to_the_teacher(answer, confidence, expected):
    assert mark(question(answer), "16.000", confidence) == expected


def test_a_new_answer_gets_the_benefit_of_the_doubt_and_the_old_one_keeps_its_mark():
    read = Field("q", "7", 0.9, BOX, BOX, "wrong", answer="8")
    assert [remarked(read, question(answer)).mark for answer in "871"] == ["wrong", "right", "check"]
    assert remarked(replace(read, confidence=0.99), question("1")).mark == "wrong"
