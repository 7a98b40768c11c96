"""Keeps the journal within its limits, and notices a full disk before a visitor does."""

from contextlib import suppress

from ..runtime.faults import Faults, log
from ..settings import Settings
from ..store.erasing import SPARE_BYTES, keep_spare_room
from ..store.records import DiskFull
from ..store.retention import Retention
from .intake import Intake
from .worker import Worker

_WHY = {
    "old": "nobody has touched it within service.keep_hours",
    "room": "the outputs have it, and the journal is over service.keep_megabytes",
}


class Housekeeper(Worker):
    def __init__(self, faults: Faults, settings: Settings, retention: Retention, intake: Intake) -> None:
        super().__init__(faults, "journal")
        self._state, self._retention, self._intake = settings.state, retention, intake

    def step(self) -> None:
        while self._retention.erase_deleted():
            self.beat()
        with suppress(DiskFull):  # The intake reports it, and erasing must go on.
            self._retention.stamp_touches()
            if jump := self._retention.clock.tick():
                log(f"The clock has jumped by {jump / 3600:+.2f} hours. No scan is older or newer for it.")
        while erased := self._retention.erase_one():
            log(f"Document {erased[0]} is erased: {_WHY[erased[1]]}.")
            self.beat()
        with suppress(DiskFull):
            self._intake.check_disk()
            if self._intake.free_bytes() > SPARE_BYTES:
                keep_spare_room(self._state)
            self._intake.check_journal()
        self.working()
        self.rest(2)
