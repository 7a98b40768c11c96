"""Every picture enters the journal through here, where the limits on the queue and the disk are checked."""

import os
import shutil
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import BinaryIO

from ...core.errors import InputError
from ..inputs.form_file import form_path
from ..inputs.limits import check_bytes
from ..settings import Settings
from .faults import Faults
from .journal import Arrival, Journal
from .recipients import outputs_of
from .records import DiskFull, QueueFull, ScanChoices

_USUAL = ScanChoices()


class Intake:
    def __init__(
        self, settings: Settings, journal: Journal, faults: Faults, on_added: Callable[[], None]
    ) -> None:
        self._settings, self._journal, self._faults, self._on_added = settings, journal, faults, on_added
        self._lock = threading.Lock()
        self.hand = settings.hand or ""
        self.form = str(form_path(settings.form).absolute()) if settings.form else ""

    def add(self, arrival: Arrival, file: BinaryIO, choices: ScanChoices = _USUAL) -> int:
        size = file.seek(0, os.SEEK_END)
        file.seek(0)
        try:
            check_bytes(size)
        except InputError as error:
            raise InputError(f"{arrival.name}: {error}") from error
        hand, form = (
            usual if asked is None else asked
            for usual, asked in ((self.hand, choices.hand), (self.form, choices.form))
        )
        arrival = replace(
            arrival, hand=hand, form=form, document=choices.document, held=self._settings.service.review
        )
        with self._lock:
            self.check_room(size)
            scan = self._journal.add(arrival, file, size, outputs_of(self._settings, bool(form)))
        self._on_added()
        return scan

    def check_room(self, size: int = 0) -> None:
        self.check_disk(size)
        if self._journal.count_waiting() >= self._settings.service.queue:
            raise QueueFull("Too many pages are waiting to be read. Try again in a moment.")

    def check_disk(self, size: int = 0) -> None:
        """A reserve is kept, so that the pages already taken can still be read and delivered."""
        state, reserve = self._settings.state, self._settings.service.min_free_megabytes
        if shutil.disk_usage(state).free - size < reserve * 1e6:
            message = (
                f"The disk that holds {state} is full: less than {reserve:g} MB would be free. "
                "No new page is taken until you free some space."
            )
            self._faults.report("disk", message, passing=size > 0)
            raise DiskFull(message)
        self._faults.clear("disk")
