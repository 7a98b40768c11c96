"""The frame of a PDF file: numbered objects, then a table of where each starts (ISO 32000-1, 7.5).

Libraries hold every picture until they save. For 500 pages, fpdf2 takes 332 MB and pikepdf 154 MB.
"""

import uuid
import zlib
from typing import BinaryIO


class PdfObjects:
    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self._written = 0
        self._starts: list[int] = []
        self._write(b"%PDF-1.5\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self) -> int:
        """The number for an object that others must name before it can be written."""
        self._starts.append(0)
        return len(self._starts)

    def add(self, entries: str, data: bytes | None = None, number: int | None = None) -> str:
        """Write a dictionary, with `data` as its stream, and return a reference to it."""
        number = number or self.reserve()
        self._starts[number - 1] = self._written
        if data is None:
            self._write(f"{number} 0 obj\n<<{entries}>>\nendobj\n".encode())
        else:
            head = f"{number} 0 obj\n<<{entries} /Length {len(data)}>>\nstream\n"
            self._write(head.encode(), data, b"\nendstream\nendobj\n")
        return f"{number} 0 R"

    def add_compressed(self, text: str) -> str:
        return self.add("/Filter /FlateDecode", zlib.compress(text.encode()))

    def close(self, catalog: str, info: str) -> None:
        size, name = len(self._starts) + 1, uuid.uuid4().hex
        table = "".join(f"{start:010} 00000 n \n" for start in self._starts)
        trailer = (
            f"trailer\n<</Size {size} /Root {catalog} /Info {info} /ID [<{name}> <{name}>]>>\n"
            f"startxref\n{self._written}\n%%EOF\n"
        )
        self._write(f"xref\n0 {size}\n0000000000 65535 f \n{table}{trailer}".encode())

    def _write(self, *pieces: bytes) -> None:
        self._written += sum(map(self._stream.write, pieces))
