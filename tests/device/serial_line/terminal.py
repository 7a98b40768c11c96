"""The far end of a real pseudo-terminal, behind a stable name as udev would give it."""

import os
import select
import tty
from contextlib import closing, suppress
from types import SimpleNamespace

from warraq.device.destinations.destination import Parcel
from warraq.device.destinations.serial import Serial
from warraq.device.formats import Scan
from warraq.device.runtime.host import Host, Job

from tests.device.service.rig import eventually


class Terminal:
    def __init__(self, link):
        self.port, self.received = str(link), b""
        self.far = self._near = None

    def plug(self):
        self.far, self._near = os.openpty()
        tty.setraw(self._near)
        os.symlink(os.ttyname(self._near), self.port)  # noqa: PTH211
        return self

    def unplug(self):
        if self.far is not None:
            os.unlink(self.port)  # noqa: PTH108
            os.close(self.far)
            os.close(self._near)
        self.far = None

    def send(self, data):
        while data:
            data = data[os.write(self.far, data) :]

    def read(self):
        """Everything that has come so far."""
        with suppress(OSError):
            while select.select([self.far], [], [], 0.01)[0]:
                self.received += os.read(self.far, 65536)
        return self.received

    def take(self, end=b"\f"):
        """What comes up to the next `end`, which is dropped."""
        eventually(lambda: end in self.read())
        taken, _, self.received = self.received.partition(end)
        return taken

    def __enter__(self):
        return self.plug()

    def __exit__(self, *_):
        self.unplug()


def open_line(settings):
    """Gives the function by which `warraq scan` sends a page: `send_page(text, warnings, confidence)`."""
    line = Serial(Job(settings), Host())
    line.open()

    def send_page(text, warnings=(), confidence=1.0):
        page = SimpleNamespace(text=text, warnings=list(warnings), confidence=confidence)
        with line.receiving(Parcel("page", line.outputs())) as send:
            send(Scan("page", 1, page))

    return closing(
        SimpleNamespace(
            send_page=send_page,
            listen=line._line.listen,
            send_status=line._line.send_status,
            close=line.close,
        )
    )
