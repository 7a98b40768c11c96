import csv
import json
import shutil

import pytest
from PIL import Image
from warraq.device import cli
from warraq.device.inputs.form_file import EXAMPLES, read_form

SIGN_UP = {
    "الاسم": "ليلى بن عمر",
    "الميلاد": "2011-03-17",
    "المدينة": "صفاقس",
    "الهاتف": "07451896",
    "المدرسة": None,
    "استعارة": True,
    "نادي الخط": False,
    "القراءة": "قصص الرحلات وكتب التاريخ\nوكل ما كتب عن البحر",
}


@pytest.fixture
def scan(capsys):
    return lambda *words: (cli.main(["scan", *map(str, words)]), *capsys.readouterr())


@pytest.fixture
def form(tmp_path):
    return shutil.copytree(EXAMPLES / "sign-up", tmp_path / "sign-up") / "form.toml"


def edit(path, old, new):
    text = path.read_text("utf-8")
    assert old in text
    path.write_text(text.replace(old, new, 1), "utf-8")


def test_the_sign_up_example(scan):
    code, out, _ = scan("--demo", "--form", "sign-up", "--format", "json")
    fields = json.loads(out)["fields"]
    assert (code, {field["name"]: field["value"] for field in fields}) == (0, SIGN_UP)
    assert set(fields[0]) == {"name", "value", "confidence", "box"}


def test_the_worksheet_example(scan):
    fields = json.loads(scan("--demo", "--form", "worksheet", "--format", "json")[1])["fields"]
    assert [field["value"] for field in fields if field.get("right") is not True] == ["عمر خالد", "ط", "سغير"]


def test_a_worksheet_follows_the_kinds_of_mistake_that_count(scan):
    flags = "--demo", "--form", "worksheet", "--format", "json", "--set", "dictation.ignore=similar_sound"
    assert {field["value"]: field.get("right") for field in json.loads(scan(*flags)[1])["fields"]}[
        "سغير"
    ] is True


def test_each_page_is_a_row_and_another_form_is_no_row_of_nonsense(scan, form, tmp_path):
    pictures = [EXAMPLES / name / "sample.jpg" for name in ("sign-up", "worksheet")]
    code, _, errors = scan("--form", form, *pictures, "-o", tmp_path / "all.csv")
    with (tmp_path / "all.csv").open(encoding="utf-8-sig", newline="") as file:
        right, other = csv.DictReader(file)
    assert (code, right["الهاتف"], right["استعارة"], right["warnings"]) == (0, "07451896", "true", "")
    assert other["warnings"].startswith("wrong_form") and not any(other[name] for name in SIGN_UP)
    assert "form" in errors


def test_the_blank_may_be_a_pdf(scan, form):
    Image.open(form.parent / "blank.png").convert("L").save(form.parent / "blank.pdf", resolution=203.2)
    edit(form, "blank.png", "blank.pdf")
    assert read_form(form).size == pytest.approx((1680, 2376), abs=2)
    fields = json.loads(scan("--form", form, form.parent / "sample.jpg", "--format", "json")[1])["fields"]
    assert {field["name"]: field["value"] for field in fields} == SIGN_UP


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_form_file_as_notepad_saves_it(form, encoding):
    expected = read_form(form).fields
    form.write_bytes(form.read_text("utf-8").replace("\n", "\r\n").encode(encoding))
    assert read_form(form).fields == expected


def test_a_form_file_as_it_is_typed_on_an_arabic_windows(form):
    (form.parent / "new").mkdir()
    (form.parent / "blank.png").rename(form.parent / "new/blank.png")
    edit(form, "blank.png", r"new\blank.png")
    edit(form, "[140, 595, 900, 120]", "[١٤٠، ٥٩٥، ٩٠٠، ١٢٠]")
    edit(form, "length = 8", "answer = 0,8")
    edit(form, '"tick"', '"tick"\nanswer = True')
    fields = read_form(form).fields
    assert (140, 595, 900, 120) in [field.box for field in fields]
    assert {field.answer for field in fields} == {None, "0.8", True}


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('kind = "date"', 'kind = "day"', ["الميلاد", "'day'", "date"]),
        ("[140, 595, 900, 120]", "[140, 595, 900]", ["الميلاد", "box"]),
        ("[140, 595, 900, 120]", "[1400, 595, 900, 120]", ["الميلاد", "runs off the blank"]),
        ('name = "المدرسة"', 'name = "الاسم"', ["الاسم", "earlier field"]),
        ('name = "الاسم"\n', "", ["Field 1", "name"]),
        ("length = 8", 'length = 8\nanswer = "12"', ["الهاتف", "8 digits"]),
        ("length = 8", "lenght = 8", ["الهاتف", "'lenght'"]),
        ('"قابس"]', '"قابس"]\nanswer = "باجة"', ["المدينة", "one of its choices"]),
        ("version = 1", "version = 3", ["Upgrade"]),
        ("blank.png", "gone.png", ["gone.png"]),
        ('"text"', "“text”", ["curly"]),
        ("length = 8", 'answer = "16,000"', ["الهاتف", "16000 or 16"]),
        ("length = 8", "answer = 012", ["cannot start with 0"]),
        ('[[field]]\nname = "الاسم"', 'name = "الاسم"', ["[[field]]"]),
        ('[[field]]\nname = "المدرسة"', 'name = "المدرسة"', ["[[field]]"]),
        pytest.param("[140, 595, 900, 120]", "[" * 600, ["nested"], id="brackets"),
    ],
)
def test_a_bad_form_file_is_refused_before_any_page(scan, form, old, new, words):
    edit(form, old, new)
    code, out, errors = scan("--form", form, "no-such-picture.png")
    assert (code, out) == (2, "") and "no-such-picture" not in errors
    assert [word for word in words if word not in errors] == []
