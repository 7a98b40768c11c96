"""Open the files in `models/`, or say which is missing or damaged."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from ...models import FOLDER
from ..errors import ModelError

_Content = TypeVar("_Content")


def model_path(name: str) -> Path:
    if not (FOLDER / name).is_file():
        raise ModelError(f"The model file {FOLDER / name} is missing. Install Warraq again.")
    return FOLDER / name


def read_model_file(name: str, read: Callable[[Path], _Content]) -> _Content:
    path = model_path(name)
    try:
        return read(path)
    except (ValueError, EOFError) as error:
        raise ModelError(f"The model file {path} is damaged. Install Warraq again.") from error
