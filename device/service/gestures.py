"""Clicks and long presses of a button, told apart by the clock."""

import threading
from typing import Literal, TypeAlias

Gesture: TypeAlias = Literal["click", "double", "triple", "held", "let_go"]

_BETWEEN_CLICKS = 0.4  # seconds; after a longer pause, the next click starts a new gesture
_CLICKS: tuple[Gesture, ...] = "click", "double", "triple"


class Gestures:
    """The pin's thread calls `changed`. Another asks what has been `made`, often while it `is_busy`."""

    def __init__(self, hold_seconds: float) -> None:
        self._hold_seconds = hold_seconds
        self._lock = threading.Lock()
        self._made: list[Gesture] = []
        self._since, self._clicks = 0.0, 0
        self._is_down = self._is_held = False

    @property
    def is_busy(self) -> bool:
        return bool(self._clicks) or (self._is_down and not self._is_held)

    def changed(self, is_down: bool, now: float) -> None:
        with self._lock:
            self._settle(now)
            if self._is_down and not is_down:
                self._made += ["let_go"] if self._is_held else []
                self._clicks += not self._is_held
                self._is_held = False
            if is_down != self._is_down:
                self._is_down, self._since = is_down, now

    def made(self, now: float) -> list[Gesture]:
        with self._lock:
            self._settle(now)
            made, self._made = self._made, []
        return made

    def _settle(self, now: float) -> None:
        if self._is_down and not self._is_held and now - self._since >= self._hold_seconds:
            self._made.append("held")
            self._is_held, self._clicks = True, 0
        elif not self._is_down and self._clicks and now - self._since >= _BETWEEN_CLICKS:
            self._made.append(_CLICKS[min(self._clicks, len(_CLICKS)) - 1])
            self._clicks = 0
