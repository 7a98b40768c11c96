"""Where the pages of one run go. A destination that fails does not take the others with it."""

import sys
from collections.abc import Callable, Generator, Iterable
from contextlib import suppress
from pathlib import Path
from typing import Self, TypeAlias

from ...core.errors import OutputError
from ..runtime.console import bar_aside, say
from ..settings import Settings
from .formats import open_writer
from .page_warnings import to_send
from .whole import failing_as_output, whole_file
from .writer import Scan

# A generator that opens its output, is sent each page and then None, and completes the output.
# Closed before that, it leaves nothing behind.
Destination: TypeAlias = Generator[None, Scan | None, None]


class Destinations:
    """Opens them all before any page is read. With no page read, no file is written or replaced."""

    def __init__(self, destinations: Iterable[Destination]) -> None:
        self.failed = False
        self._live = list(destinations)
        self._any_page = False

    def __enter__(self) -> Self:
        try:
            for destination in self._live:
                next(destination)
        except BaseException:
            self._abandon()
            raise
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None and self._any_page:
                self.send(None)
        finally:
            self._abandon()

    def send(self, scan: Scan | None) -> None:
        self._any_page = True
        for destination in list(self._live):
            try:
                with suppress(StopIteration):
                    destination.send(scan)
            except OutputError as error:
                say(str(error))
                self.failed = True
                self._live.remove(destination)

    def _abandon(self) -> None:
        for destination in self._live:
            destination.close()


def to_standard_output(extension: str, settings: Settings) -> Destination:
    def show(scan: Scan) -> None:
        with bar_aside():
            writer.add(scan)
            sys.stdout.buffer.flush()

    with failing_as_output("Standard output"), open_writer(extension, sys.stdout.buffer, settings) as writer:
        yield from _each_page(show)


def to_file(path: Path, settings: Settings) -> Destination:
    with (
        whole_file(path) as file,
        failing_as_output(path),
        open_writer(path.suffix, file, settings) as writer,
    ):
        yield from _each_page(writer.add)


def to_serial_line(settings: Settings) -> Destination:
    from ..serial_line import open_line

    with open_line(settings) as line:
        yield from _each_page(lambda scan: line.send_page(*to_send(scan.page)))


def _each_page(take: Callable[[Scan], None]) -> Destination:
    while scan := (yield):
        take(scan)
        del scan  # its picture must not stay in memory beside the next one
