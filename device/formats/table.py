"""Every format. The command, the service, the API and the web page all offer what is listed here."""

from collections.abc import Iterable
from dataclasses import dataclass
from pathlib import PurePath
from typing import BinaryIO, Literal

from ...core.errors import UsageError
from ..runtime.host import imported
from ..settings import Settings
from .writer import Writer

_OFFICE = "application/vnd.openxmlformats-officedocument"


@dataclass(frozen=True)
class Format:
    extension: str
    name: str
    media_type: str
    writer: str  # module.Class, whose libraries load only when it is asked for
    also: tuple[str, ...] = ()  # other extensions
    usual_for: tuple[Literal["text", "form"], ...] = ()  # where the web page gives it a button of its own
    needs_picture: bool = False
    is_table: bool = False  # with a row for each page, so the service adds to one file
    section: str = "documents"  # of the settings, that its writer is given


_ALL = (
    Format(
        ".docx",
        "Word",
        f"{_OFFICE}.wordprocessingml.document",
        "docx.DocxWriter",
        usual_for=("text", "form"),
        needs_picture=True,
    ),
    Format(".pdf", "PDF", "application/pdf", "pdf.PdfWriter", usual_for=("text", "form"), needs_picture=True),
    Format(
        ".doc",
        "DOC",
        "application/msword",
        "rtf.RtfWriter",
        also=(".rtf",),
        usual_for=("text",),
        needs_picture=True,
    ),
    Format(".txt", "TXT", "text/plain", "plain.TextWriter", usual_for=("text",)),
    Format(
        ".xlsx",
        "XLSX",
        f"{_OFFICE}.spreadsheetml.sheet",
        "spreadsheets.XlsxWriter",
        usual_for=("form",),
        is_table=True,
    ),
    Format(".csv", "CSV", "text/csv", "spreadsheets.CsvWriter", usual_for=("form",), is_table=True),
    Format(".md", "Markdown", "text/markdown", "markdown.MarkdownWriter"),
    Format(".json", "JSON", "application/json", "plain.JsonWriter", also=(".jsonl",)),
    Format(".xml", "ALTO", "application/xml", "alto.AltoWriter"),
    Format(".page.xml", "PAGE", "application/vnd.prima.page+xml", "page_xml.PageXmlWriter"),
    Format(".hocr", "hOCR", "text/vnd.hocr+html", "hocr.HocrWriter", also=(".html",)),
    Format(".wav", "WAV", "audio/wav", "wav.WavWriter", section="speech"),
)
FORMATS = {extension: each for each in _ALL for extension in (each.extension, *each.also)}


def format_of(name: str) -> Format:
    """By the ending of a file's name, which may be the extension alone."""
    if endings := [extension for extension in FORMATS if name.lower().endswith(extension)]:
        return FORMATS[max(endings, key=len)]
    extension = PurePath(f"_{name}").suffix
    raise UsageError(f"No format has the extension {extension!r}. Use one of: {' '.join(FORMATS)}")


def extensions_named(names: Iterable[str]) -> tuple[str, ...]:
    """Each once, as in `.txt`, from names such as `TXT` or `alto`."""
    by_name = {f".{each.name.lower()}": each.extension for each in _ALL}
    extensions = ["." + name.strip().lower().lstrip(".") for name in names]
    extensions = [
        each if each in FORMATS else by_name.get(each) or format_of(each).extension for each in extensions
    ]
    return tuple(dict.fromkeys(extensions))


def open_writer(name: str, stream: BinaryIO, settings: Settings) -> Writer:
    chosen = format_of(name)
    writer: type[Writer] = imported(chosen.writer, __package__)
    return writer(stream, getattr(settings, chosen.section))
