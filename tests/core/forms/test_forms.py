"""Typeset values on a drawn form, through a simulated camera."""

import numpy as np
import pytest
from warraq.core import Reader
from warraq.core.errors import UsageError
from warraq.core.forms.form import Form
from warraq.core.forms.marking import tally
from warraq.core.text.dates import as_date

from tests.core.forms.filling import LABELS, blank_form, photographed, tick, write
from tests.core.printables.photographs import photograph
from tests.pictures import font, typeset

CITIES = "تونس", "صفاقس", "سوسة", "القيروان"
ROWS = [
    {"kind": "text"},
    {"kind": "number", "length": 5},
    {"kind": "date"},
    {"kind": "choice", "choices": CITIES},
    {"kind": "letter"},
    {"kind": "text", "lines": 2},
    {"kind": "tick"},
    {"kind": "number"},
]
WRITTEN = ["ليلى بن عمر", "٠٧٤٥١", "17/3/2011", "صفاقس", "ش", "قصص الرحلات\nوكتب التاريخ", True, "42.75"]
VALUES = ["ليلى بن عمر", "07451", "2011-03-17", "صفاقس", "ش", "قصص الرحلات\nوكتب التاريخ", True, "42.75"]


def filled(form, written, shift=(0, 0)):
    sheet = form.blank.copy()
    for field, value in zip(form.fields, written, strict=True):
        if value is True:
            write(sheet, field.box, tick(np.random.default_rng(1)), 50)
        for row, line in enumerate(value.split("\n") if isinstance(value, str) else ()):
            x, y, width, _ = field.box
            moved = shift if width > 200 else (0, 0)
            write(sheet, (x, y + 104 * row, width, 104), typeset([line], face=font(72)), shift=moved)
    return sheet


def values(page):
    return [field.value for field in page.fields]


@pytest.fixture(scope="module")
def form():
    return blank_form(ROWS)


@pytest.fixture(scope="module")
def form_reader(form):
    return Reader(form=form)


@pytest.mark.parametrize("angle", [3, 70, 184, 300])
def test_every_kind_at_any_turn(form, form_reader, angle):
    page = form_reader.read(photograph(filled(form, WRITTEN), angle=angle, curl=2.0, side=2600, seed=angle))
    assert values(page) == VALUES
    assert page.warnings == [] and page.lines[3].text == "field 3: صفاقس"


def test_an_empty_field_is_never_a_guess(form, form_reader):
    page = form_reader.read(photographed(form.blank, 2))
    assert values(page) == [None] * 6 + [False, None]
    assert min(field.confidence for field in page.fields) > 0.9


def test_writing_over_a_fields_edge_is_still_its_own(form, form_reader):
    assert values(form_reader.read(photographed(filled(form, WRITTEN, shift=(45, 34)), 3))) == VALUES


def test_what_a_field_cannot_hold_is_not_given(form, form_reader):
    written = [None, None, "31/2/2011", "الإسكندرية", None, None, None, None]
    date, city = form_reader.read(photographed(filled(form, written), 4)).fields[2:4]
    assert city.value is None
    assert date.value is None and date.confidence < 0.5


def test_the_blank_may_be_a_photograph(form):
    blank = photograph(form.blank, angle=0, curl=0.0, side=2400, seed=1)
    boxes = [field.box for field in Reader(form=form).read(blank).fields]
    fields = tuple(
        type(field)(**vars(field) | {"box": box}) for field, box in zip(form.fields, boxes, strict=True)
    )
    reader = Reader(form=Form(blank, blank.shape[::-1], fields))
    assert values(reader.read(photographed(filled(form, WRITTEN), 5))) == VALUES


def test_another_form_gives_a_warning_and_its_text(form_reader):
    other = blank_form(ROWS[::-1], title="طلب رخصة سياقة", labels=LABELS[::-1])
    for picture in (photographed(other.blank, 6), np.full((900, 700), 230, np.uint8)):
        page = form_reader.read(picture)
        assert page.fields == () and page.warnings[0] == "wrong_form"
    assert "رخصة" in form_reader.read(other.blank).text


@pytest.mark.parametrize(
    "change", [{"title": "استمارة انسحاب من النادي الثقافي"}, {"labels": LABELS[1:] + LABELS[:1]}]
)
def test_other_print_on_the_same_design_is_another_form(form_reader, change):
    page = form_reader.read(photographed(filled(blank_form(ROWS, **change), WRITTEN), 8))
    assert page.fields == () and page.warnings[0] == "wrong_form"


def test_a_name_written_over_the_title_is_not(form, form_reader):
    sheet = filled(form, WRITTEN)
    write(sheet, (450, 120, 700, 104), typeset(["خالد محمود الصف الخامس"], face=font(60, "Noto Sans Arabic")))
    assert values(form_reader.read(photographed(sheet, 9))) == VALUES


def test_a_blank_without_print_is_refused(form):
    with pytest.raises(UsageError, match="no print"):
        Reader(form=Form(np.full_like(form.blank, 255), form.size, form.fields))


def test_a_worksheet_is_marked_and_its_answers_do_not_sway_the_reading():
    answers = {"text": "صغير", "number": "48", "letter": "ض", "tick": True}
    rows = [{"kind": kind, "answer": answer} for kind, answer in answers.items() for _ in range(2)]
    form, unmarked = blank_form(rows), blank_form([{"kind": row["kind"]} for row in rows])
    photo = photographed(filled(form, ["صغير", "سغير", "٤٨", "٤٧", "ض", "ط", True, None]), 7)
    page = Reader(form=form).read(photo)
    assert values(page) == values(Reader(form=unmarked).read(photo))
    assert values(page) == ["صغير", "سغير", "48", "47", "ض", "ط", True, False]
    assert [field.right for field in page.fields[::2]] == [True] * 4
    assert all(field.mark in ("wrong", "check") for field in page.fields[1::2])
    assert tally(page.fields)["right"] == 4 and page.lines[-1].text.startswith("marks: 4/8")


@pytest.mark.parametrize(
    ("written", "date"),
    [
        ("17/3/2011", "2011-03-17"),
        ("2011-3-17", "2011-03-17"),
        ("29.02.2024", "2024-02-29"),
        ("29/2/2023", None),
        ("2011/13/1", None),
        ("17/3", None),
    ],
)
def test_dates(written, date):
    assert as_date(written) == date
