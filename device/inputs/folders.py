"""The pictures in a folder, in the order in which a person would count them."""

import re
from collections.abc import Callable
from pathlib import Path

from ...core.errors import InputError
from .kinds import HEAD_BYTES, SUFFIXES, kind_of


def pictures_in(folder: Path) -> list[Path]:
    """Hidden files, sub-folders and files that are not pictures are passed over."""
    return _listed(folder, is_picture)


def folders_in(folder: Path) -> list[Path]:
    """Hidden ones are passed over."""
    return _listed(folder, lambda path: not path.name.startswith(".") and path.is_dir())


def _listed(folder: Path, is_wanted: Callable[[Path], bool]) -> list[Path]:
    try:
        return sorted(filter(is_wanted, folder.iterdir()), key=natural_order)
    except OSError as error:
        raise InputError(f"{folder}: Cannot be opened: {error.strerror}. Check the path.") from error


def is_picture(path: Path) -> bool:
    """Whether a file found in a folder is a picture, or by its name should be one."""
    if path.name.startswith(".") or (path.exists() and not path.is_file()):
        return False
    if path.suffix.lower() in SUFFIXES:
        return True
    try:
        with path.open("rb") as file:
            return kind_of(file.read(HEAD_BYTES)) is not None
    except OSError:
        return False


def natural_order(path: Path) -> tuple[list[str | int], str]:
    """A sort key that puts 2 before 10, and ٢ before ١٠."""
    parts = re.split(r"(\d+)", path.stem.casefold())
    return [int(part) if place % 2 else part for place, part in enumerate(parts)], path.name
