"""A folder that gets each input's own files, once in each format."""

import os
import tempfile
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...core.errors import UsageError
from ..formats import FORMATS, Scan, format_of
from ..formats.page_rows import row_of
from ..formats.spreadsheets import PackedRows
from ..inputs.form_file import form_name
from ..inputs.kinds import SUFFIXES
from ..runtime.drives import Drive, DriveMissing
from ..runtime.host import Host, Job
from ..runtime.whole_files import failing_as_output, remove_drafts
from .destination import Destination, Parcel, Send
from .file import document_file
from .table_files import TableFiles


class Folder(Destination):
    """A parcel's stem is fixed, so a file that is written again after a crash replaces itself."""

    name = "folder"
    keeps_inputs_apart = True

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        assert job.folder
        self._folder, self._drive = job.folder, Drive(job.folder)
        self._swept: Path | None = None
        self._tables = TableFiles()

    def check(self) -> None:
        for extension in self.job.extensions:
            format_of(extension)
        read = [self.settings.service.watch] if self.job.is_service else self.job.inputs
        is_read = self._folder.resolve() in [folder.resolve() for folder in read if folder]
        if is_read and not SUFFIXES.isdisjoint(self.job.extensions):
            raise UsageError(
                f"Each PDF written to {self._folder} would be scanned again. Use another folder."
            )
        # The service's documents wait for a missing drive.
        with suppress(*[DriveMissing] * self.job.is_service), failing_as_output(self._folder):
            self._prepare(self._folder)
            tempfile.TemporaryFile(dir=self._folder).close()

    def open(self) -> None:
        self._swept = None  # A drive that was pulled may come back with a draft on it.

    def outputs(self, is_form: bool = False) -> list[str]:
        """A form always gets a table."""
        lacks_table = is_form and not any(format_of(each).is_table for each in self.job.extensions)
        return [*self.job.extensions, *[f".{self.settings.service.table}"] * lacks_table]

    def close_table(self, form: str) -> None:
        """From any thread: the form's next row starts a new file."""
        for extension in (extension for extension, each in FORMATS.items() if each.is_table):
            self._tables.move_aside(self._table_path(form, extension))

    def owed_as(self) -> str:
        return ".%"

    def needs_picture(self, outputs: list[str]) -> bool:
        return any(format_of(extension).needs_picture for extension in outputs)

    def has(self, stem: str, source: Path) -> bool:
        try:
            oldest = min(path.stat().st_mtime for path in self.paths(stem, self.outputs()))
            return oldest > 0 and oldest >= source.stat().st_mtime
        except OSError:
            return False

    def paths(self, stem: str, extensions: list[str]) -> list[Path]:
        return [self._folder / (stem + extension) for extension in extensions]

    @contextmanager
    def receiving(self, parcel: Parcel) -> Iterator[Send]:
        paths = self.paths(parcel.stem, parcel.outputs)
        with failing_as_output(paths[0]):
            self._prepare(paths[0].parent)
        with ExitStack() as files:
            senders = [files.enter_context(self._sending_to(path, parcel)) for path in paths]

            def send(scan: Scan) -> None:
                for each in senders:
                    each(scan)

            yield send
        for path in () if parcel.is_whole else paths:
            with suppress(OSError):
                os.utime(path, (0, 0))  # Older than any input, so the next run tries its bad pages again.

    def _table_path(self, form: str, extension: str) -> Path:
        return self._folder / ((form_name(Path(form)) if form else "pages") + extension)

    def _prepare(self, folder: Path) -> None:
        if self.job.is_service:
            self._drive.check()
        folder.mkdir(parents=True, exist_ok=True)
        if folder != self._swept:
            remove_drafts(folder)
        self._swept = folder

    @contextmanager
    def _sending_to(self, path: Path, parcel: Parcel) -> Iterator[Send]:
        if self.job.is_service and format_of(path.name).is_table:
            # Each row has an id, so one that was added just before a crash is not added again.
            rows = PackedRows()
            yield lambda scan: rows.append(row_of(scan, f"{parcel.stem}-{scan.number}"))
            self._tables.add_rows(self._table_path(parcel.form, path.suffix), rows)
        else:
            with document_file(path, self.settings) as writer:
                yield writer.add
