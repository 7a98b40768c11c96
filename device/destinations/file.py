"""One file that gets every page of a run."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from ...core.errors import UsageError
from ..formats import Scan, format_of, open_writer
from ..formats.writer import Writer
from ..runtime.whole_files import failing_as_output, whole_file
from ..settings import Settings
from .destination import Destination


@contextmanager
def document_file(path: Path, settings: Settings) -> Iterator[Writer]:
    """A document in the format that its name asks for, which is written whole or not at all."""
    format_of(path.name)
    with whole_file(path) as file, failing_as_output(path), open_writer(path.name, file, settings) as writer:
        yield writer


class File(Destination):
    name = "file"

    def check(self) -> None:
        try:
            format_of(self.job.files[0].name)
        except UsageError as error:
            raise UsageError(f"{self.job.files[0]}: {error}") from error

    def needs_picture(self, outputs: list[str]) -> bool:
        return format_of(self.job.files[0].name).needs_picture

    def open(self) -> None:
        self._writer = self.held.enter_context(document_file(self.job.files[0], self.settings))

    def send(self, scan: Scan) -> None:
        with failing_as_output(self.job.files[0]):
            self._writer.add(scan)
