"""The threads that run a source or a destination."""

import gc
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...core.errors import WarraqError
from ..destinations.destination import Destination, Parcel
from ..formats import Scan, render
from ..runtime.events import Events
from ..runtime.faults import Faults, log
from ..runtime.host import Part, Status
from ..runtime.whole_files import failing_as_output, write_whole
from ..sources.source import Inbox, Source
from ..store.journal import Journal
from ..store.outbox import Delivery, Outbox
from ..store.records import NoSuchScan
from ..store.state_folder import SET_ASIDE
from .stored_scans import stored_scan
from .worker import Stopping, Worker

_FAILURES_ALLOWED = 2  # for a fault that is none of the destination's; the first may have been the machine's


class PartWorker(Worker):
    """The host of one part, which is given to it once both are made."""

    def __init__(
        self,
        faults: Faults,
        events: Events,
        status: Callable[[], Status],
        request_scan: Callable[[], Future[int]],
    ) -> None:
        super().__init__(faults, "", events)
        self._status, self._request_scan = status, request_scan
        self._is_open = False

    def take(self, part: Part, step: Callable[[], None]) -> "PartWorker":
        self.part, self._part, self._step = part.name, part, step
        return self

    def status(self) -> Status:
        return self._status()

    def request_scan(self) -> Future[int]:
        return self._request_scan()

    def step(self) -> None:
        if not self._is_open:
            self._part.open()
            self._is_open = True
        self._step()

    def release(self) -> None:
        self._is_open = False
        self._part.close()


def source_worker(source: Source, inbox: Inbox) -> Worker:
    assert isinstance(source.host, PartWorker)
    return source.host.take(source, partial(source.attend, inbox))


def destination_worker(destination: Destination, journal: Journal, outbox: Outbox) -> Worker:
    assert isinstance(destination.host, PartWorker)
    return destination.host.take(destination, _Courier(destination, journal, outbox).step)


class _Courier:
    """Takes to one destination what the journal owes it."""

    def __init__(self, destination: Destination, journal: Journal, outbox: Outbox) -> None:
        self._destination, self._host = destination, destination.host
        self._journal, self._outbox = journal, outbox
        self._tried: set[tuple[int, str]] = set()
        self._failures: dict[tuple[int, str], int] = {}
        self._newest_before = max((record.id for record in journal.recent(1)), default=0)

    def step(self) -> None:
        if (delivery := self._next()) is None:
            self._host.working()
            return self._destination.attend(self._last_sent)
        key = delivery.scan, delivery.output
        self._tried.add(key)
        try:
            self._deliver(delivery)
        except (Stopping, WarraqError, OSError):
            raise
        except Exception as error:
            self._failures[key] = self._failures.get(key, 0) + 1
            if self._failures[key] < _FAILURES_ALLOWED:
                raise
            self._set_aside(delivery, error)
        else:
            self._host.working()
        self._outbox.mark_delivered(delivery)
        self._tried.discard(key)
        self._failures.pop(key, None)
        return None

    def _next(self) -> Delivery | None:
        """Where the order does not matter, each gets its turn, so that one which fails holds up no other."""
        due = self._outbox.due(self._destination.owed_as())
        untried = [each for each in due if (each.scan, each.output) not in self._tried]
        if untried and self._destination.keeps_inputs_apart:
            return untried[0]
        self._tried.clear()
        return due[0] if due else None

    def _deliver(self, delivery: Delivery) -> None:
        journal, destination, scan = self._journal, self._destination, delivery.scan
        parcel = Parcel(journal.stem(scan), [delivery.output], journal.form(scan), last_sent=self._last_sent)
        parcel.was_cut_short, parcel.is_left_over = delivery.begun, scan <= self._newest_before
        with_picture, pages = destination.needs_picture(parcel.outputs), journal.page_ids(scan)
        with destination.receiving(parcel) as send:
            for sent, number in list(enumerate(pages))[delivery.pages_sent :]:
                self._host.beat()
                if not destination.keeps_inputs_apart:
                    now = replace(delivery, pages_sent=sent, begun=False)
                    if now != delivery:
                        self._outbox.update(now)
                    parcel.on_begun = partial(self._outbox.update, replace(now, begun=True))
                send(replace(stored_scan(journal, scan, number, with_picture), identity=pages[number]))
        if destination.keeps_inputs_apart:
            gc.collect()  # Writers leave cycles that hold XML trees, whose size the collector cannot see.

    def _last_sent(self) -> Scan | None:
        name = self._destination.name
        delivery = self._outbox.oldest(name)
        is_midway = delivery and delivery.pages_sent
        scan, sent = (
            (delivery.scan, delivery.pages_sent)
            if delivery and is_midway
            else (self._outbox.last_delivered(name), 0)
        )
        with suppress(NoSuchScan):
            if scan is not None and (pages := self._journal.page_ids(scan)):
                number = list(pages)[sent - 1]
                return replace(stored_scan(self._journal, scan, number), identity=pages[number])
        return None

    def _set_aside(self, delivery: Delivery, error: Exception) -> None:
        """No one scan may block a queue. Its text is kept where no limit erases it."""
        settings, scan = self._destination.settings, delivery.scan
        path = settings.state / SET_ASIDE / f"{self._journal.stem(scan)}.txt"
        with failing_as_output(path):
            path.parent.mkdir(mode=0o700, exist_ok=True)
        scans = (stored_scan(self._journal, scan, number) for number in self._journal.page_ids(scan))
        write_whole(path, render(".txt", scans, settings))
        log(f"Scan {scan} cannot go to {delivery.output}: {error!r}. Its text is set aside as {path}.")
        self._host.working()
        self._host.faults.report("picture", f"Scan {scan} could not be sent, and is set aside.", passing=True)
