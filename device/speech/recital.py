"""What the voice is to say next, and how the buttons change that. It makes no sound itself."""

from collections import deque
from dataclasses import dataclass

from ...core.page import Line, Page
from ..runtime import cues
from ..runtime.events import Action
from . import script


@dataclass(frozen=True, eq=False)
class Utterance:
    """A cue, by its name; or line `index` of the page. Each one is said once."""

    cue: str = ""
    line: Line | None = None
    index: int = 0


class Recital:
    """Cues go first, then the lines from `_place` on. Its owner lets one thread use it at a time."""

    def __init__(self) -> None:
        self._cues: deque[Utterance] = deque()
        self._lines: list[Utterance] = []
        self._warnings: list[str] = []
        self._owes_warnings = False  # the page came while the voice was stopped
        self._place = 0
        self._is_early = False  # the lines are those read so far, of a page that is still to come
        self.is_stopped = False

    @property
    def due(self) -> Utterance | None:
        if self._cues:
            return self._cues[0]
        return None if self.is_stopped or self._place >= len(self._lines) else self._lines[self._place]

    @property
    def is_over(self) -> bool:
        """Whether the next page may begin."""
        return self._is_early or (self._place >= len(self._lines) and not self._cues)

    def after(self, utterance: Utterance) -> Utterance | None:
        """The line that is likely to follow."""
        place = utterance.index + 1 if utterance.line else self._place
        return self._lines[place] if place < len(self._lines) and not self.is_stopped else None

    def said(self, utterance: Utterance) -> None:
        if utterance in self._cues:
            self._cues.remove(utterance)
        elif utterance in self._lines[self._place : self._place + 1]:
            self._place += 1

    def add_cue(self, name: str) -> None:
        """Advice on aiming is out of date as soon as anything else is to be said."""
        if name not in [each.cue for each in self._cues]:
            self._cues = deque(each for each in self._cues if each.cue not in cues.AIMING)
            self._cues.append(Utterance(name))

    def add_early(self, index: int, line: Line) -> None:
        """From the first doubtful line on, the rest waits for the page and its warnings."""
        if index == 0 and (self._is_early or self.is_stopped or self._place >= len(self._lines)):
            self._lines, self._warnings, self._place = [], [], 0
            self._is_early, self.is_stopped = True, False
        if self._is_early and index == len(self._lines) and script.can_go_early(line):
            self._lines.append(Utterance(line=line, index=index))

    def add_page(self, page: Page, silently: bool = False) -> None:
        """Goes on from its early lines, as far as the page agrees with them."""
        early = self._lines if self._is_early else []
        self._lines = [Utterance(line=line, index=index) for index, line in enumerate(page.lines)]
        agreed = 0
        for was, now in zip(early, page.lines, strict=False):
            if not was.line or was.line.text != now.text:
                break
            self._lines[agreed], agreed = was, agreed + 1
        self._place = min(self._place, agreed)
        self.is_stopped, self._is_early = silently or (self.is_stopped and agreed > 0), False
        self._warnings = cues.of_page(page)
        if script.is_withheld(page):
            self._place = len(self._lines)
        self._owes_warnings = self.is_stopped and bool(self._warnings)
        if not self.is_stopped:
            self._cues.extend(map(Utterance, self._warnings))

    def obey(self, action: Action) -> None:
        if action == "toggle":
            action = "stop" if self.due else "repeat"
        if action in ("stop", "scan", "sweep"):
            self.stop()
        elif action in ("repeat", "next", "previous"):
            self._go_to(action)

    def stop(self) -> None:
        self._cues.clear()
        self.is_stopped = True

    def _go_to(self, action: Action) -> None:
        is_at_end = self._place >= len(self._lines)
        was_at_cue = bool(self._cues)
        self._cues.clear()
        self.is_stopped = False
        if action == "repeat" and is_at_end:
            self._place = 0
        elif action == "next" and not was_at_cue:
            self._place = min(self._place + 1, len(self._lines))
        elif action == "previous":
            self._place = max(self._place - 1, 0)
        if self._place < len(self._lines):  # a new utterance, so that one which is being said starts again
            self._lines[self._place] = Utterance(line=self._lines[self._place].line, index=self._place)
        # An illegible page is read only on request, and never without its warning.
        is_warned_again = (action == "repeat" and self._place == 0) or (
            is_at_end and "illegible" in self._warnings
        )
        if is_warned_again or self._owes_warnings:
            self._owes_warnings = False
            self._cues.extend(map(Utterance, self._warnings or ["ready"] * (not self._lines)))
        elif self._place >= len(self._lines) and not self._is_early:
            self._cues.append(Utterance("end"))
