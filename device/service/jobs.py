"""What the reading process can be asked to do. Each job yields its results one at a time."""

import gc
from collections.abc import Callable, Iterator
from contextlib import closing
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import cv2

from ...core.errors import UsageError
from ...core.page import Page, at_size
from ...core.runtime.arrays import Grey
from ...core.sheet.framing import Framing
from ..inputs.pictures import Picture, page_loaders
from ..outputs.page_warnings import with_warning
from ..settings import Settings
from .database import Database
from .faults import log
from .journal import Journal
from .records import Record

if TYPE_CHECKING:
    from ...core.reader import Reader

VIEW_SIDE = 2400  # pixels, of the copy that the web page shows and a PDF holds


class ReaderCache:
    """Keeps one reader, for the hand and form last asked for."""

    def __init__(self, settings: Settings, make_reader: "Callable[[Settings], Reader]") -> None:
        self.settings, self._make_reader = settings, make_reader
        self._kept: dict[tuple[str, str], Reader] = {}

    def get(self, hand: str, form: str) -> "Reader":
        if (hand, form) not in self._kept:
            self.forget()
            wanted = replace(self.settings, hand=hand or None, form=Path(form) if form else None)
            self._kept[hand, form] = self._make_reader(wanted)
        return self._kept[hand, form]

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

    def forget(self) -> None:
        self._kept.clear()
        gc.collect()


def load(readers: ReaderCache, hand: str, form: str) -> Iterator[None]:
    """Make the reader ready, so that a bad hand or form is reported before any page needs it."""
    readers.forget()  # It may have been taught anew.
    readers.get(hand, form)
    yield None


def read(readers: ReaderCache, record: Record) -> Iterator[tuple[Page, bytes]]:
    """Each page of the file, with a JPEG to show beside it."""
    reader = readers.for_scan(record)
    for load_page in _page_loaders(readers.settings, record):
        picture = load_page()
        page = at_size(reader.read(picture.grey), picture.size)
        yield with_warning(page, record.warning), _view(picture.grey)


def reframe(readers: ReaderCache, record: Record, number: int, framing: Framing) -> Iterator[Page]:
    picture = _page_loaders(readers.settings, record)[number - 1]()
    yield with_warning(
        at_size(readers.for_scan(record).read(picture.grey, framing), picture.size), record.warning
    )


def explain(readers: ReaderCache, record: Record, number: int, framing: Framing) -> Iterator[Any]:
    picture = _page_loaders(readers.settings, record)[number - 1]()
    page, stages = readers.for_scan(record).explain(
        picture.grey, *([framing] if framing != Framing() else [])
    )
    yield at_size(page, picture.size), stages


def learn(
    readers: ReaderCache, record: Record, number: int, hand: str, before: str, after: str
) -> Iterator[Any]:
    """Learn from the corrections to one page."""
    from ..teaching.requests import teach_from_correction

    def picture() -> Grey:
        return _page_loaders(readers.settings, record)[number - 1]().grey

    readers.forget()
    source = f"scan {record.id} of {record.created}, page {number}"
    yield teach_from_correction(readers.settings, hand, source, picture, before, after)


def teach(readers: ReaderCache, hand: str, sheet: Path, name: str) -> Iterator[Any]:
    """Learn from a photograph of the teaching sheet."""
    from ..teaching.requests import teach_from_sheet

    readers.forget()
    yield teach_from_sheet(readers.settings, hand, sheet, name)


def call(readers: ReaderCache, function: Callable[..., Any], arguments: tuple[Any, ...]) -> Iterator[Any]:
    """Run any module-level function in this process."""
    readers.forget()  # The function may change a form, and may need the memory.
    yield function(*arguments)


def _page_loaders(settings: Settings, record: Record) -> list[Callable[[], Picture]]:
    # Fetched here and not handed over, so that a file too large for memory cannot end the service.
    with closing(Database(settings.state)) as database, Journal(database).original(record.id) as original:
        data = original.read()
    return page_loaders(data, record.name)


def _view(grey: Grey) -> bytes:
    scale = VIEW_SIDE / max(grey.shape)
    if scale < 1:
        size = [max(1, round(side * scale)) for side in reversed(grey.shape)]
        grey = cv2.resize(grey, size, interpolation=cv2.INTER_AREA)
    return cv2.imencode(".jpg", grey, [cv2.IMWRITE_JPEG_QUALITY, 85])[1].tobytes()
