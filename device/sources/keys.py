"""A terminal's keys in place of buttons, so that a laptop can try the hand-held scanner."""

import os
import select
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from ...core.errors import HardwareError
from ..runtime.events import Action, Press
from ..runtime.faults import log
from .source import Inbox, Source

# Each with the letter that the same key gives in an Arabic layout.
_KEYS: dict[str, Action] = {
    " ": "scan",
    "wص": "sweep",
    "sس": "stop",
    "rق": "repeat",
    "nى": "next",
    "pح": "previous",
    "tف": "type",
}
_HELP = "Keys: space scans, w starts and ends a sweep, s stops, r repeats, n is next, p is previous, t types."
_GLANCE = 0.2  # seconds between looks at whether to stop


def has_keys() -> bool:
    """Only the job in a terminal's foreground may read it."""
    with suppress(OSError, ValueError):
        return sys.platform != "win32" and os.tcgetpgrp(sys.stdin.fileno()) == os.getpgrp()
    return False


class Keys(Source):
    name = "keys"

    def open(self) -> None:
        if not has_keys():
            raise HardwareError(
                'There is no terminal to take keys from. Remove "keys" from service.triggers.'
            )
        self.held.enter_context(_key_by_key(sys.stdin.fileno()))
        closed = threading.Event()
        (
            thread := threading.Thread(target=self._listen, args=(sys.stdin.fileno(), closed), daemon=True)
        ).start()
        self.held.callback(thread.join)
        self.held.callback(closed.set)
        log(_HELP)

    def attend(self, inbox: Inbox) -> None:
        self.host.working()
        self.host.rest()

    def _listen(self, terminal: int, closed: threading.Event) -> None:
        with suppress(OSError):  # the terminal has gone
            while not closed.is_set():
                if not select.select([terminal], [], [], _GLANCE)[0]:
                    continue
                if not (typed := os.read(terminal, 64)):
                    return
                for symbol in typed.decode(errors="ignore").lower():
                    for action in (action for symbols, action in _KEYS.items() if symbol in symbols):
                        self.host.events.send(Press(action))


@contextmanager
def _key_by_key(terminal: int) -> Iterator[None]:
    import termios
    import tty

    before = termios.tcgetattr(terminal)
    tty.setcbreak(terminal)
    try:
        yield
    finally:
        with suppress(termios.error):
            termios.tcsetattr(terminal, termios.TCSANOW, before)
