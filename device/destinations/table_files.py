"""The tables that the service keeps in its output folder, and that people open and save meanwhile."""

import itertools
import threading
from collections.abc import Iterable
from pathlib import Path

from ...core.errors import OutputError
from ..formats.page_rows import NotATable, SpreadsheetRow
from ..formats.spreadsheets import Table, open_table
from ..runtime.whole_files import failing_as_output, write_whole

_TABLES_KEPT = 4  # two forms, each in both formats


class TableFiles:
    """Remembers the last few tables, so that one is parsed again only once someone else has changed it."""

    def __init__(self) -> None:
        self._kept: dict[Path, Table] = {}
        self._lock = threading.Lock()

    def add_rows(self, path: Path, rows: Iterable[SpreadsheetRow]) -> None:
        with self._lock, failing_as_output(path):
            content, table = path.read_bytes() if path.exists() else b"", self._kept.pop(path, None)
            try:
                if table is None or table.content != content:
                    table = open_table(path.suffix, content)
            except NotATable as error:
                raise OutputError(
                    f"{path}: Cannot be added to: {error}. Move it aside to start a new table."
                ) from error
            table.add(rows)
            write_whole(path, table.content)
            self._kept = dict([*self._kept.items(), (path, table)][-_TABLES_KEPT:])

    def move_aside(self, path: Path) -> None:
        """`quiz.csv` becomes `quiz (1).csv`, so that the next row starts a new table."""
        with self._lock, failing_as_output(path):
            if path.exists():
                names = (path.with_stem(f"{path.stem} ({count})") for count in itertools.count(1))
                path.rename(next(name for name in names if not name.exists()))
