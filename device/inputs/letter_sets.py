"""A set of single letters in one `.npz` file: the arrays `images`, `char` and, if it has one, `split`."""

import zipfile
import zlib
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from ...core.errors import InputError
from ...core.runtime.arrays import Grey

MOST_ARRAY_BYTES = 2**30

_SHAPE = "It needs `images` (uint8, N x height x width) and `char` (N strings), saved by numpy.savez."


@dataclass(frozen=True)
class LetterSet:
    images: Grey
    letters: list[str]
    splits: list[str]


def read_letter_set(path: Path) -> LetterSet:
    try:
        with zipfile.ZipFile(path) as archive:
            _check_sizes(archive)
        with np.load(path, allow_pickle=False) as arrays:
            images, letters = arrays["images"], arrays["char"]
            splits = arrays["split"] if "split" in arrays else np.full(letters.shape, "")
        one_each = letters.shape == splits.shape == images.shape[:1]
        if images.dtype != np.uint8 or images.ndim != 3 or letters.dtype.kind != "U" or not one_each:
            raise ValueError(images.shape)
        if not images.size:
            raise ValueError("empty")
    except InputError as error:
        raise InputError(f"{path}: {error}") from error
    except OSError as error:
        raise InputError(f"{path}: Cannot be opened: {error.strerror}. Check the path.") from error
    except (KeyError, ValueError, EOFError, MemoryError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(
            f"{path}: This is neither a labelled folder nor a set of letters. {_SHAPE}"
        ) from error
    return LetterSet(images, letters.tolist(), [split.lower() for split in splits.astype(str).tolist()])


def _check_sizes(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > MOST_ARRAY_BYTES:
        raise InputError(f"The arrays are over the limit of {MOST_ARRAY_BYTES // 2**20} MB. Split the set.")
