"""Sends the backlog down the serial line in order, and obeys the commands that come up it."""

from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import replace
from functools import partial

from ...core.errors import OutputError
from ..outputs.page_warnings import to_send
from ..serial_line import SerialLine
from ..settings import Settings
from .faults import Faults
from .journal import Journal
from .outbox import Delivery, Outbox
from .records import NoSuchScan, Status
from .worker import Worker


def status_words(status: Status) -> str:
    problems = ",".join(sorted(status.problems)) or "none"
    return f"{status.state} waiting={status.waiting} unsent={status.unsent} problems={problems}"


class _PatientLine(SerialLine):
    """Waits out a stalled port where it stopped, so that no byte is sent twice."""

    def __init__(self, settings: Settings, worker: "SerialWorker") -> None:
        super().__init__(settings.serial)
        self._worker = worker

    def on_command(self, name: str) -> None:
        self._worker.obey(name)

    def on_waiting(self, stalled_seconds: float) -> None:
        self._worker.beat()
        try:
            super().on_waiting(stalled_seconds)
        except OutputError as stall:
            self._worker.faults.report(self._worker.part, str(stall))


class SerialWorker(Worker):
    part = "serial"

    def __init__(
        self,
        faults: Faults,
        settings: Settings,
        journal: Journal,
        outbox: Outbox,
        *,
        status: Callable[[], Status],
        request_scan: Callable[[], Future[int]] | None,
    ) -> None:
        super().__init__(faults)
        self._settings, self._journal, self._outbox = settings, journal, outbox
        self._status, self._request_scan = status, request_scan
        self._line: SerialLine | None = None
        self._asked: set[str] = set()  # A set, so that a flood of commands takes no memory.

    def step(self) -> None:
        if self._line is None:
            self._line = _PatientLine(self._settings, self)
            self.working()
        self._line.listen(0)
        self._answer(self._line)
        if delivery := self._outbox.oldest("serial"):
            self._send_next_page(self._line, delivery)
        else:
            self._line.listen()

    def release(self) -> None:
        if self._line:
            self._line.close()
        self._line = None

    def obey(self, command: str) -> None:
        """A picture is taken at once. Answers wait for the gap between two pages."""
        if command != "SCAN":
            self._asked.add(command)
        elif self._request_scan is None:
            self._asked.add("STATUS")
        else:
            self._request_scan().add_done_callback(self._explain_refusal)

    def _explain_refusal(self, scan: Future[int]) -> None:
        if scan.exception():
            self._asked.add("STATUS")

    def _answer(self, line: SerialLine) -> None:
        if "RESEND" in self._asked:
            self._asked.discard("RESEND")
            if not self._resend(line):
                self._asked.add("STATUS")
        if "STATUS" in self._asked:
            self._asked.discard("STATUS")
            line.send_status(status_words(self._status()))

    def _resend(self, line: SerialLine) -> bool:
        delivery = self._outbox.oldest("serial")
        scan, sent = (
            (delivery.scan, delivery.pages_sent)
            if delivery and delivery.pages_sent
            else (self._outbox.last_delivered("serial"), 0)
        )
        with suppress(NoSuchScan):
            if scan is not None and (page_ids := self._journal.page_ids(scan)):
                number = list(page_ids)[sent - 1]
                page = self._journal.page(scan, number)
                line.offer_page(*to_send(page), page_ids[number])
                return True
        return False

    def _send_next_page(self, line: SerialLine, delivery: Delivery) -> None:
        if delivery.begun:
            line.disown_part()
            self._outbox.update(delivery := replace(delivery, begun=False))
        page_ids = self._journal.page_ids(delivery.scan)
        number = list(page_ids)[delivery.pages_sent]
        page = self._journal.page(delivery.scan, number)
        note_begun = partial(self._outbox.update, replace(delivery, begun=True))
        if not line.offer_page(*to_send(page), page_ids[number], note_begun):
            self.faults.report(self.part, str(line.unacknowledged()))
            return
        if delivery.pages_sent + 1 < len(page_ids):
            self._outbox.update(replace(delivery, pages_sent=delivery.pages_sent + 1))
        else:
            self._outbox.mark_delivered(delivery)
        self.working()
