"""The protocol of a destination of text."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import ClassVar, TypeAlias

from ..formats.writer import Scan
from ..runtime.host import Part

Send: TypeAlias = Callable[[Scan], None]


@dataclass
class Parcel:
    """The pages of one input, on their way to one destination."""

    stem: str  # of the files that are made from it, perhaps with folders
    outputs: list[str]  # those of the destination's `outputs` that are due
    form: str = ""  # the path of the form that it was read as
    is_whole: bool = True  # false once a page could not be read
    was_cut_short: bool = False  # an earlier run ended in the middle of the next page
    is_left_over: bool = False  # it was scanned before the service last started
    last_sent: Callable[[], Scan | None] = lambda: None
    on_begun: Callable[[], None] | None = None  # to call when a part of a page is out, and the rest is not


class Destination(Part):
    """It is opened, gets each input's pages inside `receiving`, and is closed."""

    # Whether each parcel is delivered whole or not at all, so that others may pass one that fails.
    # Otherwise pages go in order, and each is delivered once it is sent.
    keeps_inputs_apart: ClassVar[bool] = False

    def outputs(self, is_form: bool = False) -> list[str]:
        """The names under which the service's journal owes it a new scan."""
        return [self.name]

    def owed_as(self) -> str:
        """An SQL pattern for every such name, those of earlier settings included."""
        return self.name

    def needs_picture(self, outputs: list[str]) -> bool:
        return False

    def has(self, stem: str, source: Path) -> bool:
        """Whether an earlier run has given it all of `source`."""
        return False

    @contextmanager
    def receiving(self, parcel: Parcel) -> Iterator[Send]:
        yield self.send

    def send(self, scan: Scan) -> None:
        raise NotImplementedError

    def attend(self, last_sent: Callable[[], Scan | None]) -> None:
        """The service calls this while nothing is due."""
        self.host.rest()
