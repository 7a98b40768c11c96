"""What the service tells its callers, and the ways in which it says no."""

from dataclasses import dataclass
from typing import Literal, NamedTuple, TypeAlias

from ...core.errors import OutputError, WarraqError
from ...core.runtime.arrays import Grey
from ..camera.flaws import Flaw

Origin: TypeAlias = Literal["camera", "upload", "folder"]


class QueueFull(WarraqError):
    """Too many pictures are waiting to be read."""


class DiskFull(OutputError):
    """There is no room for another picture."""


class NoSuchScan(WarraqError, LookupError):
    """The scan, or that page of it, never was or has been deleted."""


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


class ScanChoices(NamedTuple):
    """For a new scan: its hand, its form's path, and the document to join. None is the usual, and "" none."""

    hand: str | None = None
    form: str | None = None
    document: int | None = None


@dataclass(frozen=True)
class Status:
    """`waiting` scans are yet to be read; `unsent` ones are read, and owed to some output."""

    state: Literal["starting", "ready", "busy", "failed"]
    camera: Literal["off", "ok", "failed"]
    waiting: int
    unsent: int
    problems: dict[str, str]


@dataclass(frozen=True)
class Preview:
    """The camera's latest small frame, with its number and how good it is."""

    grey: Grey
    number: int
    sharpness: float
    light: float
    warning: Flaw
