"""Refuse an output before any page is read."""

import os
from collections.abc import Iterable, Sequence
from pathlib import Path

from ...core.errors import UsageError
from .formats import check_extension


def check_outputs(outputs: Sequence[Path], inputs: Iterable[Path | int]) -> None:
    """Refuse an unknown format, and an output that is an input (a path or a descriptor) by any name."""
    for path in outputs:
        try:
            check_extension(path.suffix)
        except UsageError as error:
            raise UsageError(f"{path}: {error}") from error
    refuse_overwriting(outputs, inputs)


def refuse_overwriting(outputs: Sequence[Path], inputs: Iterable[Path | int]) -> None:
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
