"""Read a page, and tell of each line as it is read, so that the voice need not wait for the last."""

from collections.abc import Callable
from itertools import count
from typing import TYPE_CHECKING

from ...core.page import Page
from ...core.runtime.arrays import Grey
from ..runtime.events import LineRead

if TYPE_CHECKING:
    from ...core.reader import Reader


def read_telling(reader: "Reader", grey: Grey, tell: Callable[[LineRead], None] | None) -> Page:
    if tell is None:
        return reader.read(grey)
    indices = count()
    return reader.read(grey, on_line=lambda line: tell(LineRead(next(indices), line)))
