"""What the reading process can be asked to do. Each job yields its results one at a time."""

import gc
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...core.errors import UsageError
from ...core.page import Page, at_size
from ...core.runtime.arrays import Grey
from ...core.sheet.framing import Framing
from ..inputs.form_file import edition_of
from ..inputs.kept_copy import as_it_looks, kept_copy
from ..inputs.pictures import Picture, page_loaders
from ..reading.early_lines import read_telling
from ..runtime.faults import log
from ..runtime.page_warnings import with_warning
from ..settings import Settings
from ..store.journal import Journal
from ..store.journal_schema import open_journal
from ..store.records import Record

if TYPE_CHECKING:
    from ...core.dictation.records import DictationPage
    from ...core.reader import Reader
    from ..dictation.reading import DictationReader


class ReaderCache:
    """Keeps one reader, for the hand and form last asked for."""

    def __init__(self, settings: Settings, make_reader: "Callable[[Settings], Reader]") -> None:
        self.settings, self._make_reader = settings, make_reader
        self._kept: dict[tuple[str, str, tuple[int, ...]], Reader] = {}
        self._for_dictation: DictationReader | None = None
        self.on_line: Callable[[Any], None] | None = None  # is told of a first page's lines as they are read

    def get(self, hand: str, form: str) -> "Reader":
        key = hand, form, edition_of(Path(form)) if form else ()
        if key not in self._kept:
            self.forget()
            wanted = replace(self.settings, hand=hand or None, form=Path(form) if form else None)
            self._kept[key] = self._make_reader(wanted)
        return self._kept[key]

    def for_scan(self, record: Record) -> "Reader":
        """A hand or form that was removed while its page waited must not cost the page."""
        *wanted, plain = dict.fromkeys(
            [(record.hand, record.form), ("", record.form), (record.hand, ""), ("", "")]
        )
        for hand, form in wanted:
            try:
                return self.get(hand, form)
            except UsageError as error:
                log(f"{error} Reading without it.")
        return self.get(*plain)

    def for_dictation(self) -> "DictationReader":
        from ..dictation.reading import DictationReader

        if self._for_dictation is None:
            self.forget()
            self._for_dictation = DictationReader(self.settings.options)
        return self._for_dictation

    def forget(self) -> None:
        self._kept.clear()
        self._for_dictation = None
        gc.collect()


def load(readers: ReaderCache, hand: str, form: str) -> Iterator[None]:
    """Make the reader ready, so that a bad hand or form is reported before any page needs it."""
    readers.forget()  # It may have been taught anew.
    readers.get(hand, form)
    yield None


def read(readers: ReaderCache, record: Record) -> Iterator[tuple[Page, bytes]]:
    """Each page of the file, with a JPEG to show beside it."""
    reader = readers.for_scan(record)
    with _page_loaders(readers.settings, record) as loaders:
        for load_page in loaders:
            picture = load_page()
            tell = readers.on_line if picture.page == 1 else None
            page = at_size(read_telling(reader, picture.grey, tell), picture.size)
            page, shown = as_it_looks(with_warning(page, record.warning), picture)
            yield page, kept_copy(shown)


def read_dictation(
    readers: ReaderCache, record: Record, words: list[str]
) -> "Iterator[tuple[Page, bytes, DictationPage]]":
    """As `read`, with what each page's ink says of the words."""
    reader = readers.for_dictation()
    with _page_loaders(readers.settings, record) as loaders:
        for load_page in loaders:
            picture = load_page()
            found = reader.read(picture.grey, words)
            page = with_warning(at_size(found.page, picture.size), record.warning)
            yield page, kept_copy(picture.grey), replace(found, page=page)


def reframe(readers: ReaderCache, record: Record, number: int, framing: Framing) -> Iterator[Page]:
    picture = _picture(readers.settings, record, number)
    yield with_warning(
        at_size(readers.for_scan(record).read(picture.grey, framing), picture.size), record.warning
    )


def explain(readers: ReaderCache, record: Record, number: int, framing: Framing) -> Iterator[Any]:
    picture = _picture(readers.settings, record, number)
    page, stages = readers.for_scan(record).explain(
        picture.grey, *([framing] if framing != Framing() else [])
    )
    yield at_size(page, picture.size), stages


def learn(
    readers: ReaderCache, record: Record, number: int, hand: str, before: str, after: str, undone: str
) -> Iterator[Any]:
    """Learn from the corrections to one page."""
    from ..teaching.requests import teach_from_correction

    def picture() -> Grey:
        return _picture(readers.settings, record, number).grey

    readers.forget()
    source = f"scan {record.id} of {record.created}, page {number}"
    yield teach_from_correction(readers.settings, hand, source, picture, before, after, undone)


def teach(readers: ReaderCache, hand: str, sheet: Path, name: str) -> Iterator[Any]:
    """Learn from a photograph of the teaching sheet."""
    from ..teaching.requests import teach_from_sheet

    readers.forget()
    yield teach_from_sheet(readers.settings, hand, sheet, name)


def call(readers: ReaderCache, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Iterator[Any]:
    """Run any module-level function in this process."""
    readers.forget()  # The function may change the words, and may need the memory.
    yield function(*arguments)


def _picture(settings: Settings, record: Record, number: int) -> Picture:
    with _page_loaders(settings, record) as loaders:
        return loaders[number - 1]()


@contextmanager
def _page_loaders(settings: Settings, record: Record) -> Iterator[list[Callable[[], Picture]]]:
    """The decoder fetches from the journal only what it needs: a PDF may be larger than the memory."""
    with closing(open_journal(settings.state)) as database:
        original = Journal(database).original(record.id)
        try:
            yield page_loaders(original.open, record.name)
        finally:
            if original.fault:
                raise original.fault
