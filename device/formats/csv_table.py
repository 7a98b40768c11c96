"""A .csv table that can be added to, in whatever encoding and with whatever separator it was last saved."""

import codecs
import csv
import io
from collections.abc import Iterable, Iterator
from itertools import islice

from .page_rows import MOST_TITLE_ROWS, NotATable, SpreadsheetRow, columns_of

_STARTS_A_FORMULA = ("=", "+", "-", "@", "\t", "\r")
_SEPARATORS = ",;\t|"
_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_LONGEST_CELL = 2**30  # characters; the module's own limit is less than a long page


class CsvTable:
    """`content` is the whole file. A new one is UTF-8 with a byte-order mark, which Excel needs."""

    def __init__(self, content: bytes = b"") -> None:
        csv.field_size_limit(_LONGEST_CELL)
        self.content = content
        self._mark, self._encoding = _encoding_of(content)
        self._separator, self._line_end, self._header_row = ",", "\r\n", 0
        self._header: list[str] = []
        self._ids: set[str] = set()
        try:
            if (text := self._text()).strip():
                self._survey(text)
        except (UnicodeDecodeError, csv.Error) as error:
            raise NotATable("it is damaged, or is not CSV") from error

    def add(self, rows: Iterable[SpreadsheetRow]) -> None:
        """Those of `rows` whose id it lacks. They are gone through twice."""
        added = [name for name in map(_inert, columns_of(rows)) if name not in self._header]
        # The rows that are there already are only parsed when they need another column.
        old = self._widened(added) if added or not self._header else None
        new = self._written(self._new_rows(rows))
        if old is None and not self.content.endswith(tuple(end.encode(self._encoding) for end in "\r\n")):
            new = self._line_end + new
        try:
            start = self.content[len(self._mark) :] if old is None else old.encode(self._encoding)
            self.content = self._mark + start + new.encode(self._encoding)
        except UnicodeEncodeError:  # Windows-1256 lacks ١٢٣, among others, and no value may be lost.
            whole = (self._text() if old is None else old) + new
            self._mark, self._encoding = codecs.BOM_UTF8, "utf-8"
            self.content = self._mark + whole.encode()

    def _text(self) -> str:
        return self.content[len(self._mark) :].decode(self._encoding)

    def _rows_in(self, text: str) -> Iterator[list[str]]:
        return csv.reader(io.StringIO(text, newline=""), delimiter=self._separator)

    def _survey(self, text: str) -> None:
        self._line_end = "\n" if "\n" in text and "\r\n" not in text else "\r\n"
        for self._separator in _SEPARATORS:
            rows = self._rows_in(text)
            for self._header_row, cells in enumerate(islice(rows, MOST_TITLE_ROWS + 1)):
                if "id" in cells:
                    self._header, column = cells, cells.index("id")
                    self._ids = {row[column] for row in rows if len(row) > column}
                    return
        raise NotATable("it has no column named id")

    def _widened(self, names: list[str]) -> str:
        """The table with more columns."""
        if not self._header:
            self._header = names
            return self._written([names])
        text = self._text()
        width = max(map(len, self._rows_in(text)))  # Someone may have kept notes under no heading.
        self._header = [*self._header, *[""] * (width - len(self._header)), *names]
        rows = self._rows_in(text)
        titles = "".join(
            f"{cells[0]}{self._separator * (len(cells) - 1)}{self._line_end}"
            if cells and cells[0].startswith("sep=")  # Excel knows this hint only without quotes.
            else self._written([cells])
            for cells in islice(rows, self._header_row)
        )
        padded = (cells + [""] * (len(self._header) - len(cells)) for cells in islice(rows, 1, None))
        return titles + self._written([self._header]) + self._written(padded)

    def _new_rows(self, rows: Iterable[SpreadsheetRow]) -> Iterator[list[str]]:
        for row in rows:
            if row.id not in self._ids:
                self._ids |= {row.id} if row.id else set()
                cells = {_inert(name): value for name, value in row.cells.items()}
                yield [_inert(cells.get(name, "")) for name in self._header]

    def _written(self, rows: Iterable[list[str]]) -> str:
        file = io.StringIO()
        csv.writer(
            file, delimiter=self._separator, lineterminator=self._line_end, quoting=csv.QUOTE_ALL
        ).writerows(rows)
        return file.getvalue()


def _encoding_of(content: bytes) -> tuple[bytes, str]:
    """The byte-order mark that the file is to have, and its encoding."""
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return mark, encoding
    if not content.strip():
        return codecs.BOM_UTF8, "utf-8"
    for encoding in ("utf-16-le", "utf-16-be"):
        if content.find("id".encode(encoding)) % 2 == 0:
            return b"", encoding
    if content.isascii():
        return b"", "ascii"  # The first Arabic letter then brings UTF-8 and its mark.
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return b"", "cp1256"
    return b"", "utf-8"


def _inert(value: str | int) -> str:
    """A spreadsheet would run text that starts like a formula, even in quotes."""
    return f"'{value}" if str(value).lstrip(" ").startswith(_STARTS_A_FORMULA) else str(value)
