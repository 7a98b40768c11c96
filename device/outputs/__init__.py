"""Documents, each written from `Page` records. A file's extension picks its format."""

import io
from collections.abc import Iterable

from ..settings import Settings
from .formats import EXTENSIONS, open_writer
from .whole import whole_file, write_whole
from .writer import Scan

__all__ = ["EXTENSIONS", "Scan", "open_writer", "render", "whole_file", "write_whole"]


def render(extension: str, scans: Iterable[Scan], settings: Settings) -> bytes:
    """A whole document in memory."""
    stream = io.BytesIO()
    with open_writer(extension, stream, settings) as writer:
        for scan in scans:
            writer.add(scan)
    return stream.getvalue()
