"""Refuse to write over an input."""

import os
from collections.abc import Iterable
from pathlib import Path

from ...core.errors import UsageError


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path | int]) -> None:
    """An input is a path or a descriptor, and is known by any of its names."""
    taken = set(map(_identity, inputs)) - {None}
    for path in outputs:
        if _identity(path) in taken:
            raise UsageError(
                f"{path}: This is one of the inputs. Choose another name or folder for the output."
            )


def _identity(file: Path | int) -> tuple[int, int] | None:
    try:
        status = os.stat(file)  # noqa: PTH116 (takes a descriptor too)
    except OSError:
        return None
    return status.st_dev, status.st_ino
