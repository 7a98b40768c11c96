"""The destinations of one `scan`. One that fails does not take the others with it."""

from collections.abc import Generator, Iterable, Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from itertools import chain
from pathlib import Path
from typing import Self

from ...core.errors import OutputError
from ..formats import Scan
from ..runtime.console import say
from .destination import Destination, Parcel

_END = object()


class _Abandoned(Exception):
    """Closes a destination without completing it."""


class Destinations:
    """Opens them all before any page is read. With no page read, no file is written or replaced."""

    def __init__(self, destinations: Iterable[Destination]) -> None:
        self.failed = False
        self._live = list(destinations)
        self._any_page = False
        for destination in self._live:
            destination.check()

    def __enter__(self) -> Self:
        try:
            for destination in self._live:
                destination.open()
        except BaseException as failure:
            self._close(failure)
            raise
        return self

    def __exit__(self, _: object, failure: BaseException | None, __: object) -> None:
        self._close(failure or (None if self._any_page else _Abandoned()))

    @property
    def need_pictures(self) -> bool:
        return any(each.needs_picture(each.outputs()) for each in self._live)

    def have(self, stem: str, source: Path | None) -> bool:
        """Whether an earlier run has given them all of `source`."""
        return source is not None and all(each.has(stem, source) for each in self._live)

    def deliver(self, stem: str, scans: Iterable[Scan | None]) -> None:
        """One input's pages, with None for each that could not be read."""
        with ExitStack() as held:
            deliveries = {each: held.enter_context(closing(_delivery(each, stem))) for each in self._live}
            for delivery in deliveries.values():
                next(delivery)
            for scan in chain(scans, [_END]):
                self._any_page |= isinstance(scan, Scan)
                for destination, delivery in deliveries.items():
                    with self._surviving(destination), suppress(StopIteration):
                        delivery.send(scan)
                del scan  # its picture must not stay in memory beside the next one

    @contextmanager
    def _surviving(self, destination: Destination) -> Iterator[None]:
        try:
            yield
        except OutputError as error:
            say(str(error))
            self.failed = True
            if not destination.keeps_inputs_apart:
                self._live.remove(destination)
                destination.close(_Abandoned())

    def _close(self, failure: BaseException | None) -> None:
        for destination in list(self._live):
            with self._surviving(destination):
                destination.close(failure)


def _delivery(destination: Destination, stem: str) -> Generator[None, object, None]:
    """Is sent each page, and then `_END`. An input with no page to give leaves no file."""
    parcel, send = Parcel(stem, destination.outputs()), None
    with ExitStack() as held:
        while (scan := (yield)) is not _END:
            if isinstance(scan, Scan):
                send = send or held.enter_context(destination.receiving(parcel))
                send(scan)
            else:
                parcel.is_whole = False
            del scan
