"""Documents, each written from `Page` records. A file's extension picks its format."""

import io
from collections.abc import Iterable

from ..settings import Settings
from .table import FORMATS, extensions_named, format_of, open_writer
from .writer import Scan

__all__ = ["FORMATS", "Scan", "extensions_named", "format_of", "open_writer", "render"]


def render(extension: str, scans: Iterable[Scan], settings: Settings) -> bytes:
    """A whole document in memory."""
    stream = io.BytesIO()
    with open_writer(extension, stream, settings) as writer:
        for scan in scans:
            writer.add(scan)
    return stream.getvalue()
