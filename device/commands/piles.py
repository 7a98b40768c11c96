"""What the commands that mark a pile of pupils' pages share."""

from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import closing
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ...core.errors import InputError, UsageError
from ..destinations.checks import refuse_overwriting
from ..runtime.console import progress, say
from ..runtime.host import Host, Job
from ..runtime.parallel import in_order, share_cores, when_first_needed
from ..settings import Settings

if TYPE_CHECKING:
    from ...core.options import Options
    from ..inputs.pictures import Picture
    from ..sources.source import Pending

_Result = TypeVar("_Result")


class Pile:
    """A page that cannot be marked is reported, and stops nothing."""

    def __init__(self, paths: Sequence[Path], settings: Settings) -> None:
        from ..sources.files import Files

        self._inputs, self._settings = Files(Job(settings, inputs=tuple(paths)), Host()).inputs(), settings
        self.exit_code = 0

    def check_outputs(self, files: Sequence[Path], suffixes: Collection[str], *kept: Path | None) -> None:
        """`kept` are further files that no output may replace."""
        for path in (path for path in files if path.suffix.lower() not in suffixes):
            raise UsageError(
                f"{path}: Marks cannot be written in this format. Use one of: {' '.join(suffixes)}."
            )
        refuse_overwriting(files, filter(None, [*kept, *(each.path for each in self._inputs)]))

    def marked(
        self, make_marker: "Callable[[Options], Callable[[Picture], _Result]]"
    ) -> "Iterator[tuple[Picture, _Result]]":
        pending = [page for each in self._inputs for page in each.pages()]
        workers, settings = share_cores(self._settings, len(pending))
        marker = when_first_needed(lambda: make_marker(settings.options))

        def mark(load: "Pending") -> "tuple[Picture, _Result] | str":
            named = ""
            try:
                if isinstance(load, InputError):
                    raise load
                picture = load()
                named = f"{picture.source}, page {picture.page}: "
                return picture, marker()(picture)
            except InputError as error:
                return f"{named}{error}"

        has_any = False
        with progress(len(pending), "page") as step, closing(in_order(mark, pending, workers)) as results:
            for result in results:
                step()
                if isinstance(result, str):
                    say(result)
                    self.exit_code = InputError.exit_code
                else:
                    has_any = True
                    yield result
        if not has_any:  # An earlier file of the same name is left as it was.
            raise InputError("No page could be read, so nothing was marked.")
