"""A ZIP file with one member that grows in its middle, without being compressed all over again.

`zipfile` cannot take bytes that are compressed already, so the few records of the format are written
here. They are those of PKWARE's APPNOTE, section 4.3.
"""

import struct
import zlib
from collections.abc import Mapping

_RAW = -15  # deflate with no wrapper of its own
_VERSION, _UTF8_NAMES, _DEFLATED, _FIRST_DATE = 20, 0x800, 8, 0x21


class Member:
    """Bytes that are compressed as they come."""

    def __init__(self, data: bytes = b"") -> None:
        self._packer = zlib.compressobj(wbits=_RAW)
        self._packed = bytearray()
        self._checksum = self._size = 0
        self.write(data)

    def write(self, data: bytes) -> None:
        self._packed += self._packer.compress(data)
        self._checksum, self._size = zlib.crc32(data, self._checksum), self._size + len(data)

    def ended(self, tail: bytes = b"") -> tuple[bytes, int, int]:
        """Its compressed bytes, checksum and size if it ended in `tail`. It can still be written to."""
        packer = self._packer.copy()
        packed = bytes(self._packed) + packer.compress(tail) + packer.flush()
        return packed, zlib.crc32(tail, self._checksum), self._size + len(tail)


def zipped(members: Mapping[str, tuple[bytes, int, int]]) -> bytes:
    """The file that holds these ended members."""
    body, directory = bytearray(), bytearray()
    for text, (packed, checksum, size) in members.items():
        name = text.encode()
        sizes = checksum, len(packed), size, len(name), 0
        facts = struct.pack("<5H3L2H", _VERSION, _UTF8_NAMES, _DEFLATED, 0, _FIRST_DATE, *sizes)
        directory += b"PK\1\2" + struct.pack("<H", _VERSION) + facts
        directory += struct.pack("<3H2L", 0, 0, 0, 0, len(body)) + name
        body += b"PK\3\4" + facts + name + packed
    end = struct.pack("<4H2LH", 0, 0, len(members), len(members), len(directory), len(body), 0)
    return bytes(body + directory + b"PK\5\6" + end)
