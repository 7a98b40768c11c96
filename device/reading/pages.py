"""Read the pages of many inputs, on all cores and in order."""

from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, NamedTuple

from ...core.errors import InputError
from ...core.options import usable_cores
from ...core.page import at_size
from ..formats import Scan
from ..inputs.kept_copy import as_it_looks
from ..runtime.events import LineRead
from ..runtime.page_warnings import with_warning
from ..runtime.parallel import in_order, share_cores, when_first_needed
from ..settings import Settings
from ..sources.source import Input, Pending
from .early_lines import read_telling

if TYPE_CHECKING:
    from ...core.explain.stages import Stage
    from ...core.reader import Reader


class Outcome(NamedTuple):
    """Of one of an input's `pages`: the page, or why it cannot be read."""

    pages: int
    scan: Scan | InputError
    stages: "list[Stage]"


def read_inputs(
    inputs: Iterable[Input],
    settings: Settings,
    make_reader: "Callable[[Settings], Reader]",
    keep_pictures: bool = False,
    explain: bool = False,
    on_line: Callable[[LineRead], None] | None = None,
) -> Generator[Outcome, None, None]:
    """An input is opened only when its turn is near, so memory does not grow with their number.

    `on_line` is told of the very first page's lines, unless its picture has a flaw to be told of first.
    """
    pending = _pages_of(inputs)
    first = list(islice(pending, settings.options.threads or usable_cores()))
    workers, settings = share_cores(settings, len(first))
    reader = when_first_needed(partial(make_reader, settings))  # refusing a bad file needs no models

    def read(numbered: tuple[int, tuple[int, Pending]]) -> Outcome:
        place, (pages, load) = numbered
        if isinstance(load, InputError):
            return Outcome(pages, load, [])
        try:
            picture = load()
        except InputError as error:
            return Outcome(pages, InputError(str(error)), [])
        tell = None if place or picture.flaw else on_line
        if explain:
            page, stages = reader().explain(picture.grey)
        else:
            page, stages = read_telling(reader(), picture.grey, tell), []
        page = with_warning(at_size(page, picture.size), picture.flaw)
        page, shown = as_it_looks(page, picture) if keep_pictures else (page, None)
        scan = Scan(picture.source, picture.page, page, shown)
        return Outcome(pages, scan, stages)

    with closing(in_order(read, enumerate(chain(first, pending)), workers)) as outcomes:
        yield from outcomes


def _pages_of(inputs: Iterable[Input]) -> Iterator[tuple[int, Pending]]:
    for each in inputs:
        pages = each.pages() or [InputError(f"{each.path or each.name}: The file has no pages. Check it.")]
        yield from ((len(pages), page) for page in pages)
