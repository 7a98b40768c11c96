"""From a file, or its bytes, to the grey picture of each of its pages."""

import io
import os
import stat
import sys
import weakref
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import BinaryIO, Protocol, TypeAlias

from ...core.errors import InputError
from ...core.page import Flaw
from ...core.runtime.arrays import Grey
from ..runtime.whole_files import scratch_file
from .appearance import Appearance
from .decoding_memory import turn_to_decode
from .kinds import HEAD_BYTES, kind_of
from .limits import check_bytes, cut_short

_MOST_HELD_BYTES = 16 * 2**20  # of a pipe; more goes to the disk

Source: TypeAlias = "os.PathLike[str] | str | bytes | Callable[[], BinaryIO]"  # or what opens the file


class _Spooled:
    """What came down a pipe, in a file with no name that lasts as long as this does."""

    def __init__(self) -> None:
        self.file = scratch_file()
        weakref.finalize(self, self.file.close)

    def __fspath__(self) -> str:
        return f"/proc/self/fd/{self.file.fileno()}"


@dataclass(frozen=True)
class Picture:
    """One page, numbered from 1.

    `size` is the (width, height) of the picture as displayed. `grey` may have been decoded at
    another size; `core.page.at_size` then carries what was read back to `size`.
    `flaw` is what the camera's own check found, if a camera took the picture.
    `appearance` decodes what reading has no use for.
    """

    grey: Grey
    source: str
    page: int
    size: tuple[int, int]
    flaw: Flaw = ""
    appearance: Callable[[], Appearance] = Appearance


class _Decoder(Protocol):
    """What the modules `jpeg`, `pdf` and `raster` have in common."""

    def frames(self, file: BinaryIO, kind: str) -> list[int]: ...

    def decode(self, file: BinaryIO, kind: str, frame: int) -> tuple[Grey, tuple[int, int]]: ...

    def appearance(self, file: BinaryIO, kind: str, frame: int) -> Appearance: ...


def read_pictures(source: Source, name: str | None = None) -> Iterator[Picture]:
    """Decode the pages one by one. Raises an InputError that names the file and the cause."""
    for load in page_loaders(source, name):
        yield load()


def page_loaders(source: Source, name: str | None = None) -> list[Callable[[], Picture]]:
    """For each page, a function that decodes it, on any thread and whatever becomes of the others."""
    name = name or (displayed_name(source) if isinstance(source, os.PathLike | str) else "picture")
    with _blaming(name):
        if isinstance(source, os.PathLike | str) and not stat.S_ISREG(Path(source).stat().st_mode):
            with _open(source) as pipe:
                source = _drain(pipe)
        with _open(source) as file:
            kind = _checked_kind(file.read(HEAD_BYTES))
            check_bytes(file.seek(0, os.SEEK_END))
            file.seek(0)
            frames = _decoder(kind).frames(file, kind)

    def load(page: int, frame: int) -> Picture:
        with _blaming(f"{name}, page {page}" if len(frames) > 1 else name), _open(source) as file:
            decoder = _decoder(kind)
            with turn_to_decode():
                grey, size = decoder.decode(file, kind, frame)
        return Picture(grey, name, page, size, appearance=partial(appearance, frame))

    def appearance(frame: int) -> Appearance:
        """A page that could be read is not lost for the sake of its colours."""
        with suppress(InputError), _blaming(name), _open(source) as file, turn_to_decode():
            return _decoder(kind).appearance(file, kind, frame)
        return Appearance()

    return [partial(load, page, frame) for page, frame in enumerate(frames, 1)]


def read_pipe(pipe: BinaryIO, name: str) -> Source:
    """All that comes down `pipe`, if it is a picture within the limit."""
    with _blaming(name):
        return _drain(pipe)


def displayed_name(path: os.PathLike[str] | str) -> str:
    """A path as text that any format can hold, whatever the locale and the bytes of the name."""
    return os.fsencode(path).decode("utf-8", "replace")


def _open(source: Source) -> BinaryIO:
    if callable(source):
        return source()
    return io.BytesIO(source) if isinstance(source, bytes) else Path(source).open("rb")


def _drain(pipe: BinaryIO) -> Source:
    data = io.BytesIO()
    data.write(pipe.read(HEAD_BYTES))
    _checked_kind(data.getvalue())
    while data.write(pipe.read(2**20)):
        check_bytes(data.tell())
        if data.tell() > _MOST_HELD_BYTES and sys.platform == "linux":
            return _spooled(data, pipe)
    return data.getvalue()


def _spooled(start: io.BytesIO, pipe: BinaryIO) -> _Spooled:
    try:
        spooled = _Spooled()
        spooled.file.write(start.getbuffer())
        while spooled.file.write(pipe.read(2**20)):
            check_bytes(spooled.file.tell())
        spooled.file.flush()
    except OSError as error:
        raise InputError(
            f"It cannot be kept while it is read: {error.strerror}. Give it as a file."
        ) from error
    return spooled


def _checked_kind(head: bytes) -> str:
    if not head:
        raise InputError("The file is empty. Copy or take the picture again.")
    if kind := kind_of(head):
        return kind
    raise InputError("This is not a picture. Give a JPEG, PNG, TIFF, BMP, GIF, WebP, HEIC or PDF file.")


def _decoder(kind: str) -> _Decoder:
    if kind == "JPEG":
        from . import jpeg

        return jpeg
    if kind == "PDF":
        from . import pdf

        return pdf
    from . import raster

    return raster


@contextmanager
def _blaming(name: str) -> Iterator[None]:
    """Turn whatever goes wrong with a file into one line that names it."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except MemoryError as error:
        raise InputError(f"{name}: There is not enough memory to decode it. Save it smaller.") from error
    except ImportError:
        raise
    except Exception as error:  # decoders meet damage with errors of every class
        if isinstance(error, OSError) and error.filename is not None:
            raise InputError(f"{name}: Cannot be opened: {error.strerror}. Check the path.") from error
        raise InputError(f"{name}: {cut_short()}") from error
