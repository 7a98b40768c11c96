"""Tables with one row for each page, as .csv and .xlsx. A workbook also has the pages' own tables."""

import pickle
import zlib
from collections.abc import Iterable, Iterator
from typing import ClassVar, Protocol

from .csv_table import CsvTable
from .page_rows import SpreadsheetRow, row_of
from .writer import Scan, Writer


class Table(Protocol):
    """A file's bytes, and a way to add rows that takes no longer when there are many already."""

    content: bytes

    def add(self, rows: Iterable[SpreadsheetRow]) -> None: ...


def open_table(extension: str, content: bytes = b"") -> Table:
    """Raises `NotATable` if `content` is someone else's file."""
    if extension == ".csv":
        return CsvTable(content)
    from .xlsx_table import XlsxTable  # late, since its libraries are large

    return XlsxTable(content)


class PackedRows:
    """Rows that wait for the last one, since the header depends on them all. They are kept compressed."""

    def __init__(self) -> None:
        self._packed: list[bytes] = []

    def append(self, row: SpreadsheetRow) -> None:
        self._packed.append(zlib.compress(pickle.dumps(row), level=1))

    def __iter__(self) -> Iterator[SpreadsheetRow]:
        return (pickle.loads(zlib.decompress(each)) for each in self._packed)


class CsvWriter(Writer):
    extension: ClassVar[str] = ".csv"

    def start(self) -> None:
        self._rows = PackedRows()

    def write_page(self, scan: Scan) -> None:
        self._rows.append(row_of(scan))

    def finish(self) -> None:
        self.stream.write(self._content())

    def _content(self) -> bytes:
        table = open_table(self.extension)
        table.add(self._rows)
        return table.content


class XlsxWriter(CsvWriter):
    extension = ".xlsx"

    def start(self) -> None:
        from .table_sheets import TableSheets  # late, since its libraries are large

        super().start()
        self._tables = TableSheets()

    def write_page(self, scan: Scan) -> None:
        super().write_page(scan)
        self._tables.add(scan.page, self.pages)

    def _content(self) -> bytes:
        return self._tables.added_to(super()._content())
