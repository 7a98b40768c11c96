"""The protocol of a source of pictures."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path, PurePath
from typing import TYPE_CHECKING, BinaryIO, Protocol, TypeAlias

from ...core.errors import InputError
from ...core.page import Flaw
from ...core.runtime.arrays import Grey
from ..inputs.pictures import Picture
from ..runtime.host import Part
from ..store.records import Arrival, ScanChoices

if TYPE_CHECKING:
    from concurrent.futures import Future

    from ..store.taken_files import TakenFiles

# A failure keeps its place among the pages, so that it is reported in order and stops nothing.
Pending: TypeAlias = Callable[[], Picture] | InputError


@dataclass(frozen=True, slots=True)
class Input:
    """One file or photograph, not yet opened. `name` is its place in a tree that mirrors the inputs."""

    name: PurePath
    pages: Callable[[], list[Pending]]
    path: Path | None = None


@dataclass(frozen=True)
class Preview:
    """The camera's latest small frame, with its number and how good it is."""

    grey: Grey
    number: int
    sharpness: float
    light: float
    warning: Flaw


class Inbox(Protocol):
    """Where the service keeps what its sources bring."""

    taken_files: "TakenFiles"

    def add(self, arrival: Arrival, file: BinaryIO, choices: ScanChoices = ...) -> int: ...

    def check_room(self) -> None: ...

    def count_waiting(self) -> int: ...

    def last_stroke_map(self) -> bytes | None: ...


class Source(Part):
    """`scan` calls `inputs` once. The service calls `attend` over and over, on a thread of its own."""

    takes_requests = False
    preview: Preview | None = None
    is_busy = False

    def inputs(self) -> list[Input]:
        """All that it has now."""
        return []

    def attend(self, inbox: Inbox) -> None:
        """Look once for new pictures, hand them in, and rest."""
        raise NotImplementedError

    def request(self, choices: ScanChoices) -> "Future[int]":
        """From any thread, if it `takes_requests`: take a picture now. The answer is the scan's id."""
        raise NotImplementedError

    def found_blank(self, scan: int) -> None:
        """From the reader's thread: a picture that nobody asked for held no text."""
