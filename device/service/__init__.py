"""The appliance: pictures come in, wait in a journal, are read, and go out to every output."""

from typing import TYPE_CHECKING

from .records import DiskFull, NoSuchScan, Preview, QueueFull, Record, ScanChoices, Status

if TYPE_CHECKING:
    from .service import Service

__all__ = ["DiskFull", "NoSuchScan", "Preview", "QueueFull", "Record", "Service", "Status", "ScanChoices"]


def __getattr__(name: str) -> object:
    """The reading process is in this package too, and has no use for the memory that the service takes."""
    if name != "Service":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from .service import Service

    return Service
