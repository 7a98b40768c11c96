"""The service: it wires sources, the reader and destinations to the journal."""

import io
import time
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from contextlib import ExitStack, closing, suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, Self

from ...core.errors import HardwareError, OutputError, UsageError
from ...core.page import Page
from ...core.sheet.framing import Framing
from ..destinations import destinations_for
from ..destinations.folder import Folder
from ..formats import extensions_named, format_of, render
from ..inputs.form_file import form_path
from ..reading import reader_factory
from ..runtime.events import Events
from ..runtime.faults import Faults, log
from ..runtime.host import Job, Status
from ..settings import Settings
from ..sources import sources_for
from ..sources.source import Preview
from ..store import state_folder
from ..store.choices import Choices
from ..store.dictations import Dictation, DictationStore
from ..store.documents import DocumentStore
from ..store.hands import known_name
from ..store.hands.lessons import undo_lesson
from ..store.journal import Journal
from ..store.journal_schema import open_journal
from ..store.outbox import Outbox
from ..store.page_lessons import PageLessons
from ..store.records import Arrival, ScanChoices
from ..store.retention import Limits, Retention
from ..store.sqlite_file import Database
from ..store.tables import TableStore
from ..store.taken_files import TakenFiles
from ..store.visits import VisitStore
from . import jobs
from .housekeeper import Housekeeper
from .intake import Intake
from .panel import Panel, has_panel
from .part_workers import PartWorker, destination_worker, source_worker
from .reading_worker import ReadingWorker
from .stored_scans import stored_scan
from .worker import Worker

if TYPE_CHECKING:
    from ...core.explain.stages import Stage

STOPPING_SECONDS = 5.0  # for the workers to finish; one stuck in a driver is then left behind


def job_of(settings: Settings) -> Job:
    """Beside a watched folder, a camera runs only if its kind is named."""
    wanted, kind = settings.service, settings.camera.kind
    camera = kind != "none" and not (wanted.watch and kind == "auto")
    extensions = extensions_named(wanted.formats)
    return Job(settings, is_service=True, camera=camera, folder=wanted.output, extensions=extensions)


class Service:
    """Runs inside a `with` block. Its methods and its stores may be used from any thread.

    `make_reader` is called in the reading process, so it must be a module-level function.
    """

    journal: Journal
    documents: DocumentStore
    tables: TableStore
    dictations: DictationStore
    visits: VisitStore
    retention: Retention
    outbox: Outbox
    intake: Intake

    def __init__(
        self, settings: Settings, make_reader: Callable[[Settings], Any] = reader_factory.make_reader
    ) -> None:
        self.settings, self._make_reader = settings, make_reader
        self.faults, self.events = Faults(), Events()
        self.workers: list[Worker] = []

    def __enter__(self) -> Self:
        job = job_of(self.settings)
        host = partial(PartWorker, self.faults, self.events, self.status, self._request)
        self._sources, self._destinations = sources_for(job, host), destinations_for(job, host)
        self._camera = next((source for source in self._sources if source.takes_requests), None)
        for part in (*self._sources, *self._destinations):
            part.check()
        if self.settings.service.review and not self.settings.web.listen:
            raise UsageError("With service.review, scans are sent from the web page. Give --web too.")
        with ExitStack() as held:
            held.enter_context(state_folder.claim(self.settings.state))
            self._wire(held.enter_context(closing(open_journal(self.settings.state))))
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
        self.journal, self.outbox = Journal(database), Outbox(database)
        self.documents = DocumentStore(database, self.journal)
        self.dictations = DictationStore(database)
        reader = self._reader = ReadingWorker(
            faults, settings, self.journal, self.dictations, self._make_reader
        )
        self.tables, self.visits = TableStore(database), VisitStore(database)
        self._lessons, self._choices = PageLessons(database), Choices(database)
        wanted = settings.service
        limits = Limits(3600 * wanted.keep_hours, 1e6 * wanted.keep_megabytes, bool(settings.web.listen))
        self.retention = Retention(database, limits)
        self.intake = Intake(
            settings, self.journal, self.retention, TakenFiles(database), faults, self._owed, reader.wake
        )
        self._restore_choices()
        reader.on_read, reader.events = self._wake_destinations, self.events
        if self._camera:
            reader.on_forgotten = self._camera.found_blank
        self.workers = [reader, Housekeeper(faults, settings, self.retention, self.intake)]
        self.workers += [source_worker(source, self.intake) for source in self._sources]
        self.workers += [destination_worker(each, self.journal, self.outbox) for each in self._destinations]
        if has_panel(settings):
            self.workers.append(Panel(faults, self.events, settings, self.status))

    def wait_until_ready(self, seconds: float) -> bool:
        """Whether the reader has loaded. Raises the reason if it cannot: a missing model, an unknown hand."""
        ready = self._reader.loaded.wait(seconds)
        if self._reader.first_load_error:
            raise self._reader.first_load_error
        return ready

    def status(self) -> Status:
        problems, waiting = self.faults.problems(), self.journal.count_waiting()
        state: Literal["starting", "ready", "busy", "failed"] = "failed" if problems else "ready"
        if not self._reader.loaded.is_set():
            state = "starting"
        elif (waiting and "reader" not in problems) or any(source.is_busy for source in self._sources):
            state = "busy"
        camera: Literal["ok", "failed"] = "failed" if "camera" in problems else "ok"
        return Status(state, camera if self._camera else "off", waiting, self.outbox.count_unsent(), problems)

    # Pictures in. The last arguments are those of `ScanChoices`.

    def preview(self) -> Preview | None:
        return self._camera.preview if self._camera else None

    def scan(
        self,
        hand: str | None = None,
        form: str | None = None,
        document: int | None = None,
        visitor: str = "",
        dictation: int | None = None,
    ) -> int:
        """Take a picture now. Gives the scan's id once it is in the journal."""
        patience = 6 * self.settings.camera.timeout + self.settings.camera.focus_seconds
        try:
            return self._request(ScanChoices(hand, form, document, visitor, dictation)).result(patience)
        except TimeoutError:
            raise HardwareError("The camera does not answer. Check its cable.") from None

    def submit(
        self,
        picture: bytes | BinaryIO,
        name: str,
        hand: str | None = None,
        form: str | None = None,
        document: int | None = None,
        visitor: str = "",
        dictation: int | None = None,
    ) -> int:
        file = io.BytesIO(picture) if isinstance(picture, bytes) else picture
        choices = ScanChoices(hand, form, document, visitor, dictation)
        return self.intake.add(Arrival(name=name, origin="upload"), file, choices)

    def _request(self, choices: ScanChoices | None = None) -> Future[int]:
        if self._camera:
            return self._camera.request(choices or ScanChoices())
        refusal: Future[int] = Future()
        refusal.set_exception(HardwareError("This service has no camera. Give it a picture file."))
        return refusal

    # Text out

    def outputs(self, is_form: bool = False) -> list[str]:
        """Those that the settings ask for."""
        return [output for destination in self._destinations for output in destination.outputs(is_form)]

    def _owed(self, is_form: bool) -> list[str]:
        """With nowhere else to go, the text is printed."""
        return self.outputs(is_form) or ([] if self.settings.web.listen else ["stdout"])

    def send(self, scan: int) -> None:
        """Let a scan that was held for review go to the outputs."""
        self.journal.release(self.journal.having(scan, 1).id)
        self._wake_destinations()

    def _wake_destinations(self) -> None:
        for destination in self._destinations:
            destination.host.wake()

    def render(self, pages: Sequence[tuple[int, int]], extension: str, marks: bool = True) -> bytes:
        """One file of these pages, each a scan and a number."""
        kind = format_of(extension)
        scans = (
            stored_scan(self.journal, *page, kind.needs_picture, marks, lines=not kind.is_table)
            for page in pages
        )
        return render(extension, scans, self.settings)

    def close_table(self, form: str) -> None:
        """In the output folder, the form's next row starts a new file."""
        for destination in self._destinations:
            if isinstance(destination, Folder):
                try:
                    destination.close_table(form)
                except OutputError as error:
                    log(f"{error} New rows will join the old ones there.")

    # The hand and the form for the scans that name none.

    def choose_hand(self, name: str) -> None:
        self._reader.ask(jobs.load, name, "")
        self._choices.set("hand", self.settings.hand or "", name)
        self.intake.hand = name

    def choose_form(self, path: str) -> None:
        self._reader.ask(jobs.load, "", path)
        self._choices.set("form", self._usual_form(), path)
        self.intake.form = path

    def choose_dictation(self, dictation: int) -> None:
        """It goes before the chosen form. 0 is none."""
        self._choices.set("dictation", "0", str(dictation))
        self.intake.dictation = dictation

    def change_dictation(self, dictation: Dictation) -> None:
        self.dictations.change(dictation)
        self._reader.wake()

    def _usual_form(self) -> str:
        return str(form_path(self.settings.form).absolute()) if self.settings.form else ""

    def _restore_choices(self) -> None:
        """Only where someone can choose again, and only what still exists."""
        settings, intake = self.settings, self.intake
        intake.hand, intake.form = settings.hand or "", self._usual_form()
        if settings.web.listen and not settings.web.kiosk:
            hand, form = self._choices.get("hand", intake.hand), self._choices.get("form", intake.form)
            with suppress(UsageError):
                intake.hand = hand and known_name(settings.state, hand)
            if not form or Path(form).exists():
                intake.form = form
            intake.dictation = int(self._choices.get("dictation", "0"))

    # Work for the reading process, so that this one never loads a reader.

    def reframe(self, scan: int, number: int, framing: Framing) -> Page:
        page: Page = self._reader.ask(jobs.reframe, self.journal.having(scan, number), number, framing)
        self.journal.keep_reframed(scan, number, page, framing)
        return page

    def explain(self, scan: int, number: int) -> "tuple[Page, list[Stage]]":
        record = self.journal.having(scan, number)
        return self._reader.ask(jobs.explain, record, number, self.journal.framing(scan, number))

    def learn(self, scan: int, number: int, hand: str) -> dict[str, Any] | None:
        """Learn from a page's corrections, and say what was learnt."""
        before, after = self.journal.reading(scan, number).text, self.journal.page(scan, number).text
        undone = self._lessons.undone(scan, number)
        lesson = self._reader.ask(jobs.learn, self.journal.get(scan), number, hand, before, after, undone)
        if lesson:
            self._lessons.note(scan, number, lesson["id"], after)
        return lesson

    def unlearn(self, lesson: int) -> bool:
        """Take a lesson back for good. Gives whether there was one."""
        was_there: bool = self.compute(undo_lesson, self.settings.state, lesson)
        self._lessons.note_undone(lesson)
        return was_there

    def teach(self, hand: str, sheet: Path, name: str) -> dict[str, Any]:
        """Learn from a photograph of the teaching sheet, and say what was learnt."""
        return self._reader.ask(jobs.teach, hand, sheet, name)

    def compute(self, function: Callable[..., Any], *arguments: Any) -> Any:
        """Call a module-level function there."""
        return self._reader.ask(jobs.call, function, arguments)
