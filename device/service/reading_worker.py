"""Takes the waiting scans from the journal in order, and has each one read."""

import queue
import shutil
import threading
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import suppress
from pathlib import PurePath
from typing import Any

from ...core.errors import InputError, WarraqError
from ..inputs.form_file import form_path
from ..runtime.events import LineRead
from ..runtime.faults import Faults, log
from ..runtime.page_warnings import advice_for
from ..runtime.whole_files import failing_as_output, whole_file
from ..settings import Settings
from ..store.dictations import DictationStore
from ..store.journal import Journal
from ..store.records import NoSuchScan, QueueFull, Record
from ..store.state_folder import SET_ASIDE
from . import jobs
from .reading_process import ReaderCrashed, ReadingProcess
from .worker import Worker

CRASHES_ALLOWED = 2  # The first may have been the machine's fault.


class ReadingWorker(Worker):
    def __init__(
        self,
        faults: Faults,
        settings: Settings,
        journal: Journal,
        dictations: DictationStore,
        make_reader: Callable[[Settings], Any],
    ) -> None:
        super().__init__(faults, "reader")
        self._settings, self._journal, self._make_reader = settings, journal, make_reader
        self._dictations = dictations
        self._process: ReadingProcess | None = None
        self._errands: queue.Queue[tuple[Future[Any], tuple[Any, ...]]] = queue.Queue(maxsize=2)
        self.loaded = threading.Event()
        self.first_load_error: WarraqError | None = None
        self.on_read: Callable[[], None] = lambda: None
        self.on_forgotten: Callable[[int], None] = lambda scan: None
        self._began_at = time.time()

    def ask(self, job: Callable[..., Iterator[Any]], *arguments: Any) -> Any:
        """From any thread: the result of a job that goes ahead of the waiting scans."""
        answer: Future[Any] = Future()
        try:
            self._errands.put_nowait((answer, (job, *arguments)))
        except queue.Full:
            raise QueueFull("The reader is busy. Try again in a moment.") from None
        self.wake()
        while self.is_alive():
            with suppress(TimeoutError):
                return answer.result(timeout=0.5)
            if (problem := self.faults.problems().get(self.part)) and answer.cancel():
                raise WarraqError(problem)
        raise WarraqError("The service is stopping.")

    def step(self) -> None:
        self._start_process()
        if not self._errands.empty():
            self._run_errand(*self._errands.get())
            self._start_process()
        if record := self._journal.next_waiting():
            self._read(record)
        self.working()
        if not record and self._errands.empty():
            self.rest()

    def release(self) -> None:
        if self._process:
            self._process.close()
        self._process = None

    def _start_process(self) -> None:
        if self._process and self._process.alive:
            return
        self.release()
        self._process = ReadingProcess(self._settings, self._make_reader)
        try:
            first = (
                self._settings.hand or "",
                str(form_path(self._settings.form).absolute()) if self._settings.form else "",
            )
            list(self._run(jobs.load, *(("", "") if self.loaded.is_set() else first)))
        except WarraqError as error:
            if self.loaded.is_set():
                raise
            self.first_load_error = error
            self.stop()
            self.beat()
        self.loaded.set()

    def _run(self, job: Callable[..., Iterator[Any]], *arguments: Any) -> Iterator[Any]:
        assert self._process
        return self._process.run(self.beat, job, *arguments)

    def _run_errand(self, answer: Future[Any], job: tuple[Any, ...]) -> None:
        if not answer.set_running_or_notify_cancel():
            return
        try:
            (result,) = self._run(*job)
            answer.set_result(result)
        except Exception as error:
            ours = isinstance(error, WarraqError)
            answer.set_exception(error if ours else WarraqError("The reader stopped before it could answer."))
            if not ours:
                raise
            if isinstance(error, ReaderCrashed):
                self.release()

    def _read(self, record: Record) -> None:
        self._journal.in_hand = record.id
        try:
            with suppress(NoSuchScan):  # It was deleted meanwhile.
                self._read_or_fail(record)
        finally:
            self._journal.in_hand = None
        self.on_read()

    def _read_or_fail(self, record: Record) -> None:
        started, lines = time.monotonic(), 0
        results = self._read_dictation(record) if record.dictation else self._run(jobs.read, record)
        try:
            for number, (page, picture) in enumerate(self._pages_among(results, record), start=1):
                self._journal.keep_page(record.id, number, page, picture)
                lines += len(page.lines)
                for code in page.warnings:
                    if code != record.warning:  # The camera has logged its own.
                        log(f"Scan {record.id} ({record.name}), page {number}: {advice_for(code, page)}")
        except InputError as error:
            self._fail(record, str(error))
        except ReaderCrashed as crash:
            self.release()
            if self._journal.count_crash(record.id) < CRASHES_ALLOWED:
                log(f"Scan {record.id} ({record.name}): {crash} Trying once more.")
            else:
                self._set_aside(record, crash)
        else:
            if self._journal.finish(record.id, blank=lines == 0):
                log(f"Scan {record.id} ({record.name}) is read, in {time.monotonic() - started:.1f} s.")
            elif lines == 0:
                self.on_forgotten(record.id)
            if record.dictation:  # Its text may have been changed while it was being read.
                self._dictations.read_again_if_stale(record.dictation)

    def _read_dictation(self, record: Record) -> Iterator[Any]:
        try:
            dictation = self._dictations.get(record.dictation)
        except NoSuchScan:  # It was deleted while this page was on its way.
            self._journal.delete(record.id)
            raise
        results = self._run(jobs.read_dictation, record, dictation.words)
        for number, (page, picture, found) in enumerate(results, start=1):
            self._dictations.keep_page(record.id, number, dictation.edition, found)
            yield page, picture

    def _pages_among(self, results: Iterator[Any], record: Record) -> Iterator[Any]:
        """Early lines go to the voice, unless a warning must come first, or nobody is waiting for them."""
        for result in results:
            if not isinstance(result, LineRead):
                yield result
            elif not (record.warning or record.held or record.created < self._began_at):
                self.events.send(result)

    def _set_aside(self, record: Record, crash: ReaderCrashed) -> None:
        """Out of the journal's reach, so that no limit erases a page that nobody has received."""
        folder = self._settings.state / SET_ASIDE
        suffix = PurePath(record.name).suffix
        name = self._journal.stem(record.id) + (suffix if suffix[1:].isalnum() and len(suffix) < 8 else "")
        with failing_as_output(folder):
            folder.mkdir(mode=0o700, exist_ok=True)
            with whole_file(folder / name) as file, self._journal.original(record.id).open() as original:
                shutil.copyfileobj(original, file)
        self._fail(record, f"{record.name}: {crash} The picture is set aside as {SET_ASIDE}/{name}.")

    def _fail(self, record: Record, message: str) -> None:
        self._journal.fail(record.id, message)
        log(message)
        # Anyone at the kiosk sees the faults, so this names no file.
        self.faults.report("picture", f"Scan {record.id} could not be read.", passing=True)
