"""Linux's USB keyboard gadget, /dev/hidg0. Each write is one 8-byte report of the boot protocol.

The driver (f_hid.c) holds one report. The next write gives EAGAIN until the computer has fetched that one,
which a sleeping computer never does, and ESHUTDOWN while there is no computer.
"""

import errno
import os
import select
import stat
import sys
from contextlib import suppress
from pathlib import Path

from ...core.errors import OutputError
from .layouts import Key

RELEASE = bytes(8)
_LEFT_SHIFT = 0x02  # the only modifier that is ever sent
_AWAY = errno.EAGAIN, errno.ESHUTDOWN, errno.EPIPE
_FLAGS = os.O_WRONLY | os.O_APPEND | getattr(os, "O_NONBLOCK", 0) | getattr(os, "O_BINARY", 0)
_CURES = {
    errno.ENOENT: "Run `sudo deploy/install.sh --handheld` and restart, or check the path",
    errno.EACCES: "Run this as the user warraq, or join its group",
}


def report_of(key: Key) -> bytes:
    return bytes([_LEFT_SHIFT * key.shift, 0, key.usage, 0, 0, 0, 0, 0])


class Gadget:
    """A plain file may stand in for it, and is added to."""

    def __init__(self, path: Path) -> None:
        self._path = path
        may_create = not path.absolute().is_relative_to("/dev")
        try:
            self._descriptor = os.open(path, _FLAGS | os.O_CREAT * may_create, 0o600)
        except OSError as error:
            raise self._failure(error) from error
        mode = os.fstat(self._descriptor).st_mode
        self.is_device = stat.S_ISCHR(mode)
        if stat.S_ISBLK(mode):
            self.close()
            raise OutputError(f"The keyboard cannot be used: {path} is a disk. Give /dev/hidg0.")

    def offer(self, report: bytes, seconds: float) -> bool:
        """False if the computer has not made room for it in that time."""
        if self.is_device and sys.platform != "win32":
            select.select([], [self._descriptor], [], seconds)
        try:
            return os.write(self._descriptor, report) == len(report)
        except OSError as error:
            if error.errno in _AWAY:
                return False
            raise self._failure(error) from error

    def close(self) -> None:
        with suppress(OSError):
            os.close(self._descriptor)

    def _failure(self, error: OSError) -> OutputError:
        cure = _CURES.get(error.errno or 0, "Check keyboard.device")
        return OutputError(f"The keyboard cannot be used: {self._path}: {error.strerror}. {cure}.")
