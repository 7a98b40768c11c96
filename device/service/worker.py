"""A thread that does one job over and over, and outlives that job's faults."""

import threading
import time
import traceback
from contextlib import suppress

from ...core.errors import WarraqError
from ..runtime.events import Events
from ..runtime.faults import Faults, log
from ..runtime.host import Host

FIRST_PAUSE = 0.25  # seconds before a failed job is tried again
LONGEST_PAUSE = 10.0  # the pause doubles up to this


class Stopping(Exception):
    """Leaves the work in hand, which the journal still holds."""


class Worker(Host, threading.Thread):
    """The base of the service's threads. A subclass gives `step`. Its problems are reported under `part`."""

    def __init__(self, faults: Faults, part: str, events: Events | None = None) -> None:
        Host.__init__(self, faults, events)
        threading.Thread.__init__(self, daemon=True)
        self.part = part
        self.last_beat = time.monotonic()
        self._pause = FIRST_PAUSE
        self._woken = threading.Event()
        self._stopping = threading.Event()

    def step(self) -> None:
        """Do a little of the job, or `rest`."""
        raise NotImplementedError

    def release(self) -> None:
        """Let go of what `step` holds open, after a fault and at the end."""

    def run(self) -> None:
        with suppress(Stopping):
            while True:
                self.beat()
                self._step_or_back_off()
        self.release()

    def beat(self) -> None:
        """Show the watchdog that this thread is alive. Anything that waits calls it."""
        if self._stopping.is_set():
            raise Stopping
        self.last_beat = time.monotonic()

    def working(self) -> None:
        """The job has succeeded, so its problem is over."""
        self._pause = FIRST_PAUSE
        self.faults.clear(self.part)

    def stalled(self, fault: WarraqError) -> None:
        self.faults.report(self.part, str(fault))
        self.beat()

    def rest(self, seconds: float = 0.5) -> None:
        until = time.monotonic() + seconds
        while (left := until - time.monotonic()) > 0 and not self._woken.wait(min(left, 0.5)):
            self.beat()
        self._woken.clear()

    def wake(self) -> None:
        self._woken.set()

    def stop(self) -> None:
        self._stopping.set()
        self.wake()

    def _step_or_back_off(self) -> None:
        try:
            return self.step()
        except Stopping:
            raise
        except WarraqError as error:
            self.faults.report(self.part, str(error))
        except Exception as error:
            if self.part not in self.faults.problems():
                for line in traceback.format_exc().splitlines():
                    log(line)
            self.faults.report(self.part, f"The {self.part} part failed, and will try again: {error!r}")
        self.release()
        self.rest(self._pause)
        self._pause = min(2 * self._pause, LONGEST_PAUSE)
        return None
