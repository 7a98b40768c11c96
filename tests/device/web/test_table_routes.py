"""A form's table as its form changes, through the API."""

import pytest

from tests.device.service.rig import eventually
from tests.device.service.stand_ins import picture
from tests.device.web.rig import make_quiz, rows_of


def table(stand, form, *columns):
    return [tuple(map(row.get, columns)) for row in rows_of(stand.client("GET", f"{form}/table.csv").body)]


def change(stand, form, place, **keys):
    fields = stand.client("GET", form).json["fields"]
    fields[place] = {key: value for key, value in (fields[place] | keys).items() if value is not None}
    return stand.client("PUT", form, {"fields": fields})


def test_marks_follow_todays_answers_everywhere(stand):
    form, pages = make_quiz(stand, "answers")
    assert table(stand, form, "q1 (mark)", "marks") == [("right", "1"), ("wrong", "0")]
    change(stand, form, 0, answer="17")
    assert table(stand, form, "q1 (mark)", "marks") == [("wrong", "0"), ("right", "1")]
    assert "q1: 17 [right]" in stand.client("GET", pages[1].replace("pages/1", "document.txt")).body.decode()
    change(stand, form, 0, answer=None)
    assert table(stand, form, "q1 (mark)", "out of") == [(None, "1")] * 2
    change(stand, form, 0, kind="tick", answer=True)
    assert table(stand, form, "q1", "q1 (mark)") == [("false", "check")] * 2


def test_a_field_keeps_its_values_through_new_names_and_a_new_one_has_none(stand):
    form, pages = make_quiz(stand, "names")
    change(stand, form, 0, name="sum")
    change(stand, form, 1, name="q1")
    stand.client("PUT", f"{pages[1]}/fields/0", {"value": "16"})
    assert table(stand, form, "sum", "sum (mark)", "q1") == [("16", "right", "16"), ("16", "right", "17")]
    change(stand, form, 0, id="another")
    assert table(stand, form, "sum", "q1") == [(None, "16"), (None, "17")]
    assert stand.client("PUT", f"{pages[0]}/fields/0", {"value": "17"}).json["marks"]["right"] == 1


def test_a_field_that_is_renamed_in_a_text_editor_keeps_its_column(stand):
    form, _ = make_quiz(stand, "typed")
    file = stand.state / "forms/typed/form.toml"
    file.write_text(file.read_text().replace('"q2"', '"second"'))
    assert table(stand, form, "second") == [("16",), ("17",)]


def test_a_new_class_and_a_new_form_of_the_same_name_start_with_no_pupils(stand):
    def sources(name):
        path = stand.service.settings.service.output / name
        return path.exists() and [row["source"] for row in rows_of(path.read_bytes())]

    form, _ = make_quiz(stand, "again")
    eventually(lambda: sources("again.csv") == ["16.png", "17.png"])
    assert stand.client("DELETE", f"{form}/rows").status == 204
    stand.client.read(picture(18), form="again", name="18.png")
    eventually(lambda: sources("again.csv") == ["18.png"])
    assert table(stand, form, "source") == [("18.png",)] and len(sources("again (1).csv")) == 2
    stand.client("DELETE", form)
    make_quiz(stand, "again", pupils=(19,))
    eventually(lambda: sources("again.csv") == ["19.png"])
    assert table(stand, form, "source") == [("19.png",)]


def test_a_bad_field_or_a_stale_form_changes_nothing(stand):
    form, _ = make_quiz(stand, "checked", pupils=())
    before = stand.client("GET", form)
    for name in ("\u200f", "\u200d \ufeff", "\x7f", "\ud800", "q1\u200e", None):
        refused = change(stand, form, 1, name=name)
        assert refused.refusal == (422, "bad_form") and refused.json["field"] == 1
    assert stand.client("GET", form).json == before.json
    assert change(stand, form, 1, name="\u200fسؤال\xa0١").json["fields"][1]["name"] == "سؤال ١"
    stale = {"If-Match": before.headers["ETag"]}
    assert stand.client("PUT", form, {"fields": []}, **stale).refusal == (412, "changed")


@pytest.fixture(scope="module")
def number(stand):
    return make_quiz(stand, "numbers", pupils=(1,))[1][0] + "/fields/0"


@pytest.mark.parametrize(
    ("typed", "value"),
    [
        ("0,8", "0.8"),
        ("0,125", "0.125"),
        ("3.142", "3.142"),
        ("١٢٫٥", "12.5"),
        ("١٦٬٠٠٠", "16000"),
        ("16 000", "16000"),
        ("1,000,000", "1000000"),
        ("1,234.5", "1234.5"),
        ("1.234,5", "1234.5"),
    ],
)
def test_a_number_with_one_meaning_is_taken(stand, number, typed, value):
    assert stand.client("PUT", number, {"value": typed}).json["fields"][0]["value"] == value


@pytest.mark.parametrize(
    ("typed", "reason"), [("1,000", "ambiguous"), ("١٦،٥٠٠", "ambiguous"), ("1,2,3", "number")]
)
def test_any_other_is_refused_by_name(stand, number, typed, reason):
    refused = stand.client("PUT", number, {"value": typed}).json
    assert refused["reason"] == reason and refused["message"].startswith("q1: ")
