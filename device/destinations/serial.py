"""The serial line: pages go down it in order, and commands come up it."""

import secrets
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import closing, contextmanager
from itertools import count

from ...core.errors import OutputError
from ..formats import Scan
from ..runtime.host import Host, Job, Status
from ..runtime.page_warnings import to_send
from ..serial_line.sender import TRIES, SerialLine
from .destination import Destination, Parcel, Send


def status_words(status: Status) -> str:
    problems = ",".join(sorted(status.problems)) or "none"
    return f"{status.state} waiting={status.waiting} unsent={status.unsent} problems={problems}"


class Serial(Destination):
    name = "serial"

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        self._asked: set[str] = set()  # A set, so that a flood of commands takes no memory.
        # For pages with no id. A receiver drops one that it has just seen, so two runs must start apart.
        self._ids = count(1_000_000_000 + secrets.randbelow(1_000_000_000))

    def open(self) -> None:
        self._line = self.held.enter_context(
            closing(SerialLine(self.settings.serial, self._obey, self._wait))
        )

    def attend(self, last_sent: Callable[[], Scan | None]) -> None:
        self._answer(last_sent)
        self._line.listen()

    @contextmanager
    def receiving(self, parcel: Parcel) -> Iterator[Send]:
        if parcel.was_cut_short:
            self._line.disown_part()
        yield lambda scan: self._send(scan, parcel)

    def _send(self, scan: Scan, parcel: Parcel) -> None:
        page_id = scan.identity or next(self._ids)
        for tries in count(1):
            self._answer(parcel.last_sent)
            is_excused = tries == 1 and self._line.may_be_restarting
            if self._line.offer_page(*to_send(scan.page), page_id, parcel.on_begun):
                return
            if tries >= TRIES or (self.job.is_service and not is_excused):
                self.host.stalled(self._line.unacknowledged())

    def _wait(self, stall: OutputError | None) -> None:
        """The service waits out a stalled port where it stopped, so that no byte is sent twice."""
        self.host.beat()
        if stall:
            self.host.stalled(stall)

    def _obey(self, command: str) -> None:
        """A picture is taken at once. Answers wait for the gap between two pages."""
        if not self.job.is_service:
            return
        if command != "SCAN":
            self._asked.add(command)
        elif "serial" in self.settings.service.triggers and (scan := self.host.request_scan()):
            scan.add_done_callback(self._explain_refusal)
        else:
            self._asked.add("STATUS")

    def _explain_refusal(self, scan: Future[int]) -> None:
        if scan.exception():
            self._asked.add("STATUS")

    def _answer(self, last_sent: Callable[[], Scan | None]) -> None:
        self._line.listen(0)
        if "RESEND" in self._asked:
            self._asked.discard("RESEND")
            if (scan := last_sent()) and scan.identity:
                self._line.offer_page(*to_send(scan.page), scan.identity)
            else:
                self._asked.add("STATUS")
        if "STATUS" in self._asked:
            self._asked.discard("STATUS")
            self._line.send_status(status_words(self.host.status()))
