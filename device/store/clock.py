"""The journal's own clock, by which documents grow old.

A Pi has no clock battery, so its date can jump by days when it finds a network. This clock never jumps.
"""

import time

from .sqlite_file import Database

_NOTE_SECONDS = 600  # between two notes in the journal, which spares the card
_SMALLEST_JUMP = 60  # seconds; less is ordinary drift


class JournalClock:
    """Runs while the service does. Of the time for which it was stopped, `longest_pause` seconds count."""

    def __init__(self, database: Database, longest_pause: float) -> None:
        self._rows = database.rows
        ((own, date),) = self._rows("SELECT own, date FROM clock")
        ((touched,),) = self._rows("SELECT coalesce(max(touched), 0) FROM scans")
        paused = min(max(time.time() - date, 0), longest_pause)
        self._origin: float = max(own + paused, touched) - time.monotonic()
        self._ahead = time.time() - self.now()
        self._noted = -float("inf")

    def now(self) -> float:
        return self._origin + time.monotonic()

    def date_of(self, moment: float) -> float:
        """In seconds since 1970, as the machine now counts them."""
        return moment + self._ahead

    def tick(self) -> float:
        """Call it often. Gives the seconds by which the machine's date has just jumped, or 0."""
        jump = time.time() - self.now() - self._ahead
        jump = jump if abs(jump) >= _SMALLEST_JUMP else 0
        if jump or self.now() - self._noted >= _NOTE_SECONDS:
            self._rows("UPDATE clock SET own = ?, date = ?", self.now(), time.time())
            self._ahead, self._noted = self._ahead + jump, self.now()
        return jump
