import csv
import io
import subprocess

import openpyxl
import pytest
from warraq.core.forms.marking import with_fields
from warraq.core.page import Field
from warraq.device.outputs import Scan, render
from warraq.device.outputs.page_rows import row_of
from warraq.device.outputs.spreadsheets import TABLES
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


@pytest.mark.parametrize("extension", TABLES)
def test_a_row_is_added_once_and_a_new_field_gets_a_column(extension):
    first, second = row_of(form_scan(), "one"), row_of(form_scan("b.jpg", المدينة="تونس"), "two")
    table = b""
    for row in (first, first, second, first, second):
        table = TABLES[extension]([row], table)
    header, *rows = cells_of(extension, table)
    assert [(row[0], row[header.index("المدينة")]) for row in rows] == [("a.jpg", ""), ("b.jpg", "تونس")]


@pytest.mark.parametrize("extension", TABLES)
def test_someone_elses_file_is_not_added_to(extension):
    with pytest.raises(ValueError, match=r"no column named id|not a workbook"):
        TABLES[extension]([row_of(form_scan(), "one")], b"name,age\n")
