"""The appliance: pictures come in, wait in a journal, are read, and go out to every output."""

from .records import DiskFull, NoSuchScan, Preview, QueueFull, Record, ScanChoices, Status
from .service import Service

__all__ = ["DiskFull", "NoSuchScan", "Preview", "QueueFull", "Record", "Service", "Status", "ScanChoices"]
