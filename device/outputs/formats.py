"""Which extension is which format."""

import importlib
from typing import BinaryIO

from ...core.errors import UsageError
from ..settings import Settings
from .writer import Writer

# extension: (module, class). A format's libraries load only when it is asked for.
_WRITERS = {
    ".txt": ("plain", "TextWriter"),
    ".docx": ("docx", "DocxWriter"),
    ".doc": ("rtf", "RtfWriter"),
    ".rtf": ("rtf", "RtfWriter"),
    ".pdf": ("pdf", "PdfWriter"),
    ".xml": ("alto", "AltoWriter"),
    ".hocr": ("hocr", "HocrWriter"),
    ".html": ("hocr", "HocrWriter"),
    ".json": ("plain", "JsonWriter"),
    ".jsonl": ("plain", "JsonWriter"),
    ".csv": ("spreadsheets", "CsvWriter"),
    ".xlsx": ("spreadsheets", "XlsxWriter"),
}
EXTENSIONS = tuple(_WRITERS)


def check_extension(extension: str) -> None:
    if extension.lower() not in _WRITERS:
        raise UsageError(f"No format has the extension {extension!r}. Use one of: {' '.join(EXTENSIONS)}")


def open_writer(extension: str, stream: BinaryIO, settings: Settings) -> Writer:
    check_extension(extension)
    module, name = _WRITERS[extension.lower()]
    writer: type[Writer] = getattr(importlib.import_module(f".{module}", __package__), name)
    return writer(stream, settings.documents)
