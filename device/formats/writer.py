"""What every format's writer is given, and what it does with it."""

import re
from abc import ABC, abstractmethod
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, BinaryIO, ClassVar, Self

from ...core.page import Line, Page, Word
from ..runtime.console import as_text
from ..settings import DocumentSettings

if TYPE_CHECKING:
    from ...core.runtime.arrays import Grey


@dataclass(frozen=True)
class Scan:
    """Page `number`, from 1, of the file `source`.

    `picture` is the page as displayed, grey or RGB, at any scale. `identity` is its id in a journal.
    """

    source: str
    number: int
    page: Page
    picture: "Grey | None" = None
    identity: int | None = None

    @property
    def title(self) -> str:
        """The file's own name, and the page's number if it is not the first."""
        name = as_text(re.split(r"[/\\]", self.source)[-1])
        return name if self.number == 1 else f"{name} ({self.number})"


class Writer(ABC):
    """Writes each page as it comes and keeps none, so that a book takes no more memory than a leaf.

    The `with` block starts the document and, unless it raised, finishes it.
    """

    has_headings: ClassVar[bool] = False  # whether a page's source is named by a line above its text

    def __init__(self, stream: BinaryIO, style: DocumentSettings) -> None:
        self.stream = stream
        self.style = style
        self.pages = 0

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        if failure is None:
            self.finish()
        else:
            self.abandon()

    def add(self, scan: Scan) -> None:
        self.pages += 1
        if self.has_headings and self.style.name_sources:
            heading = Line((Word(scan.title, 1.0, (0, 0, 0, 0), (0, 0, 0, 0)),))
            scan = replace(scan, page=replace(scan.page, lines=(heading, *scan.page.lines)))
        self.write_page(scan)

    def start(self) -> None:  # noqa: B027 (not every format has a head)
        pass

    @abstractmethod
    def write_page(self, scan: Scan) -> None: ...

    def finish(self) -> None:  # noqa: B027
        pass

    def abandon(self) -> None:  # noqa: B027
        pass

    def write(self, text: str) -> None:
        self.stream.write(text.encode())
