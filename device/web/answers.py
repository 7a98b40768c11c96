"""Scans and pages as the API gives them, and files to download."""

import io
import math
from datetime import UTC, datetime
from pathlib import Path
from typing import Any

from flask import Response, send_file

from ...core.page import Page
from ...core.text.alphabet import is_right_to_left
from ..formats import FORMATS, Scan
from ..formats.plain import as_json
from ..inputs.form_file import form_name
from ..store.records import Record
from .editions import etag_of
from .guard import visitor
from .site import site

EXTENSION = f"<any({', '.join(repr(extension[1:]) for extension in FORMATS)}):extension>"
_LONGEST_STEM_BYTES = 200  # a name may have 255, with its number and extension; an Arabic letter takes two


def scan_json(record: Record) -> dict[str, Any]:
    fields = ("id", "name", "origin", "state", "error", "warning", "hand", "page_count", "corrected")
    kiosk = site().kiosk
    described = {field: getattr(record, field) for field in fields} | {
        "document": record.document,
        "created": moment(record.created),
        "clears_in": math.ceil(kiosk.seconds_left(visitor())) if kiosk else None,
    }
    described |= {"form": form_name(Path(record.form))} if record.form else {}
    described |= {"dictation": record.dictation} if record.dictation else {}
    return described | ({"held": record.held} if record.held or site().settings.service.review else {})


def page_json(record: Record, number: int, page: Page) -> dict[str, Any]:
    """The object of `--format json`, and what the web page needs to lay out each line and word."""
    described = as_json(Scan(record.name, number, page))
    described |= {"scan": record.id, "upright_size": list(map(int, page.upright_size))}
    for line, described_line in zip(page.lines, described["lines"], strict=True):
        described_line["direction"] = "rtl" if is_right_to_left(line.text) else "ltr"
        cell_of = {word: cell for cell, words in enumerate(line.cells) for word in words}
        for word, described_word in zip(line.words, described_line["words"], strict=True):
            described_word["upright_box"] = list(map(int, word.upright_box))
            if cell_of:
                described_word["cell"] = cell_of[word]
            if word.alternatives:
                described_word["alternatives"] = word.alternatives
    for field, described_field in zip(page.fields, described.get("fields", ()), strict=True):
        described_field["id"] = field.id or field.name
    content = described.get("fields") or [described["lines"], page.to_upright]
    return described | {"etag": etag_of([record.id, number, content])}


def moment(seconds: float) -> str:
    """Seconds since 1970 as an ISO 8601 time."""
    return datetime.fromtimestamp(seconds, UTC).isoformat(timespec="seconds")


def file_stem(record: Record) -> str:
    """A download's name, without its extension."""
    return (
        (record.name.rpartition(".")[0] or record.name) if record.origin != "camera" else f"scan-{record.id}"
    )


def file_name(stem: str, extension: str) -> str:
    """A name that is safe on any disk and in a header."""
    name = "".join(sign if sign.isalnum() or sign in " -_.()" else "_" for sign in stem).strip(" .")
    name = name.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").rstrip(" .")
    return f"{name or 'scan'}.{extension}"


def download(content: bytes, stem: str, extension: str) -> Response:
    """A response that a browser saves as a file."""
    response = send_file(
        io.BytesIO(content),
        FORMATS[f".{extension}"].media_type,
        True,
        file_name(stem, extension),
        conditional=False,
    )
    response.headers["Cache-Control"] = "no-store"
    return response
