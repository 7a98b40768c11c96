"""What a command asks of its sources and destinations, and what they may ask of it in return."""

from collections.abc import Callable, Iterable
from contextlib import ExitStack
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any, ClassVar, Literal, NamedTuple

from ...core.errors import WarraqError
from ..settings import Settings
from .events import Event, Events
from .faults import Faults

if TYPE_CHECKING:
    from concurrent.futures import Future


@dataclass(frozen=True)
class Job:
    """One run of `scan` or `serve`."""

    settings: Settings
    is_service: bool = False
    inputs: tuple[Path, ...] = ()
    recursive: bool = False
    camera: bool = False
    sweeps: tuple[Path, ...] = ()  # each is a folder of frames or a video
    camera_sweeps: bool = False
    keys: bool = False  # whether the terminal's keys stand in for buttons
    printed: str = ".txt"  # the format of standard output, or "" for none
    files: tuple[Path, ...] = ()  # each gets all the pages
    folder: Path | None = None  # gets each input's own files
    extensions: tuple[str, ...] = ()  # of those

    @property
    def is_aimed(self) -> bool:
        return self.camera and self.settings.camera.aim != "off"


@dataclass(frozen=True)
class Status:
    """`waiting` scans are yet to be read; `unsent` ones are read, and owed to some output."""

    state: Literal["starting", "ready", "busy", "failed"]
    camera: Literal["off", "ok", "failed"]
    waiting: int
    unsent: int
    problems: dict[str, str]


class Host:
    """Whoever runs a part. `scan` uses this one, which gives up at a fault. The service's waits it out."""

    def __init__(self, faults: Faults | None = None, events: Events | None = None) -> None:
        self.faults, self.events = faults or Faults(), events or Events()

    def beat(self) -> None:
        """Anything that takes long calls this now and then. It raises when the work is to stop."""

    def rest(self, seconds: float = 0.5) -> None:
        """Wait, unless there is new work."""

    def wake(self) -> None:
        """From any thread: end a `rest`."""

    def working(self) -> None:
        """The part has succeeded, so its problem is over."""

    def stalled(self, fault: WarraqError) -> None:
        """The part cannot go on just now. If this returns, it keeps trying."""
        raise fault

    def status(self) -> Status:
        return Status("busy", "off", 0, 0, self.faults.problems())

    def request_scan(self) -> "Future[int] | None":
        """Have the camera take a picture. None where nobody may ask for one."""
        return None


class Part:
    """What sources and destinations share. After a fault, the service closes one and opens it again."""

    name: ClassVar[str]  # under which its problems are reported

    def __init__(self, job: Job, host: Host) -> None:
        self.job, self.settings, self.host = job, job.settings, host
        self.held = ExitStack()
        host.events.listeners.append(self.hear)

    def check(self) -> None:
        """Refuse settings that can never work, before any page is read."""

    def open(self) -> None:
        """What it enters into `held` stays open until `close`."""

    def hear(self, event: Event) -> None:
        """From any thread, whether or not the part is open. It must not wait."""

    def close(self, failure: BaseException | None = None) -> None:
        """After a `failure`, nothing half-done is left behind."""
        self.held.__exit__(type(failure) if failure else None, failure, None)


class Kind(NamedTuple):
    """A line of the table of sources or of destinations. Its module loads only for a job that wants it."""

    place: str  # module.Class
    jobs: Callable[[Job], Iterable[Job]]  # one for each part of this kind that a job wants


def when(is_wanted: Callable[[Job], object]) -> Callable[[Job], list[Job]]:
    return lambda job: [job] if is_wanted(job) else []


def parts_for(job: Job, table: Iterable[Kind], package: str, host: Callable[[], Host]) -> list[Any]:
    return [imported(kind.place, package)(own, host()) for kind in table for own in kind.jobs(job)]


def imported(place: str, package: str) -> Any:
    module, _, name = place.rpartition(".")
    return getattr(import_module(f".{module}", package), name)
