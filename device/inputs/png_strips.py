"""Decode a PNG a few rows at a time. Pillow would hold it whole, at up to 4 bytes a pixel.

A PNG stores each row as its difference from the row above. So a strip is made into a small PNG of its own,
which begins with the last row of the strip before it.
"""

import io
import struct
import zlib
from collections.abc import Iterator
from typing import BinaryIO

import numpy as np
from PIL import Image

from .limits import cut_short

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_HEADER = struct.Struct(">2I5B")  # width, height, bits, colour type, and three methods
_CHANNELS = {0: 1, 2: 3, 4: 2, 6: 4}  # by colour type
# Each pass of an interlaced picture: its first column and row, and its steps across and down.
_ADAM7 = (0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)
_UNFILTERED = b"\0"
_READ_BYTES = 2**16


def strips(file: BinaryIO, step: int) -> Iterator[tuple[tuple[slice, slice], Image.Image]]:
    """`step` rows at a time, each with its place. An interlaced picture is seven sparser ones in turn."""
    width, height, bits, colour, *_, is_interlaced = _HEADER.unpack(content_of(file, b"IHDR"))
    transparent = content_of(file, b"tRNS")
    stored = _Inflated(_pieces_of(file, b"IDAT"))
    for left, top, across, down in _ADAM7 if is_interlaced else [(0, 0, 1, 1)]:
        columns = len(range(left, width, across))
        row_bytes = 1 + columns * _CHANNELS[colour] * bits // 8
        above = bytes(row_bytes)
        for first in range(top, height if columns else 0, step * down):
            rows = min(step, len(range(first, height, down)))
            chunks = {
                b"IHDR": _HEADER.pack(columns, rows + 1, bits, colour, 0, 0, 0),
                **({b"tRNS": transparent} if transparent else {}),
                b"IDAT": zlib.compress(above + stored.read(rows * row_bytes), 0),
                b"IEND": b"",
            }
            with Image.open(io.BytesIO(_png_of(chunks)), formats=["PNG"]) as strip:
                above = _UNFILTERED + _as_stored(strip.crop((0, rows, columns, rows + 1)), bits, colour)
                place = np.s_[first : first + rows * down : down, left::across]
                yield place, strip.crop((0, 1, columns, rows + 1))


def content_of(file: BinaryIO, name: bytes) -> bytes:
    """Of the chunk with that name, wherever it stands; empty if there is none."""
    return b"".join(_pieces_of(file, name))


def _pieces_of(file: BinaryIO, wanted: bytes) -> Iterator[bytes]:
    place = len(_SIGNATURE)
    while file.seek(place) and len(head := file.read(8)) == 8 and head[4:] != b"IEND":
        length = int.from_bytes(head[:4])
        for done in range(0, length if head[4:] == wanted else 0, _READ_BYTES):
            yield file.read(min(_READ_BYTES, length - done))
        place += len(head) + length + 4  # a checksum ends each chunk


class _Inflated:
    def __init__(self, pieces: Iterator[bytes]) -> None:
        self._pieces, self._inflater = pieces, zlib.decompressobj()

    def read(self, count: int) -> bytearray:
        data = bytearray()
        while len(data) < count:
            piece = self._inflater.unconsumed_tail or next(self._pieces, b"")
            more = self._inflater.decompress(piece, count - len(data))
            if not piece and not more:
                raise cut_short()
            data += more
        return data


def _png_of(chunks: dict[bytes, bytes]) -> bytes:
    parts = [_SIGNATURE]
    for name, content in chunks.items():
        parts += [len(content).to_bytes(4), name, content, zlib.crc32(content, zlib.crc32(name)).to_bytes(4)]
    return b"".join(parts)


def _as_stored(row: Image.Image, bits: int, colour: int) -> bytes:
    """Pillow drops the low bytes of deep colour. No high byte depends on them, so any will do."""
    values = np.asarray(row)
    if values.ndim == 2:
        return values.astype(">u2").tobytes()
    if values.shape[2] > _CHANNELS[colour]:  # deep grey with alpha comes as RGBA
        values = values[..., [0, -1]]
    return values.repeat(bits // 8, axis=2).tobytes()
