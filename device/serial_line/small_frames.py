"""A page as a series of short frames, for a receiver that cannot hold it whole."""

import zlib
from collections.abc import Iterator, Sequence

from .protocol import frame


def page_frames(
    page_id: int, text: bytes, warnings: Sequence[str], confidence: float, most: int, is_utf8: bool
) -> list[bytes]:
    """Part 0 is BEGIN. A WARN follows for each warning, then the TEXT, and last END."""
    # The digest lets a receiver tell a page that is taken up again from another one with its id.
    digest = zlib.crc32(f"{most} {warnings}".encode() + text)
    frames = [frame("BEGIN", page_id, f"{round(100 * confidence)} {digest:08X}".encode(), 0)]
    frames += [frame("WARN", page_id, code.encode(), part) for part, code in enumerate(warnings, 1)]
    while text:
        piece = _first_piece(text, _room("TEXT", page_id, len(frames), most), is_utf8)
        frames.append(frame("TEXT", page_id, piece, len(frames)))
        text = text[len(piece) :]
    return [*frames, frame("END", page_id, b"", len(frames))]


def status_frames(words: bytes, most: int) -> Iterator[bytes]:
    """The last one ends with the line end."""
    room = _room("STATUS", 0, None, most)
    return (frame("STATUS", 0, words[start : start + room]) for start in range(0, len(words), room))


def _room(kind: str, page_id: int, part: int | None, most: int) -> int:
    """The longest payload that leaves the frame within `most` bytes."""
    spare = most - len(frame(kind, page_id, b"", part))
    return spare - (len(str(spare)) - 1)  # a longer length takes more digits


def _first_piece(text: bytes, most: int, is_utf8: bool) -> bytes:
    """It ends between two characters."""
    end = most
    while is_utf8 and end < len(text) and text[end] & 0xC0 == 0x80:
        end -= 1
    return text[:end]
