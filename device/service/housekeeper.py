"""Keeps the journal within its limits, and notices a full disk before a visitor does."""

from contextlib import suppress

from ..settings import Settings
from .faults import Faults
from .intake import Intake
from .journal import Journal
from .records import DiskFull
from .worker import Worker


class Housekeeper(Worker):
    part = "journal"

    def __init__(self, faults: Faults, settings: Settings, journal: Journal, intake: Intake) -> None:
        super().__init__(faults)
        self._limits, self._journal, self._intake = settings.service, journal, intake

    def step(self) -> None:
        with suppress(DiskFull):  # The intake has reported it.
            self._intake.check_disk()
        while self._journal.erase_one(self._limits.keep_hours, self._limits.keep_megabytes):
            self.beat()
        self.working()
        self.rest(2)
