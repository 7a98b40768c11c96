"""The serial line: plain text for a terminal, or checked frames for a microcontroller."""

from contextlib import closing

from ..settings import Settings
from .sender import SerialLine

__all__ = ["SerialLine", "open_line"]


def open_line(settings: Settings) -> closing[SerialLine]:
    """Open the port that the settings name, or raise an OutputError that says what to check."""
    return closing(SerialLine(settings.serial))
