"""Every picture enters the journal through here, where the limits on the queue and the disk are checked."""

import os
import shutil
import threading
from collections.abc import Callable
from dataclasses import replace
from typing import BinaryIO

from ...core.errors import InputError
from ..inputs.limits import check_bytes
from ..runtime.faults import Faults
from ..settings import Settings
from ..store.journal import Journal
from ..store.records import Arrival, DiskFull, JournalFull, QueueFull, ScanChoices
from ..store.retention import Retention
from ..store.taken_files import TakenFiles

_USUAL = ScanChoices()


class Intake:
    """The sources' `Inbox`. `hand`, `form` and `dictation` are for the scans that name none."""

    def __init__(
        self,
        settings: Settings,
        journal: Journal,
        retention: Retention,
        taken_files: TakenFiles,
        faults: Faults,
        outputs: Callable[[bool], list[str]],
        on_added: Callable[[], None],
    ) -> None:
        """`outputs` names what a new scan is owed to, given whether it is a form."""
        self.taken_files, self._outputs = taken_files, outputs
        self._settings, self._journal, self._faults, self._on_added = settings, journal, faults, on_added
        self._lock = threading.Lock()
        self._retention = retention
        self.hand = self.form = ""
        self.dictation = 0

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
        arrival = replace(arrival, hand=hand, form=form, held=self._settings.service.review)
        arrival = replace(arrival, document=choices.document, visitor=choices.visitor)
        outputs = self._outputs(bool(form))
        if dictation := choices.dictation or (self.dictation if choices.form is None else 0):
            # A pupil's page is for the class's table alone.
            arrival, outputs = replace(arrival, dictation=dictation, hand="", form="", held=False), []
        with self._lock:
            self.check_room(size)
            scan = self._journal.add(arrival, file, size, outputs)
        self._on_added()
        return scan

    def count_waiting(self) -> int:
        return self._journal.count_waiting()

    def last_stroke_map(self) -> bytes | None:
        return self._journal.last_stroke_map()

    def check_room(self, size: int = 0) -> None:
        self.check_disk(size)
        self.check_journal()
        if self._journal.count_waiting() >= self._settings.service.queue:
            raise QueueFull("Too many pages are waiting to be read. Try again in a moment.")

    def check_journal(self) -> None:
        if not self._retention.has_room():
            message = (
                "The journal is full of documents and tables that people have not finished with. "
                "No new page is taken until you delete some, or raise service.keep_megabytes."
            )
            self._faults.report("room", message)
            raise JournalFull(message)
        self._faults.clear("room")

    def free_bytes(self) -> float:
        """On the disk, beyond the reserve."""
        return shutil.disk_usage(self._settings.state).free - self._settings.service.min_free_megabytes * 1e6

    def check_disk(self, size: int = 0) -> None:
        """A reserve is kept, so that the pages already taken can still be read and delivered."""
        state, reserve = self._settings.state, self._settings.service.min_free_megabytes
        if self.free_bytes() < size:
            message = (
                f"The disk that holds {state} is full: less than {reserve:g} MB would be free. "
                "No new page is taken until you free some space."
            )
            self._faults.report("disk", message, passing=size > 0)
            raise DiskFull(message)
        self._faults.clear("disk")
