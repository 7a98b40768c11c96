"""What the parts of a hand-held scanner tell each other, such as a button to the voice."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from ...core.page import Line

# "toggle" stops the voice if it is speaking, and repeats if it is not.
Action: TypeAlias = Literal[
    "scan", "sweep", "end_sweep", "type", "stop", "repeat", "toggle", "next", "previous"
]


@dataclass(frozen=True)
class Press:
    """Of a button or a key."""

    action: Action


@dataclass(frozen=True)
class Cue:
    """Something for the user to know just now. `cues.py` has the words for each name."""

    name: str


@dataclass(frozen=True)
class LineRead:
    """Line `index` of a scan's first page, while the rest is still being read."""

    index: int
    line: Line


@dataclass(frozen=True)
class LineSpoken:
    index: int


Event: TypeAlias = Press | Cue | LineRead | LineSpoken


class Events:
    """Hands each event to every listener, on the thread that sent it. So a listener must not wait."""

    def __init__(self) -> None:
        self.listeners: list[Callable[[Event], None]] = []

    def send(self, event: Event) -> None:
        for listener in self.listeners:
            listener(event)
