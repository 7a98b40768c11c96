"""Each scan's file as it came. It is kept in pieces, so that it is never read or erased all at once."""

import bisect
import io
import itertools
import sqlite3
from typing import Any, BinaryIO

from ...core.errors import WarraqError
from .records import NoSuchScan
from .sqlite_file import Database

_PIECE_BYTES = 2**19
_PIECES = """
SELECT 'originals', scan, length(data) FROM originals WHERE scan = ?1
UNION ALL SELECT 'pieces', id, length(data) FROM pieces WHERE scan = ?1 ORDER BY 1, 2
"""


def store_original(
    journal: sqlite3.Connection, scan: int, stroke_map: bytes | None, file: BinaryIO, size: int
) -> bool:
    """Whether the file had all of its `size`."""
    first = file.read(min(_PIECE_BYTES, size))
    journal.execute("INSERT INTO originals VALUES (?, ?, ?)", (scan, stroke_map, first))
    left = size - len(first)
    while left and (piece := file.read(min(_PIECE_BYTES, left))):
        journal.execute("INSERT INTO pieces (scan, data) VALUES (?, ?)", (scan, piece))
        left -= len(piece)
    return not left


class Original:
    """Opens the file for reading. The journal is locked only while a piece is being fetched."""

    def __init__(self, database: Database, scan: int) -> None:
        self._database, self._pieces = database, database.rows(_PIECES, scan)
        if not self._pieces:
            raise NoSuchScan(f"Scan {scan} is not in the journal. It may have been deleted.")
        self._starts = [0, *itertools.accumulate(length for *_, length in self._pieces)]
        self.size = self._starts[-1]
        self.fault: WarraqError | None = None  # A decoder would blame the picture for it.

    def open(self) -> BinaryIO:
        return io.BufferedReader(_Reader(self), _PIECE_BYTES // 8)

    def read(self, start: int, most: int) -> bytes:
        """Up to the end of the piece that `start` is in."""
        if start >= self.size:
            return b""
        place = bisect.bisect_right(self._starts, start) - 1
        table, row, _ = self._pieces[place]
        try:
            with self._database.transaction() as journal:
                if not journal.execute(f"SELECT 1 FROM {table} WHERE rowid = ?", [row]).fetchone():
                    raise NoSuchScan("The scan was deleted while it was being read.")
                with journal.blobopen(table, "data", row, readonly=True) as blob:
                    blob.seek(start - self._starts[place])
                    return blob.read(most)
        except WarraqError as error:
            self.fault = error
            raise


class _Reader(io.RawIOBase):
    def __init__(self, original: Original) -> None:
        self._original, self._position = original, 0

    def readable(self) -> bool:
        return True

    def seekable(self) -> bool:
        return True

    def seek(self, offset: int, whence: int = io.SEEK_SET) -> int:
        self._position = max(0, (0, self._position, self._original.size)[whence] + offset)
        return self._position

    def readinto(self, buffer: Any) -> int:
        data = self._original.read(self._position, len(buffer))
        buffer[: len(data)] = data
        self._position += len(data)
        return len(data)

    def readall(self) -> bytes:
        whole = io.BytesIO()
        while whole.write(self.read(_PIECE_BYTES) or b""):
            pass
        return whole.getvalue()
