"""At a kiosk each visitor sees only the document just made, and it is deleted once they have walked away."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from ..service import NoSuchScan, Service


@dataclass
class _Visit:
    document: int
    last_used: float


class Kiosk:
    """Knows which document is each visitor's, and when they last used it."""

    def __init__(self, service: Service, seconds: float, clock: Callable[[], float] = time.monotonic) -> None:
        self._service, self._seconds, self._clock = service, seconds, clock
        self._visits: dict[str, _Visit] = {}
        self._lock = threading.RLock()
        self._being_made = 0
        self._made_here: set[int] = set()
        self._offered = max((record.id for record in service.recent(1)), default=0)

    def make(self, visitor: str, make_scan: Callable[[], int]) -> int:
        """Make a scan that is `visitor`'s alone, in place of their last."""
        with self._lock:
            self._being_made += 1
        try:
            scan = make_scan()
            with self._lock:
                self._made_here.add(scan)
                self._give(visitor, scan)
            return scan
        finally:
            with self._lock:
                self._being_made -= 1

    def offer_stand_scan(self, visitor: str) -> None:
        """Give `visitor` what the stand has just scanned by itself, as when a page was laid down."""
        with self._lock:
            if self._being_made:  # the newest scan may be one whose visitor is not yet known
                return
            new = [record for record in self._service.recent() if record.id > self._offered]
            self._offered = max((record.id for record in new), default=self._offered)
            for record in new:
                is_fresh = time.time() - record.created < self._seconds
                is_own = record.id not in self._made_here and record.document == record.id
                if record.origin == "camera" and is_own and is_fresh:
                    self._give(visitor, record.id)
                    break
            self._made_here.clear()

    def document_of(self, visitor: str) -> int | None:
        with self._lock:
            visit = self._visits.get(visitor)
            return visit.document if visit else None

    def seconds_left(self, visitor: str) -> float:
        with self._lock:
            visit = self._visits.get(visitor)
            return max(0.0, visit.last_used + self._seconds - self._clock()) if visit else 0.0

    def still_here(self, visitor: str) -> None:
        with self._lock:
            if visit := self._visits.get(visitor):
                visit.last_used = self._clock()

    def clear_idle(self) -> None:
        with self._lock:
            for visitor, visit in list(self._visits.items()):
                if self._is_being_read(visit.document):
                    self.still_here(visitor)
                elif self.seconds_left(visitor) == 0:
                    self._clear(visitor)

    def clear_all(self) -> None:
        with self._lock:
            for visitor in list(self._visits):
                self._clear(visitor)

    def _is_being_read(self, document: int) -> bool:
        try:
            scans = self._service.documents.get(document).scans
            return any(self._service.get(scan).state in ("waiting", "reading") for scan in scans)
        except NoSuchScan:
            return False

    def _give(self, visitor: str, scan: int) -> None:
        self._clear(visitor)
        self._visits[visitor] = _Visit(scan, self._clock())

    def _clear(self, visitor: str) -> None:
        if visit := self._visits.pop(visitor, None):
            self._made_here.discard(visit.document)
            with suppress(NoSuchScan):
                self._service.delete_document(visit.document)
