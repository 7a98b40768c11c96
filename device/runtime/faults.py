"""What is wrong just now, by part. A problem is logged as it starts and ends, not at every retry."""

import math
import threading
import time
from contextlib import suppress

from .console import say

PASSING_SECONDS = 10.0  # long enough for someone at the stand to read it


def log(message: str) -> None:
    """Write a line to the service's log."""
    with suppress(OSError):  # A log on a full disk must not stop the pages.
        say(message)


class Faults:
    """The current problem of each part of the service. Any thread may use it."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._problems: dict[str, tuple[str, float]] = {}

    def report(self, part: str, message: str, *, passing: bool = False) -> None:
        """A `passing` problem, such as one bad picture, is shown for a while and then forgotten."""
        news = self.problems().get(part) != message
        with self._lock:
            self._problems[part] = (message, time.monotonic() + (PASSING_SECONDS if passing else math.inf))
        if news:
            log(message)

    def clear(self, part: str) -> None:
        with self._lock:
            _, until = self._problems.pop(part, ("", 0.0))
        if until == math.inf:
            log(f"The {part} problem is over.")

    def problems(self) -> dict[str, str]:
        with self._lock:
            now = time.monotonic()
            return {part: message for part, (message, until) in self._problems.items() if until > now}
