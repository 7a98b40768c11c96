"""Read sheets and labelled folders for a command, and say on standard error what cannot be learnt."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import TypeVar

from ...core.errors import InputError
from ...core.learn.letter_samples import LetterSample
from ...core.learn.training_lines import LineCropper
from ...core.options import Options
from ..inputs.labelled import Labelled, read_labelled
from ..inputs.pictures import displayed_name, page_loaders
from ..runtime.console import progress, say
from .files import TeachingInput, in_file, named, on_sheet

_Result = TypeVar("_Result")
_QUOTED = 40  # characters of a label
_FAULTS = {
    "empty": "empty",
    "scribbled": "scribbled over",
    "crossed": "crossed out",
    "overflowing": "written across a line",
    "hidden": "covered, or lost in glare",
}


class Gatherer:
    """A file that fails does not stop the others, but sets `failed`."""

    def __init__(self, options: Options) -> None:
        self.failed, self._cropper = False, LineCropper(options)

    def read(self, source: Path) -> Iterator[TeachingInput]:
        if not source.is_dir():
            return self._sheets(source)
        rows = self._attempt(partial(read_labelled, source)) or []
        if (writers := len({row.writer for row in rows if row.writer})) > 1:
            say(f"{displayed_name(source)}: It is by {writers} writers. A hand works best with one.")
        return (found for _, found in self.labelled(rows))

    def labelled(self, rows: Sequence[Labelled]) -> Iterator[tuple[Labelled, TeachingInput]]:
        with progress(len(rows), "picture") as step:
            for row in rows:
                if found := self._attempt(partial(in_file, row, self._cropper)):
                    self._report(displayed_name(row.path), found)
                    yield row, found
                step()

    def _report(self, name: str, found: TeachingInput) -> None:
        for sample in found.samples:
            if sample.verdict != "good":
                say(f"{name}: Not learnt, {_FAULTS[sample.verdict]}.")
        for label in (label for row in found.rows for label in row.misfits):
            say(f"{name}: Not learnt: the label {label[:_QUOTED]!r} does not fit its picture. Check it.")
        self.failed |= any(row.misfits and not (row.lines or row.glyphs) for row in found.rows)

    def _sheets(self, file: Path) -> Iterator[TeachingInput]:
        for load in self._attempt(partial(page_loaders, file)) or []:
            picture = self._attempt(load)
            if picture and (found := self._attempt(partial(on_sheet, picture, self._cropper))):
                for verdict, fault in _FAULTS.items():
                    if boxes := _boxes_with(verdict, found.samples):
                        say(f"{named(picture)}: Not learnt, {fault}: {boxes}")
                if rows := ", ".join(str(place) for place, row in enumerate(found.rows, 1) if not row.lines):
                    say(f"{named(picture)}: Not learnt, empty or unlike the printed line: row {rows}")
                yield found

    def _attempt(self, step: Callable[[], _Result]) -> _Result | None:
        try:
            return step()
        except InputError as error:
            say(str(error))
            self.failed = True
            return None


def _boxes_with(verdict: str, samples: list[LetterSample]) -> str:
    """Such as `ب (box 2), ت (box 1, 3)`."""
    boxes: dict[str, list[str]] = {}
    for sample in samples:
        if sample.verdict == verdict:
            boxes.setdefault(sample.letter, []).append(str(sample.box))
    return ", ".join(f"{letter} (box {', '.join(numbers)})" for letter, numbers in boxes.items())
