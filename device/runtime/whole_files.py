"""Files that are written whole or not at all, whenever the power or the program fails."""

import ctypes
import errno
import os
import stat
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ...core.errors import OutputError

_DRIVE_GONE = errno.EIO, errno.ENODEV, errno.ENOENT, errno.ENOSPC


def write_whole(path: Path, data: bytes) -> None:
    with whole_file(path) as file, failing_as_output(path):
        file.write(data)


@contextmanager
def whole_file(path: Path) -> Iterator[BinaryIO]:
    """A draft beside `path`, which takes its place once the block has ended well and is on the disk."""
    target = Path(os.path.realpath(path))  # a link stays a link
    draft = target.with_name(f".warraq-{os.urandom(6).hex()}.part")
    with failing_as_output(path):
        mode = _mode_to_keep(target)
        file, has_name = _open_draft(draft, 0o666 if mode is None else mode | 0o200)
    try:
        yield file
        with failing_as_output(path):
            file.flush()
            os.fsync(file.fileno())
            if not has_name:
                with _opened_folder(target.parent) as folder:
                    os.link(f"/proc/self/fd/{file.fileno()}", draft.name, dst_dir_fd=folder)
            file.close()  # Windows does not rename an open file.
            if mode is not None:
                with suppress(OSError):  # FAT, as on a USB stick, has no modes
                    draft.chmod(mode)
            draft.replace(target)
            _sync_names(target.parent, whole_drive=has_name)
    finally:
        with suppress(OSError):
            file.close()
        with suppress(OSError):
            draft.unlink()


def scratch_file() -> BinaryIO:
    """A file with no name, for what is too large for memory. /tmp may itself be in memory, as on Trixie."""
    is_usable = "TMPDIR" not in os.environ and os.access("/var/tmp", os.W_OK)
    return tempfile.TemporaryFile(dir="/var/tmp" if is_usable else None)


def remove_drafts(folder: Path) -> None:
    """Remove what the last run may have been writing when it was killed."""
    for draft in folder.glob(".warraq-*.part"):
        draft.unlink(missing_ok=True)


@contextmanager
def failing_as_output(name: Path | str) -> Iterator[None]:
    """Turn an OSError in the block into an OutputError that names `name` and the cure."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        full = error.errno in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
        advice = "Free some space." if full else "Choose a file in a folder that you may write to."
        raise OutputError(f"{name}: Cannot be written: {error.strerror}. {advice}") from error


def _mode_to_keep(target: Path) -> int | None:
    """The permissions of the file that is being replaced, if there is one and it may be."""
    try:
        mode = target.stat().st_mode
    except FileNotFoundError:
        return None
    if not stat.S_ISREG(mode):
        raise OSError(errno.EINVAL, "It is a folder or a device")
    if not os.access(target, os.W_OK):
        raise OSError(errno.EACCES, "It is read-only")
    return stat.S_IMODE(mode)


def _open_draft(draft: Path, mode: int) -> tuple[BinaryIO, bool]:
    """On Linux the draft has no name until it is whole, so that not even `kill -9` leaves half of one."""
    if hasattr(os, "O_TMPFILE") and Path("/proc/self/fd").is_dir():
        with suppress(OSError):
            return os.fdopen(os.open(draft.parent, os.O_TMPFILE | os.O_WRONLY, mode), "wb"), False
    return draft.open("xb"), True


def _sync_names(folder: Path, whole_drive: bool) -> None:
    """On FAT, syncing a folder can miss a rename, and a stick may be pulled at any moment after this."""
    try:
        with _opened_folder(folder) as descriptor:
            if (
                whole_drive
                and sys.platform == "linux"
                and ctypes.CDLL(None, use_errno=True).syncfs(descriptor)
            ):
                raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
            os.fsync(descriptor)
    except OSError as error:
        if error.errno in _DRIVE_GONE:  # Any other means that this system cannot sync a folder.
            raise


@contextmanager
def _opened_folder(folder: Path) -> Iterator[int]:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        yield descriptor
    finally:
        os.close(descriptor)
