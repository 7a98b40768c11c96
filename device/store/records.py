"""What goes into the journal and comes out of it, and the ways in which it says no."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from ...core.errors import OutputError, WarraqError
from ...core.page import Flaw

Origin: TypeAlias = Literal["camera", "upload", "folder"]


class QueueFull(WarraqError):
    """Too many pictures are waiting to be read."""


class DiskFull(OutputError):
    """There is no room for another picture."""


class JournalFull(DiskFull):
    """The journal is at its limit, and holds nothing that may be erased."""


class NoSuchScan(WarraqError, LookupError):
    """The scan, or that page of it, never was or has been deleted."""


@dataclass(frozen=True, kw_only=True)
class Arrival:
    """What is known of a picture as it comes in. Most of it is explained beside the journal's tables."""

    name: str
    origin: Origin
    hand: str = ""
    form: str = ""
    held: bool = False
    document: int | None = None
    warning: Flaw = ""
    unasked: bool = False
    stroke_map: bytes | None = None
    fingerprint: str | None = None
    visitor: str = ""
    dictation: int = 0


@dataclass(frozen=True)
class Record:
    """One scan: a picture, or a file of several. `created` is in seconds since 1970."""

    id: int
    name: str
    origin: Origin
    created: float
    state: Literal["waiting", "reading", "done", "failed"]
    error: str
    warning: Flaw
    hand: str
    page_count: int
    corrected: bool
    form: str = ""
    held: bool = False
    document: int = 0
    dictation: int = 0


class ScanChoices(NamedTuple):
    """For a new scan: its hand, its form's path, and the document to join. None is the usual, and "" none."""

    hand: str | None = None
    form: str | None = None
    document: int | None = None
    visitor: str = ""  # whose it is, at a kiosk
    dictation: int | None = None  # the one that it is a page of
