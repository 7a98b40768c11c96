"""The files and folders on a command line."""

import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path, PurePath

from ...core.errors import InputError
from ..inputs.folders import folders_in, pictures_in
from ..inputs.pictures import page_loaders, read_pipe
from ..runtime.console import say
from .source import Input, Pending, Source

STANDARD_INPUT = Path("-")


class Files(Source):
    name = "files"

    def inputs(self) -> list[Input]:
        return [found for path in self.job.inputs for found in self._at(path)]

    def _at(self, path: Path) -> list[Input]:
        try:
            is_folder = path != STANDARD_INPUT and path.is_dir()
        except OSError:  # opening it as a file will name the cause
            is_folder = False
        if not is_folder:
            return [_file(PurePath("stdin" if path == STANDARD_INPUT else path.name), path)]
        # Several folders each keep their own name, so that their trees stay apart.
        top = PurePath(path.resolve().name if len(self.job.inputs) > 1 else "")
        nothing = InputError(f"{path}: The folder holds no pictures. Check the path.")
        return list(self._under(path, top, set())) or [_failure(top, nothing)]

    def _under(self, folder: Path, place: PurePath, above: set[Path]) -> Iterator[Input]:
        try:
            pictures, inner = pictures_in(folder), folders_in(folder)
        except InputError as error:
            yield _failure(place, error)
            return
        yield from (_file(place / path.name, path) for path in pictures)
        # A link may lead back up the tree, and the output folder holds earlier results.
        above = above | {each.resolve() for each in (folder, self.job.folder) if each}
        inner = [each for each in inner if each.resolve() not in above]
        if self.job.recursive:
            for each in inner:
                yield from self._under(each, place / each.name, above)
        elif inner:
            say(f"{folder}: Its sub-folders were passed over. Give --recursive to read them too.")


def _file(name: PurePath, path: Path) -> Input:
    return Input(name, partial(_pages_of, path), None if path == STANDARD_INPUT else path)


def _failure(name: PurePath, error: InputError) -> Input:
    return Input(name, lambda: [error])


def _pages_of(file: Path) -> list[Pending]:
    try:
        if file == STANDARD_INPUT:
            return [*page_loaders(read_pipe(sys.stdin.buffer, "-"), "-")]
        return [*page_loaders(file)]
    except InputError as error:
        return [InputError(str(error))]  # without the traceback, which holds on to the file's bytes
