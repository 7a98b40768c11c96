"""Delivers each scan to the output folder, once in each format, or to standard output."""

import csv
import gc
import sys
from contextlib import suppress
from pathlib import Path

from ...core.errors import OutputError
from ..inputs.form_file import form_name
from ..outputs import open_writer, render, whole_file, write_whole
from ..outputs.mounts import Drive, DriveMissing
from ..outputs.page_rows import row_of
from ..outputs.spreadsheets import TABLES
from ..outputs.whole import failing_as_output
from ..settings import Settings
from .faults import Faults
from .journal import Journal
from .outbox import Delivery, Outbox
from .worker import Worker


class DocumentWorker(Worker):
    """A document's name is fixed in the journal, so one written again after a crash replaces itself."""

    part = "folder"

    def __init__(self, faults: Faults, settings: Settings, journal: Journal, outbox: Outbox) -> None:
        super().__init__(faults)
        self._settings, self._journal, self._outbox = settings, journal, outbox
        self._drive = Drive(settings.service.output or Path())
        with suppress(DriveMissing):
            self._drive.check()  # so that a drive which is there now is missed when it has gone
        self._swept = False
        self._tried: set[Delivery] = set()

    def step(self) -> None:
        folder = self._settings.service.output
        if delivery := self._outbox.oldest("stdout"):
            self._print(delivery)
        elif folder and (delivery := self._next_document()):
            self._drive.check()
            (self._add_to_table if delivery.output in TABLES else self._write)(folder, delivery)
        else:
            return self.rest()
        self._outbox.mark_delivered(delivery)
        self._tried.discard(delivery)
        return self.working()

    def release(self) -> None:
        self._swept = False  # A drive that was pulled may come back with a draft on it.

    def _next_document(self) -> Delivery | None:
        """Each in turn, so that one which cannot be written does not hold up the others."""
        due = self._outbox.due(".%")
        if self._tried.issuperset(due):
            self._tried.clear()
        delivery = next((delivery for delivery in due if delivery not in self._tried), None)
        if delivery:
            self._tried.add(delivery)
        return delivery

    def _write(self, folder: Path, delivery: Delivery) -> None:
        path = folder / (self._journal.stem(delivery.scan) + delivery.output)
        with failing_as_output(path):
            folder.mkdir(parents=True, exist_ok=True)
            self._sweep(folder)
            with whole_file(path) as file, open_writer(delivery.output, file, self._settings) as writer:
                for scan in self._journal.scans(delivery.scan, pictures=delivery.output == ".pdf"):
                    self.beat()
                    writer.add(scan)
        if delivery.output == ".docx":
            # python-docx leaves cycles that hold XML trees, whose size the collector cannot see.
            gc.collect()

    def _add_to_table(self, folder: Path, delivery: Delivery) -> None:
        """Each row has an id, so one that was added just before a crash is not added again."""
        form, stem = self._journal.form(delivery.scan), self._journal.stem(delivery.scan)
        path = folder / ((form_name(Path(form)) if form else "pages") + delivery.output)
        rows = [
            row_of(scan, f"{stem}-{scan.number}")
            for scan in self._journal.scans(delivery.scan, pictures=False)
        ]
        with failing_as_output(path):
            folder.mkdir(parents=True, exist_ok=True)
            self._sweep(folder)
            try:
                table = TABLES[delivery.output](rows, path.read_bytes() if path.exists() else b"")
            except (ValueError, csv.Error) as error:
                raise OutputError(
                    f"{path}: Cannot be added to: {error}. Move it aside to start a new table."
                ) from error
        write_whole(path, table)

    def _sweep(self, folder: Path) -> None:
        """Remove the draft that the last run may have been writing when it was killed."""
        if not self._swept:
            for draft in folder.glob(".warraq-*.part"):
                draft.unlink(missing_ok=True)
        self._swept = True

    def _print(self, delivery: Delivery) -> None:
        text = render(".txt", self._journal.scans(delivery.scan, pictures=False), self._settings)
        with failing_as_output("Standard output"):
            sys.stdout.write(text.decode() + "\f\n")
            sys.stdout.flush()
