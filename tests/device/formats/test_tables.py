import codecs
import csv
import io
import subprocess

import openpyxl
import pytest
from openpyxl.styles import Font
from warraq.core.forms.marking import with_fields
from warraq.core.page import Field
from warraq.device.formats import Scan, render
from warraq.device.formats.page_rows import row_of
from warraq.device.formats.spreadsheets import open_table
from warraq.device.settings import Settings

from tests.support import needs, page_of

BOX = 0, 0, 10, 10
VALUES = {"الاسم": 'ليلى "بن" عمر،\nالثانية', "الهاتف": "007451", "ملاحظة": "=1+1", "=الحقل": "@SUM(1)"}


def form_scan(source="a.jpg", **more):
    fields = [
        Field(name, value, 0.3 if name == "الهاتف" else 0.99, BOX, BOX)
        for name, value in (VALUES | more).items()
    ]
    return Scan(source, 1, with_fields(page_of(), fields))


def cells_of(extension, content):
    if extension == ".csv":
        return list(csv.reader(io.StringIO(content.decode("utf-8-sig"), newline="")))
    return [[cell or "" for cell in row] for row in openpyxl.load_workbook(io.BytesIO(content)).active.values]


@needs("localc")
@pytest.mark.parametrize(("extension", "guard"), [(".xlsx", ""), (".csv", "'")])
def test_libreoffice_keeps_arabic_and_zeros_and_runs_nothing(tmp_path, extension, guard):
    (tmp_path / f"table{extension}").write_bytes(render(extension, [form_scan()], Settings()))
    as_utf8 = "Text - txt - csv (StarCalc):44,34,76,1,,0,true"  # the last: a quoted field is text
    command = ["soffice", f"-env:UserInstallation={tmp_path.as_uri()}/profile"]
    command += [f"--infilter={as_utf8}"] * (extension == ".csv")
    command += ["--convert-to", f"csv:{as_utf8}", "--outdir", "shown", f"table{extension}"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True, timeout=300)
    header, row = cells_of(".csv", (tmp_path / "shown" / "table.csv").read_bytes())
    assert header[2:6] == ["الاسم", "الهاتف", "ملاحظة", f"{guard}=الحقل"]
    assert row[2:6] == [VALUES["الاسم"], "007451", f"{guard}=1+1", f"{guard}@SUM(1)"]


def test_only_doubtful_cells_are_shaded():
    sheet = openpyxl.load_workbook(io.BytesIO(render(".xlsx", [form_scan()], Settings()))).active
    assert [cell.value for cell in sheet[2] if cell.fill.fill_type] == ["007451"]


def added(extension, content, *names, **more):
    table = open_table(extension, content)
    for name in names:
        table.add([row_of(form_scan(f"{name}.jpg", **more), name)])
    return table.content


def resaved(change):
    """A table of one row, after `change` was made to its sheet."""
    book = openpyxl.load_workbook(io.BytesIO(added(".xlsx", b"", "a")))
    change(book.active)
    book.save(file := io.BytesIO())
    return file.getvalue()


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_a_row_is_added_once_and_a_new_field_gets_a_column(extension):
    table = added(extension, added(extension, b"", "a", "a"), "b", "b", المدينة="تونس")
    header, *rows = cells_of(extension, added(extension, table, "a", "b"))
    assert [(row[0], row[header.index("المدينة")]) for row in rows] == [("a.jpg", ""), ("b.jpg", "تونس")]


@pytest.mark.parametrize("extension", [".csv", ".xlsx"])
def test_someone_elses_file_is_not_added_to(extension):
    with pytest.raises(ValueError, match=r"no column named id|not a workbook"):
        open_table(extension, b"name,age\n")


@pytest.mark.parametrize("more", [{}, {"المدينة": "تونس"}])
@pytest.mark.parametrize(
    ("encoding", "separator", "title"),
    [
        ("utf-8-sig", ";", ""),
        ("cp1256", ";", "sep=;\r\n"),
        ("cp1256", ",", '"الصف"\r\n'),
        ("utf-16", "\t", ""),
        ("utf-16-be", "\t", ""),
        ("utf-8", ",", ""),
    ],
)
def test_a_csv_keeps_the_form_in_which_excel_saved_it(encoding, separator, title, more):
    csv.writer(saved := io.StringIO(), delimiter=separator).writerows(
        cells_of(".csv", added(".csv", b"", "a"))
    )
    table = added(".csv", (title + saved.getvalue().rstrip()).encode(encoding), "a", "b", "c", **more)
    assert (text := table.decode(encoding)).startswith(title)
    rows = list(csv.DictReader(io.StringIO(text.removeprefix(title), newline=""), delimiter=separator))
    assert [(row["id"], row["الاسم"]) for row in rows] == [(name, VALUES["الاسم"]) for name in "abc"]


def test_a_value_that_windows_1256_lacks_turns_the_csv_into_utf_8():
    table = added(".csv", "الاسم;id\r\nعمر;a\r\n".encode("cp1256"), "b", الهاتف="٠٧٤")
    rows = list(csv.DictReader(io.StringIO(table.decode("utf-8-sig"), newline=""), delimiter=";"))
    assert (rows[0]["الاسم"], rows[1]["الهاتف"]) == ("عمر", "٠٧٤") and table.startswith(codecs.BOM_UTF8)


def test_rows_with_only_formats_or_formulas_are_filled_and_a_teachers_work_stays():
    def prepare(sheet):
        sheet.insert_rows(1)
        sheet["A1"], sheet["K3"] = "الصف الرابع", "ممتاز"
        sheet.parent.create_sheet("notes")["A1"] = "=1+1"
        for row in range(4, 201):
            sheet.cell(row, 1).font = Font(italic=True)
            sheet.cell(row, 12, f"=B{row}*2")

    book = openpyxl.load_workbook(io.BytesIO(added(".xlsx", resaved(prepare), "b", "c", المدينة="تونس")))
    places = "A1", "K3", "A4", "A5", "A6", "L4", "L200", "M2", "M5"
    expected = "الصف الرابع", "ممتاز", "b.jpg", "c.jpg", None, "=B4*2", "=B200*2", "المدينة", "تونس"
    assert tuple(book.active[place].value for place in places) == expected
    assert book["notes"]["A1"].value == "=1+1" and book.active["A6"].font.italic


def test_lines_wrap_and_text_too_long_for_a_cell_goes_on_in_the_next():
    text = "كلمة " * 15_000 + "<&>"
    header, row = openpyxl.load_workbook(io.BytesIO(added(".xlsx", b"", "a", نص=text))).active.rows
    cells = {name.value: cell for name, cell in zip(header, row, strict=True)}
    assert "".join(cells[name].value for name in ("نص", "نص (2)", "نص (3)")) == text
    assert [cells[name].alignment.wrap_text or False for name in ("الاسم", "الهاتف")] == [True, False]
