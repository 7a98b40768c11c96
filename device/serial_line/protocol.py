"""The bytes on the serial line, in both directions. docs/serial.md describes them."""

import re
import unicodedata
import zlib
from dataclasses import dataclass

END_OF_PAGE = b"\f"
CUT_SHORT = b"\x18\f"  # CAN: the page before this form feed is incomplete, and will come again.
STX, ETX = b"\x02", b"\x03"
LONGEST_COMMAND = 32  # bytes; no more of a line is kept, so noise takes no memory

# Neither one-byte encoding has Arabic-Indic digits.
_ASCII_DIGITS = str.maketrans("٠١٢٣٤٥٦٧٨٩۰۱۲۳۴۵۶۷۸۹", "0123456789" * 2)
_LOOK_ALIKES = {
    **{"٪": "%", "٫": ".", "٬": ",", "€": "EUR", "…": "...", "×": "x"},
    **{"œ": "oe", "Œ": "OE", "æ": "ae", "Æ": "AE"},
    **dict.fromkeys("«»“”", '"'),
    **dict.fromkeys("‘’", "'"),
    **dict.fromkeys("–—", "-"),
}
_COMMAND = re.compile(
    rb"(?:^|[^ -~]) *(?:(SCAN|STATUS|RESEND)|(ACK|NAK) (\d{1,10})(?:\.(\d{1,7}))?) *\Z", re.IGNORECASE
)


def encode_text(text: str, encoding: str, line_end: str) -> bytes:
    """Whole lines with no control character, so that text can never be taken for framing or flow control."""
    if encoding != "utf-8":
        text = "".join(_nearest(character, encoding) for character in text.translate(_ASCII_DIGITS))
    end = "\r\n" if line_end == "crlf" else "\n"
    lines = (
        "".join(" " if unicodedata.category(character) == "Cc" else character for character in line) + end
        for line in (text.split("\n") if text else [])
    )
    return "".join(lines).encode(encoding, errors="replace")


def _nearest(character: str, encoding: str) -> str:
    """`character` if the encoding has it. Otherwise a look-alike, or a Latin letter without its accent."""
    if character.encode(encoding, errors="ignore"):
        return character
    bare = unicodedata.normalize("NFD", character)[0]
    return _LOOK_ALIKES.get(character, bare if bare.isascii() else character)


def frame(kind: str, page_id: int, payload: bytes, part: int | None = None) -> bytes:
    """STX and ETX are never inside a frame, so a receiver finds its place again after any bytes."""
    label = page_id if part is None else f"{page_id}.{part}"
    body = f"{kind} {label} {len(payload)}\n".encode() + payload
    return STX + body + f"{zlib.crc32(body):08X}".encode() + ETX


@dataclass(frozen=True)
class Command:
    name: str  # SCAN, STATUS, RESEND, ACK or NAK
    page_id: int | None = None
    part: int | None = None


class CommandParser:
    """Picks commands out of whatever arrives, keeping only the last few bytes."""

    def __init__(self) -> None:
        self.unfinished = b""

    def feed(self, data: bytes) -> list[Command]:
        *lines, rest = re.split(rb"[\r\n]", self.unfinished + data)
        self.unfinished = rest[-LONGEST_COMMAND:]
        matches = filter(None, (_COMMAND.search(line[-LONGEST_COMMAND:]) for line in lines))
        return [
            Command(
                (found[1] or found[2]).decode().upper(), *(int(each) for each in found.groups()[2:] if each)
            )
            for found in matches
        ]
