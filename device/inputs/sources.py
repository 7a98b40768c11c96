"""From the files and folders on a command line to a list of pages, none of them decoded yet."""

import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import TypeAlias

from ...core.errors import InputError
from .folders import pictures_in
from .pictures import Picture, page_loaders, read_pipe

STANDARD_INPUT = Path("-")

# A failure keeps its place in the list, so that it is reported in order and stops nothing.
Pending: TypeAlias = Callable[[], Picture] | InputError


def files_of(paths: Iterable[Path]) -> Iterator[Path | InputError]:
    """The files to read, with each folder replaced by its pictures."""
    for path in paths:
        try:
            is_folder = path != STANDARD_INPUT and path.is_dir()
        except OSError:  # opening it as a file will name the cause
            is_folder = False
        try:
            found = pictures_in(path) if is_folder else [path]
        except InputError as error:
            yield error
        else:
            yield from found
            if not found:
                yield InputError(f"{path}: The folder holds no pictures. Check the path.")


def pages_of(file: Path | InputError) -> list[Pending]:
    """A loader for each page of `file`, or the error that says why it cannot be opened."""
    if isinstance(file, InputError):
        return [file]
    try:
        if file == STANDARD_INPUT:
            return [*page_loaders(read_pipe(sys.stdin.buffer, "-"), "-")]
        return [*page_loaders(file)]
    except InputError as error:
        return [InputError(str(error))]  # without the traceback, which holds on to the file's bytes
