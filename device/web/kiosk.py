"""A kiosk's visits. Each visitor sees only their own scans, which all go when the visit ends."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress

from ..service.service import Service
from ..store.records import DiskFull

_NOTES_PER_VISIT = 10  # in each `seconds`, so that after a restart we know roughly who was still there


class Kiosk:
    """The journal knows whose each scan is. This knows when each visitor was last here."""

    def __init__(self, service: Service, seconds: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._service, self._visits, self._seconds, self._clock = service, service.visits, seconds, clock
        self._lock = threading.RLock()
        self._last_here: dict[str, float] = {}
        self._last_noted: dict[str, float] = {}
        self._offered = max((record.id for record in service.journal.recent(1)), default=0)
        for visitor, date in self._visits.last_seen().items():
            if not 0 <= time.time() - date < seconds:  # They left while the service was stopped.
                self.end(visitor)

    def scans(self, visitor: str) -> list[int]:
        """Newest first."""
        return self._visits.scans(visitor)

    def start_afresh(self, visitor: str, document: int) -> None:
        """`document` takes the place of all that the visitor had."""
        self._visits.delete(visitor, but_for=document)
        self.still_here(visitor)

    def offer_stand_scans(self, visitor: str) -> None:
        """Give `visitor` what the stand has just scanned by itself. It replaces nothing: the page asks."""
        with self._lock:
            new = [record for record in self._service.journal.recent() if record.id > self._offered]
            self._offered = max((record.id for record in new), default=self._offered)
            for record in new:
                is_fresh = time.time() - record.created < self._seconds
                if record.origin == "camera" and record.document == record.id and is_fresh:
                    self._visits.claim(visitor, record.id)
                    self.still_here(visitor)

    def seconds_left(self, visitor: str) -> float:
        with self._lock:
            now = self._clock()
            return max(0.0, self._last_here.get(visitor, now) + self._seconds - now)

    def still_here(self, visitor: str) -> None:
        with self._lock:
            now = self._last_here[visitor] = self._clock()
            if now - self._last_noted.setdefault(visitor, now) > self._seconds / _NOTES_PER_VISIT:
                self._last_noted[visitor] = now
                with suppress(DiskFull):
                    self._visits.note_seen(visitor)

    def end(self, visitor: str) -> None:
        with self._lock:
            self._visits.delete(visitor)
            self._last_here.pop(visitor, None)
            self._last_noted.pop(visitor, None)

    def end_idle(self) -> None:
        with self._lock:
            for visitor in {*self._visits.last_seen(), *self._last_here}:
                if visitor not in self._last_here or self._visits.is_waiting(visitor):
                    self.still_here(visitor)
                elif self.seconds_left(visitor) == 0:
                    self.end(visitor)
