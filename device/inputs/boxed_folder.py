"""A boxed folder: pictures, and a `boxes.jsonl` that says where each one's text lies and what it is."""

import json
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias

from ...core.errors import InputError
from ..runtime.text_file import read_typed
from .labelled import TABLES, picture_named, refuse_lost_letters

BOXES = "boxes.jsonl"
_FARTHEST_PX = 1_000_000  # beyond any picture that can be decoded

Polygon: TypeAlias = tuple[tuple[float, float], ...]


@dataclass(frozen=True)
class Label:
    """A box round some writing, in the picture as displayed. `text` is None if nobody could read it."""

    polygon: Polygon
    text: str | None


@dataclass(frozen=True)
class BoxedPicture:
    path: Path
    labels: tuple[Label, ...]


def is_boxed(folder: Path) -> bool:
    """Whether the folder has `boxes.jsonl` and no `labels.tsv`, which would come first."""
    try:
        names = [path.name for path in folder.iterdir()]
    except OSError:
        return False
    return BOXES in names and not any(name.lower() in TABLES for name in names)


def read_boxed(folder: Path) -> list[BoxedPicture]:
    """The pictures that the folder's `boxes.jsonl` lists. Raises an InputError that names a bad line."""
    path, pictures = folder / BOXES, []
    for number, line in enumerate(read_typed(path).split("\n"), 1):
        if line.strip():
            try:
                pictures.append(_picture(folder, line))
            except InputError as error:
                raise InputError(f"{path}, line {number}: {error}") from error
    if not pictures:
        raise InputError(f"{path}: It lists no picture. Add one line for each.")
    return pictures


def _picture(folder: Path, line: str) -> BoxedPicture:
    try:
        record = json.loads(line)
    except (ValueError, RecursionError) as error:
        raise InputError("This is not JSON. Write each picture's object whole, on one line.") from error
    match record:
        case {"file": str(name), "boxes": list(boxes)} if name and name.isprintable():
            labels = tuple(map(_label, boxes))
            refuse_lost_letters([" ".join(label.text or "" for label in labels)])
            return BoxedPicture(picture_named(folder, name), labels)
    raise InputError("A picture needs `file` and `boxes`. Give its file's name, and a list of boxes.")


def _label(box: object) -> Label:
    match box:
        case {"polygon": list(corners), "text": str() | None as text} if len(corners) >= 3:
            return Label(tuple(map(_corner, corners)), text)
    raise InputError("A box needs `polygon` and `text`. Give three corners or more, and a string or null.")


def _corner(corner: object) -> tuple[float, float]:
    match corner:
        case [int() | float() as x, int() | float() as y] if abs(x) < _FARTHEST_PX and abs(y) < _FARTHEST_PX:
            return x, y
    raise InputError("A corner is not a place in the picture. Write it as [x, y], in pixels.")
