import json
from contextlib import chdir, redirect_stderr, redirect_stdout
from io import StringIO

import numpy as np
import openpyxl
import pypdfium2
import pytest
from warraq.device import cli
from warraq.device.dictation.marked_page import COLOURS

from tests.device.dictation import exercise_book as book

PILE = {
    "=1+1.png": book.FAULTLESS,
    "b1.png": book.FIRST_PAGE,
    "b2.png": book.SECOND_PAGE,
    "c.png": book.OTHER_TEXT,
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("class")
    (folder / "text.txt").write_text(book.TEXT, "utf-16")
    for name, lines in PILE.items():
        (folder / name).write_bytes(book.png(lines))
    return folder


def mark(folder, *words, text="text.txt"):
    with chdir(folder), redirect_stdout(StringIO()) as out, redirect_stderr(StringIO()) as errors:
        return cli.main(["mark", "--text", text, *words]), out.getvalue(), errors.getvalue()


@pytest.fixture(scope="module")
def pupils(folder):
    code, out, errors = mark(
        folder, *PILE, "--format", "json", *(f"-oall.{each}" for each in ("pdf", "xlsx", "json"))
    )
    assert (code, out) == (0, (folder / "all.json").read_text("utf-8"))
    assert "c.png, page 1: This page holds another text" in errors
    return [json.loads(line) for line in out.splitlines()]


def test_each_pupil_is_one_line_with_an_entry_for_each_word(pupils):
    faultless, two_pages, other = pupils
    assert faultless["marks"] == {"right": 19, "wrong": 0, "missing": 0, "check": 0, "out_of": 19}
    assert [each["name"] for each in (faultless, two_pages)] == ["سلمى منصور", "عمر خالد"]
    words = two_pages["dictation"]
    assert [
        (each["word"], each["written"], each["mistake"]) for each in words if each["verdict"] == "wrong"
    ] == book.WRONG
    assert [(each["word"], each["box"]) for each in words if each["verdict"] == "missing"] == [("بيته", None)]
    assert [each["page"] for each in words] == [1] * 10 + [2, 2, 2, None] + [2] * 5
    assert other["warnings"] == ["other_text"] and other["marks"]["missing"] == 19


def test_a_box_holds_its_word(pupils):
    ink = book.page(book.FIRST_PAGE) < 100
    boxes = [each["box"] for each in pupils[1]["dictation"][:10]]
    assert [box[0] for box in boxes[:6]] == sorted((box[0] for box in boxes[:6]), reverse=True)
    below_the_name = ink[min(box[1] for box in boxes) :].sum()
    assert sum(ink[y : y + down, x : x + across].sum() for x, y, across, down in boxes) == pytest.approx(
        below_the_name, rel=0.05
    )


@pytest.mark.usefixtures("pupils")
def test_the_pages_come_back_marked_in_colour(folder):
    def colours(page):
        body = np.array(page.render(2).to_pil().convert("RGB"))[150:].astype(int)
        return {name for name, colour in COLOURS.items() if (abs(body - colour).max(axis=2) < 30).sum() > 20}

    pages = map(colours, pypdfium2.PdfDocument(folder / "all.pdf"))
    assert list(pages) == [{"right"}, {"right", "wrong"}, {"right", "missing"}, set()]


@pytest.mark.usefixtures("pupils")
def test_the_class_has_a_table(folder):
    sheets = openpyxl.load_workbook(folder / "all.xlsx").worksheets
    marks, words, kinds = (list(sheet.values)[1:] for sheet in sheets)
    assert [row[1:7] for row in marks] == [
        ("=1+1.png", 19, 0, 0, 0, 19),
        ("b1.png, b2.png", 15, 3, 1, 0, 19),
        ("c.png", *[None] * 5),
    ]
    assert sheets[0]["B2"].data_type == "s"
    assert words[0] == ("المدرسةِ", 1, 0, "المدرست (1)") and len(words) == 4
    assert {(name.split()[-1], count) for name, count in kinds} == {(kind, 1) for *_, kind in book.WRONG}


def test_the_teacher_chooses_which_kinds_count_and_a_bad_file_stops_nothing(folder):
    code, out, errors = mark(folder, "text.txt", "b1.png", "--ignore", "tanwin,ta_marbuta")
    assert code == 3 and "text.txt: " in errors
    assert out.splitlines()[:2] == [
        "b1.png: 9/19 (1 wrong, 9 missing)",
        "\twrong\tالصباح\tالسباح\tsimilar_sound",
    ]


@pytest.mark.parametrize(
    ("text", "words", "code", "message"),
    [
        ("... ؟", ["b1.png"], 2, "has no words"),
        ("كلمة " * 601, ["b1.png"], 2, "Give up to 600"),
        ("ب" * 50, ["b1.png"], 2, "Put spaces"),
        ("قلم", ["b1.png", "-o", "marks.docx"], 2, "Use one of: .pdf .xlsx .json"),
        ("قلم", ["b1.png", "--ignore", "dots"], 2, "hamza"),
        ("قلم", ["b1.png", "-o", "nowhere/marks.pdf"], 4, "Cannot be written"),
        ("قلم", ["lost.png", "-o", "marks.pdf"], 3, "nothing was marked"),
    ],
    ids=lambda value: str(value)[:12],
)
def test_bad_input_is_refused_and_leaves_no_file(folder, text, words, code, message):
    (folder / "bad.txt").write_text(text, "utf-8")
    result = mark(folder, *words, text="bad.txt")
    assert result[:2] == (code, "") and message in result[2]
    assert not list(folder.glob("marks.*"))
