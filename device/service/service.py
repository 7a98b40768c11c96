"""The service: it wires the workers to the journal, and is all that the web page talks to."""

import io
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, Self

from ...core.errors import HardwareError, UsageError
from ...core.page import Page
from ...core.sheet.framing import Framing
from ..outputs import render
from ..runtime import reader_factory
from ..settings import Settings
from . import jobs, state_folder
from .camera_worker import CameraWorker
from .database import Database
from .document_worker import DocumentWorker
from .documents import DocumentStore
from .faults import Faults
from .folder_watcher import FolderWatcher
from .housekeeper import Housekeeper
from .intake import Intake
from .journal import Arrival, Journal
from .outbox import Outbox
from .panel import Panel, has_panel
from .reading_worker import ReadingWorker
from .recipients import check_output_folder
from .records import NoSuchScan, Preview, Record, ScanChoices, Status
from .serial_worker import SerialWorker
from .taken_files import TakenFiles
from .worker import Worker

if TYPE_CHECKING:
    from ...core.explain.stages import Stage

STOPPING_SECONDS = 5.0  # for the workers to finish; one stuck in a driver is then left behind


class Service:
    """Runs inside a `with` block. Every method may be called from any thread.

    `make_reader` is called in the reading process, so it must be a module-level function.
    """

    def __init__(
        self, settings: Settings, make_reader: Callable[[Settings], Any] = reader_factory.make_reader
    ) -> None:
        self.settings, self._make_reader = settings, make_reader
        self.faults = Faults()
        self.workers: list[Worker] = []

    def __enter__(self) -> Self:
        check_output_folder(self.settings)
        if self.settings.service.review and not self.settings.web.listen:
            raise UsageError("With service.review, scans are sent from the web page. Give --web too.")
        with ExitStack() as held:
            held.enter_context(state_folder.claim(self.settings.state))
            self._wire(held.enter_context(closing(Database(self.settings.state))))
            for worker in self.workers:
                worker.start()
            self._held = held.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        """The page in hand stays in the journal, and is read at the next start."""
        for worker in self.workers:
            worker.stop()
        deadline = time.monotonic() + STOPPING_SECONDS
        for worker in self.workers:
            worker.join(max(0, deadline - time.monotonic()))
        self._held.close()

    def _wire(self, database: Database) -> None:
        settings, faults = self.settings, self.faults
        journal = self._journal = Journal(database)
        outbox = self._outbox = Outbox(database)
        reader = self._reader = ReadingWorker(faults, settings, journal, self._make_reader)
        intake = self._intake = Intake(settings, journal, faults, on_added=reader.wake)
        self.documents = DocumentStore(database)
        documents = self._delivering = DocumentWorker(faults, settings, journal, outbox)
        reader.on_read = documents.wake
        self.workers = [reader, documents, Housekeeper(faults, settings, journal, intake)]
        self._camera = None
        if settings.service.watch:
            self.workers.append(FolderWatcher(faults, settings, journal, TakenFiles(database), intake))
        elif settings.camera.kind != "none":
            self._camera = CameraWorker(faults, settings, intake, journal.last_stroke_map())
            reader.on_forgotten = self._camera.found_blank
            self.workers.append(self._camera)
        if settings.serial.port:
            request = self._request if "serial" in settings.service.triggers else None
            self.workers.append(
                SerialWorker(faults, settings, journal, outbox, status=self.status, request_scan=request)
            )
        if has_panel(settings):
            self.workers.append(Panel(faults, settings, self.status, on_press=self._request))

    def wait_until_ready(self, seconds: float) -> bool:
        """Whether the reader has loaded. Raises the reason if it cannot: a missing model, an unknown hand."""
        ready = self._reader.loaded.wait(seconds)
        if self._reader.first_load_error:
            raise self._reader.first_load_error
        return ready

    def status(self) -> Status:
        problems, waiting = self.faults.problems(), self._journal.count_waiting()
        state: Literal["starting", "ready", "busy", "failed"] = "failed" if problems else "ready"
        if not self._reader.loaded.is_set():
            state = "starting"
        elif (waiting and "reader" not in problems) or (self._camera and self._camera.capturing):
            state = "busy"
        camera: Literal["ok", "failed"] = "failed" if "camera" in problems else "ok"
        return Status(
            state, camera if self._camera else "off", waiting, self._outbox.count_unsent(), problems
        )

    # Pictures in. The last arguments are those of `ScanChoices`.

    def preview(self) -> Preview | None:
        return self._camera.preview if self._camera else None

    def scan(self, hand: str | None = None, form: str | None = None, document: int | None = None) -> int:
        """Take a picture now. Gives the scan's id once it is in the journal."""
        patience = 6 * self.settings.camera.timeout + self.settings.camera.focus_seconds
        try:
            return self._request(ScanChoices(hand, form, document)).result(patience)
        except TimeoutError:
            raise HardwareError("The camera does not answer. Check its cable.") from None

    def submit(
        self,
        picture: bytes | BinaryIO,
        name: str,
        hand: str | None = None,
        form: str | None = None,
        document: int | None = None,
    ) -> int:
        file = io.BytesIO(picture) if isinstance(picture, bytes) else picture
        return self._intake.add(Arrival(name=name, origin="upload"), file, ScanChoices(hand, form, document))

    def check_room(self) -> None:
        self._intake.check_room()

    def _request(self, choices: ScanChoices | None = None) -> Future[int]:
        if self._camera:
            return self._camera.request(choices or ScanChoices())
        refusal: Future[int] = Future()
        refusal.set_exception(HardwareError("This service has no camera. Give it a picture file."))
        return refusal

    # Scans out. Pages are numbered from 1.

    def get(self, scan: int) -> Record:
        return self._journal.get(scan)

    def has(self, scan: int) -> bool:
        with suppress(NoSuchScan):
            return bool(self.get(scan))
        return False

    def is_owed(self, scan: int) -> bool:
        return self._outbox.is_owed(scan)

    def pages_read_with(self, form: str) -> list[tuple[int, int]]:
        return self._journal.pages_read_with(form)

    def recent(self, limit: int = 50) -> list[Record]:
        return self._journal.recent(limit)

    def pages(self, scan: int) -> list[Page]:
        return [self._journal.page(scan, index + 1) for index in range(self.get(scan).page_count)]

    def page(self, scan: int, number: int) -> Page:
        return self._journal.page(self._having(scan, number).id, number)

    def picture(self, scan: int, number: int) -> bytes:
        return self._journal.picture(self._having(scan, number).id, number)

    def correct(self, scan: int, number: int, page: Page) -> None:
        self._journal.correct(self._having(scan, number).id, number, page)

    def document(self, scan: int, extension: str) -> bytes:
        return self.render(
            [(scan, index + 1) for index in range(self._having(scan, 1).page_count)], extension
        )

    def render(self, pages: Sequence[tuple[int, int]], extension: str) -> bytes:
        """One file of these pages, each a scan and a number."""
        scans = (self._journal.as_scan(*page, with_picture=extension.lower() == ".pdf") for page in pages)
        return render(extension, scans, self.settings)

    def send(self, scan: int) -> None:
        """Let a scan that was held for review go to the outputs."""
        self._journal.release(self._having(scan, 1).id)
        self._delivering.wake()

    def remove_page(self, scan: int, number: int) -> None:
        if not self.documents.remove_page(self._having(scan, number).id, number):
            self.delete(scan)

    def delete_document(self, document: int) -> None:
        for scan in self.documents.get(document).scans:
            self._journal.delete(scan)

    def delete(self, scan: int) -> None:
        """Hide the scan at once, and erase it as soon as every output has it."""
        self._journal.delete(self.get(scan).id)

    def _having(self, scan: int, number: int) -> Record:
        record = self.get(scan)
        if not 1 <= number <= record.page_count:
            raise NoSuchScan(f"Scan {scan} has no page {number} that has been read.")
        return record

    # Work for the reading process, so that this one never loads a reader.

    @property
    def hand(self) -> str:
        return self._intake.hand

    def choose_hand(self, name: str) -> None:
        """For the scans from now on, until the service stops."""
        self._reader.ask(jobs.load, name, "")
        self._intake.hand = name

    @property
    def form(self) -> str:
        return self._intake.form

    def choose_form(self, path: str) -> None:
        self._reader.ask(jobs.load, "", path)
        self._intake.form = path

    def framing(self, scan: int, number: int) -> Framing:
        return self._journal.framing(scan, number)

    def reframe(self, scan: int, number: int, framing: Framing) -> Page:
        page: Page = self._reader.ask(jobs.reframe, self._having(scan, number), number, framing)
        self._journal.keep_reframed(scan, number, page, framing)
        return page

    def explain(self, scan: int, number: int) -> "tuple[Page, list[Stage]]":
        return self._reader.ask(jobs.explain, self._having(scan, number), number, self.framing(scan, number))

    def learn(self, scan: int, number: int, hand: str) -> dict[str, Any] | None:
        """Learn from a page's corrections, and say what was learnt."""
        before, after = self._journal.reading(scan, number).text, self.page(scan, number).text
        return self._reader.ask(jobs.learn, self.get(scan), number, hand, before, after)

    def teach(self, hand: str, sheet: Path, name: str) -> dict[str, Any]:
        """Learn from a photograph of the teaching sheet, and say what was learnt."""
        return self._reader.ask(jobs.teach, hand, sheet, name)

    def compute(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a module-level function there."""
        return self._reader.ask(jobs.call, function, arguments)
