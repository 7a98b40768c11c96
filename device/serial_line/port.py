"""A serial port that never blocks for long, and fails in one way."""

import errno
import os
import re
import select
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import serial

from ...core.errors import OutputError
from ..settings import SerialSettings

FAULTS: tuple[type[Exception], ...] = serial.SerialException, OSError
if sys.platform != "win32":
    import termios

    FAULTS += (termios.error,)  # An unplugged adapter raises each of the three, by call.
_OPENING_FAULTS: tuple[type[Exception], ...] = (*FAULTS, ValueError, OverflowError)
_WINDOWS_PIECE = 32  # bytes written at a time, so that a stall shows between two of them
_USB_NAME = re.compile(r"tty(ACM|USB)|(cu|tty)\.\w*usb|COM\d", re.IGNORECASE)  # Linux, macOS, Windows
PATIENCE = 0.1  # seconds
CURES = {
    errno.ENOENT: "there is no such port. Plug the adapter in, and look for its name in /dev/serial/by-id",
    errno.EACCES: "permission denied. Add this user to the dialout group, and log in again",
    errno.EBUSY: "another program is using it. Close that one (sudo systemctl stop warraq)",
}
CURES[errno.EAGAIN] = CURES[errno.EBUSY]


class Port:
    def __init__(self, settings: SerialSettings) -> None:
        self.name = settings.port
        try:
            self._port = serial.Serial(
                settings.port,
                settings.baud,
                timeout=0,
                write_timeout=settings.timeout if sys.platform == "win32" else None,
                xonxoff=settings.flow == "xonxoff",
                rtscts=settings.flow == "rtscts",
                exclusive=True,
            )
        except _OPENING_FAULTS as error:
            other = f"{error}. Check that it is a serial port, is free, and takes {settings.baud} baud"
            cure = CURES.get(getattr(error, "errno", None) or 0, other)
            raise OutputError(f"Cannot open the serial port {self.name}: {cure}.") from error

    @property
    def is_usb(self) -> bool:
        return bool(_USB_NAME.match(Path(os.path.realpath(self.name or "")).name))

    def exchange(self, outgoing: bytes = b"", wait: float = PATIENCE) -> tuple[int, bytes]:
        """Write what fits and read what has come. Gives the count written, and the bytes read."""
        with self._explaining_faults():
            if sys.platform == "win32":
                return self._exchange_by_polling(outgoing, wait)
            descriptor = self._port.fileno()
            readable, writable, _ = select.select([descriptor], [descriptor] if outgoing else [], [], wait)
            incoming = self._port.read(4096) if readable else b""
            # pyserial's own write either spins or forgets how much it sent when the line stalls.
            with suppress(BlockingIOError):
                return (os.write(descriptor, outgoing) if writable else 0), incoming
            return 0, incoming

    @property
    def unsent(self) -> int:
        """Bytes that the driver has taken and not yet put on the wire."""
        with self._explaining_faults():
            return self._port.out_waiting

    def close(self) -> None:
        with suppress(*FAULTS):
            if self._port.out_waiting:  # Closing would wait half a minute for a stalled line.
                self._port.reset_output_buffer()
        with suppress(*FAULTS):
            self._port.close()

    def _exchange_by_polling(self, outgoing: bytes, wait: float) -> tuple[int, bytes]:
        """Windows cannot `select` on a port."""
        until = time.monotonic() + wait
        while not (outgoing or self._port.in_waiting) and time.monotonic() < until:
            time.sleep(0.002)
        try:
            return self._port.write(outgoing[:_WINDOWS_PIECE]) or 0, self._port.read(4096)
        except serial.SerialTimeoutException as error:
            raise OutputError(
                f"The serial port {self.name} takes nothing. Check that serial.flow matches the receiver."
            ) from error

    @contextmanager
    def _explaining_faults(self) -> Iterator[None]:
        try:
            yield
        except FAULTS as error:
            raise OutputError(f"The serial port {self.name} has gone. Plug it in again.") from error
