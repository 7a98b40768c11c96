"""Files that people type, or save from a spreadsheet, in whatever encoding their program chose."""

import codecs
import re
from pathlib import Path

from ...core.errors import InputError
from .one_byte_text import likelier_encoding

MOST_BYTES = 64 * 2**20

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16's, which it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
_UTF16_HIGH_BYTES = (0x00, 0x06)  # of ASCII and of Arabic
_ARABIC_IN_UTF8 = re.compile(rb"(?:[\xd8\xd9][\x80-\xbf]){2}")
_NEVER_TYPED = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
# Editors slip direction marks in between Arabic and Latin, and joined files keep their byte-order marks.
_UNSEEN = re.compile("[\ufeff\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_ADVICE = "Save it as UTF-8 text."


def read_typed(path: Path) -> str:
    """The text of a file in UTF-8, UTF-16, Windows-1256 or ISO-8859-6, with `\\n` for every line end."""
    try:
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: Cannot be opened: {error.strerror}. Check the path.") from error
    if len(data) > MOST_BYTES:
        raise InputError(f"{path}: A text file may have up to {MOST_BYTES // 2**20} MB. Split it.")
    if (encoding := _encoding_of(data)) is None:
        raise InputError(
            f"{path}: It may be in Windows-1256 or in ISO-8859-6, whose letters differ. {_ADVICE}"
        )
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise InputError(f"{path}: Line {line} is not in the encoding of the rest. {_ADVICE}") from error
    if _NEVER_TYPED.search(text):
        raise InputError(f"{path}: This is not a text file. {_ADVICE}")
    text = _UNSEEN.sub("", text).replace("\xa0", " ").rstrip("\x1a")  # old editors end a file with Ctrl-Z
    return re.sub("\r*\n|\r", "\n", text)


def _encoding_of(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    for high_bytes, encoding in ((data[1::2], "utf-16-le"), (data[::2], "utf-16-be")):
        if 2 * sum(map(high_bytes.count, _UTF16_HIGH_BYTES)) > len(high_bytes):
            return encoding
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        # Windows-1256 accepts any bytes, so it would turn damaged UTF-8 into nonsense without a word.
        return "utf-8" if _ARABIC_IN_UTF8.search(data) else likelier_encoding(data)
    return "utf-8"
