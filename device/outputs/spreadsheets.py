"""Tables with one row for each page, as .csv and .xlsx. A table can also be added to."""

import csv
import io
import zipfile
from collections.abc import Sequence
from typing import Any, ClassVar

from .page_rows import SpreadsheetRow, columns_of, row_of
from .writer import Scan, Writer

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_AMBER = "FDE7B8"
_WIDEST_COLUMN = 60  # characters


def as_csv(rows: Sequence[SpreadsheetRow], earlier: bytes = b"") -> bytes:
    """The `earlier` file with those of `rows` whose id it lacks. The byte-order mark is for Excel."""
    table = list(csv.reader(io.StringIO(earlier.decode("utf-8-sig"), newline="")))
    header, old = (table[0], table[1:]) if table else ([], [])
    if table and "id" not in header:
        raise ValueError("it has no column named id")
    known = {cells[header.index("id")] for cells in old if len(cells) > header.index("id")}
    new = [
        {_inert(name): _inert(value) for name, value in row.cells.items()}
        for row in rows
        if row.cells.get("id") not in known
    ]
    header += [name for name in map(_inert, columns_of(rows)) if name not in header]
    file = io.StringIO()
    writer = csv.writer(file, quoting=csv.QUOTE_ALL)
    writer.writerows([header, *(cells + [""] * (len(header) - len(cells)) for cells in old)])
    writer.writerows([cells.get(name, "") for name in header] for cells in new)
    return file.getvalue().encode("utf-8-sig")


def as_xlsx(rows: Sequence[SpreadsheetRow], earlier: bytes = b"") -> bytes:
    """The same for a workbook, whose first sheet is the table."""
    import openpyxl
    from openpyxl.styles import Font, PatternFill

    try:
        book = openpyxl.load_workbook(io.BytesIO(earlier)) if earlier else openpyxl.Workbook()
    except (zipfile.BadZipFile, KeyError) as error:
        raise ValueError("it is not a workbook") from error
    sheet = book.worksheets[0]
    header = [cell.value for cell in sheet[1]] if earlier else []
    if earlier and "id" not in header:
        raise ValueError("it has no column named id")
    known = (
        {cells[header.index("id")] for cells in sheet.iter_rows(min_row=2, values_only=True)}
        if earlier
        else set()
    )
    sheet.sheet_view.rightToLeft, sheet.freeze_panes = True, "A2"
    for name in (name for name in columns_of(rows) if name not in header):
        header.append(name)
        cell = _put(sheet, 1, len(header), name)
        cell.font = Font(bold=True)
        longest = max(len(str(row.cells.get(name, ""))) for row in rows)
        sheet.column_dimensions[cell.column_letter].width = min(
            max(longest, len(name), 8) + 3, _WIDEST_COLUMN
        )
    new = [row for row in rows if row.cells.get("id", "") not in known]
    for number, row in enumerate(new, sheet.max_row + 1):
        for name, value in row.cells.items():
            cell = _put(sheet, number, header.index(name) + 1, value)
            if name in row.doubtful:
                cell.fill = PatternFill("solid", fgColor=_AMBER)
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


TABLES = {".csv": as_csv, ".xlsx": as_xlsx}


class CsvWriter(Writer):
    """Rows are small, and the header depends on them all, so they are kept until the end."""

    extension: ClassVar[str] = ".csv"

    def start(self) -> None:
        self._rows: list[SpreadsheetRow] = []

    def write_page(self, scan: Scan) -> None:
        self._rows.append(row_of(scan))

    def finish(self) -> None:
        self.stream.write(TABLES[self.extension](self._rows))


class XlsxWriter(CsvWriter):
    extension = ".xlsx"


def _inert(value: str | int) -> str:
    """A spreadsheet would run text that starts like a formula, even in quotes."""
    return f"'{value}" if str(value).lstrip(" ").startswith(_STARTS_A_FORMULA) else str(value)


def _put(sheet: Any, row: int, column: int, value: str | int) -> Any:
    cell = sheet.cell(row, column, None if value == "" else value)
    if isinstance(value, str) and value:
        cell.data_type, cell.number_format = "s", "@"  # neither a formula, nor a number that loses its zeros
    return cell
