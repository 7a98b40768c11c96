"""Telling systemd that the service is ready and alive (sd_notify(3)). Outside systemd, nothing is sent."""

import os
import socket
import time
from collections.abc import Iterable
from contextlib import suppress

from ..runtime.faults import Faults
from .worker import Worker


def notify(message: str) -> None:
    if address := os.environ.get("NOTIFY_SOCKET"):
        with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel, suppress(OSError):
            channel.setblocking(False)
            channel.sendto(message.encode(), "\0" + address[1:] if address[0] == "@" else address)


def feed(workers: Iterable[Worker], faults: Faults) -> None:
    """Keep silent while any worker hangs: a thread stuck in a driver ends only with its process."""
    seconds = int(os.environ.get("WATCHDOG_USEC", 60_000_000)) / 1e6
    hung = [worker.part for worker in workers if time.monotonic() - worker.last_beat > seconds]
    if hung:
        faults.report("watchdog", f"The {hung[0]} part hangs. Under systemd, the service will be restarted.")
    else:
        faults.clear("watchdog")
        notify("WATCHDOG=1")
