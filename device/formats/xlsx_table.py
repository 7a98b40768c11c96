"""An .xlsx table that can be added to, whatever someone has done to it in a spreadsheet.

Loading a workbook whole takes about a kilobyte for each cell. So it is read once, as a stream, and new rows
are put into the XML of its first sheet. Everything else in it stays as it was.
"""

import io
import zlib
from collections.abc import Iterable, Iterator
from zipfile import BadZipFile, ZipFile

import openpyxl
from openpyxl.utils import get_column_letter

from .growing_zip import Member, zipped
from .page_rows import MOST_TITLE_ROWS, NotATable, SpreadsheetRow, columns_of
from .sheet_xml import Row, cell_xml, first_sheet, shared_strings, sheet_parts, with_our_styles

_STYLES = "xl/styles.xml"
_NARROWEST_COLUMN, _WIDEST_COLUMN = 11, 60  # characters
LONGEST_CELL = 32_767  # Excel's limit, in UTF-16 units


class XlsxTable:
    """`content` is the whole file."""

    def __init__(self, content: bytes = b"") -> None:
        self.content = content
        self._columns: dict[str, int] = {}
        self._ids: set[str] = set()
        self._header_row, self._last_row, self._width = 1, 1, 0
        if content:
            try:
                self._survey()
                self._unpack([])
            except NotATable:
                raise
            except (BadZipFile, LookupError, ValueError, SyntaxError, OSError, EOFError, zlib.error) as error:
                raise NotATable("it is not a workbook, or is damaged") from error

    def add(self, rows: Iterable[SpreadsheetRow]) -> None:
        """Those of `rows` whose id it lacks. They are gone through more than once."""
        added = [name for name in columns_of(map(_fitted, rows)) if name not in self._columns]
        if added or not self.content:
            self.content = self.content or _empty_workbook(added, rows)
            self._unpack(added)
        for row in map(_fitted, rows):
            if row.id not in self._ids:
                self._ids |= {row.id} if row.id else set()
                self._append(row)
        sheet = self._sheet.ended(b"".join(row.xml() for row in self._spare_rows.values()) + self._sheet_end)
        self.content = zipped(self._members | {self._sheet_name: sheet})

    def _survey(self) -> None:
        """Find the header, the ids and the last row in use. A row with only formats or formulas is free."""
        with ZipFile(io.BytesIO(self.content)) as book, book.open(first_sheet(book)) as sheet:
            shared = shared_strings(book)
            for row in (part for part in sheet_parts(sheet) if isinstance(part, Row)):
                self._width = max(self._width, row.width)
                self._last_row = row.number if row.has_values else self._last_row
                if self._columns:
                    self._ids.add(row.text(self._columns["id"], shared))
                elif row.number <= MOST_TITLE_ROWS + 1:
                    names = {row.text(column, shared): column for column in range(row.width, 0, -1)}
                    if "id" in names:
                        self._columns, self._header_row = names, row.number
        if not self._columns:
            raise NotATable("it has no column named id")

    def _unpack(self, added: list[str]) -> None:
        """Take the workbook apart at the end of its table, and give it the `added` columns."""
        with ZipFile(io.BytesIO(self.content)) as book:
            self._sheet_name = first_sheet(book)
            styles, self._styles = with_our_styles(book.read(_STYLES))
            self._members = {
                name: Member(styles if name == _STYLES else book.read(name)).ended()
                for name in book.namelist()
                if name != self._sheet_name
            }
            columns = {name: column for column, name in enumerate(added, self._width + 1)}
            self._columns, self._width = self._columns | columns, self._width + len(added)
            headings = {
                column: cell_xml(self._header_row, column, name, self._styles["heading"])
                for name, column in columns.items()
            }
            with book.open(self._sheet_name) as sheet:
                self._split(sheet_parts(sheet), headings)

    def _split(self, parts: Iterator[bytes | Row], headings: dict[int, bytes]) -> None:
        start = next(parts)
        assert isinstance(start, bytes)
        self._sheet = Member(start)
        self._spare_rows: dict[int, Row] = {}
        for part in parts:
            if isinstance(part, bytes):
                self._sheet_end = part
            elif part.number > self._last_row:
                self._spare_rows[part.number] = part
            else:
                is_widened = part.number == self._header_row and headings
                self._sheet.write((part.with_cells(headings) if is_widened else part).xml())

    def _append(self, row: SpreadsheetRow) -> None:
        number = self._last_row = self._last_row + 1
        cells = {}
        for name, value in row.cells.items():
            wraps = "\n" in str(value) or len(str(value)) > _WIDEST_COLUMN
            style = ("doubtful" if name in row.doubtful else "sure") + ", wrapped" * wraps
            cells[self._columns[name]] = cell_xml(number, self._columns[name], value, self._styles[style])
        self._sheet.write(self._spare_rows.pop(number, Row.empty(number)).with_cells(cells).xml())


def column_width(characters: int) -> int:
    return min(max(characters + 3, _NARROWEST_COLUMN), _WIDEST_COLUMN)


def _empty_workbook(names: list[str], rows: Iterable[SpreadsheetRow]) -> bytes:
    widths = {name: len(name) for name in names}
    for row in map(_fitted, rows):
        for name, value in row.cells.items():
            widths[name] = max(widths[name], len(str(value)))
    book, file = openpyxl.Workbook(), io.BytesIO()
    sheet = book.worksheets[0]
    sheet.sheet_view.rightToLeft, sheet.freeze_panes = True, "A2"
    sheet["A1"] = names[0] if names else "source"  # so that there is a header's row to fill
    for column, name in enumerate(names, 1):
        sheet.column_dimensions[get_column_letter(column)].width = column_width(widths[name])
    book.save(file)
    return file.getvalue()


def _fitted(row: SpreadsheetRow) -> SpreadsheetRow:
    """Text that is too long for a cell goes on in columns such as `text (2)`."""
    cells = row.cells
    for name, value in row.cells.items():
        if isinstance(value, str) and len(value) > LONGEST_CELL // 2:
            size = LONGEST_CELL if max(value) <= "\uffff" else LONGEST_CELL // 2
            first, *rest = (value[start : start + size] for start in range(0, len(value), size))
            cells = cells | {name: first} | {f"{name} ({count})": text for count, text in enumerate(rest, 2)}
    return SpreadsheetRow(cells, row.doubtful)
