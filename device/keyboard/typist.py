"""Presses one key at a time, and waits for a computer that is away."""

import time
from collections.abc import Callable

from ..settings import KeyboardSettings
from .gadget import RELEASE, Gadget, report_of
from .layouts import keys_of

_GLANCE = 0.1  # seconds between tries


class Typist:
    """`beat` is called while it waits, and may raise to stop it."""

    def __init__(self, gadget: Gadget, settings: KeyboardSettings, beat: Callable[[], None]) -> None:
        self._gadget, self._settings, self._beat = gadget, settings, beat
        self._is_key_down = False

    def is_there(self) -> bool:
        """Asks with empty reports, since the first one would wait in the driver however long it slept."""
        return not self._gadget.is_device or (self._send(RELEASE) and self._send(RELEASE))

    def press(self, symbol: str) -> bool:
        """Whether the key was sent. It stays down until the next `press`, or `let_go`."""
        if not self.let_go(self._settings.wait_seconds):
            return False
        self._is_key_down = self._send(report_of(keys_of(self._settings.layout)[symbol]))
        return self._is_key_down

    def let_go(self, seconds: float) -> bool:
        """A key that stayed down would repeat on the computer for ever."""
        if self._is_key_down and (self._gadget.offer(RELEASE, _GLANCE) or self._send(RELEASE, seconds)):
            self._is_key_down = False
            if self._gadget.is_device:
                time.sleep(1 / self._settings.keys_per_second)
        return not self._is_key_down

    def _send(self, report: bytes, seconds: float | None = None) -> bool:
        deadline = time.monotonic() + (self._settings.wait_seconds if seconds is None else seconds)
        while time.monotonic() < deadline:
            self._beat()
            if self._gadget.offer(report, _GLANCE):
                return True
            time.sleep(_GLANCE)
        return False
