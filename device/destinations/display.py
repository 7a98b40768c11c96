"""A small screen. It shows the state and the last page, and turns with the buttons or with the voice."""

import time
from collections import deque
from collections.abc import Callable
from typing import Any

from ...core.errors import WarraqError
from ...core.page import Page
from ..display.driver import failing_as_display, open_display
from ..display.screenfuls import Row, Screenfuls
from ..formats import Scan
from ..runtime import cues
from ..runtime.events import Cue, Event, LineSpoken, Press
from ..runtime.host import Host, Job
from .destination import Destination

_CUE_SECONDS = 2.0  # for which a cue stands in the bar
_DARK_AFTER = 120.0  # seconds without a change; an OLED burns in, and draws on the battery
_RETRY_SECONDS = 5.0
_STEPS = {"next": 1, "toggle": 1, "previous": -1}


class Display(Destination):
    name = "display"

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        self._device: Any = None
        self._page: Page | None = None
        self._screens: list[list[Row]] | None = None
        self._place = 0
        self._heard: deque[Event] = deque(maxlen=64)
        self._cue, self._cue_until = "", 0.0
        self._shown: object = None
        self._dark_at = 0.0

    def open(self) -> None:
        if not self.job.is_service:  # whose pages must not wait for a screen
            self._refresh("busy")

    def close(self, failure: BaseException | None = None) -> None:
        self._device = self._shown = None
        super().close(failure)

    def hear(self, event: Event) -> None:
        if isinstance(event, Cue | Press | LineSpoken):
            self._heard.append(event)
            self.host.wake()

    def attend(self, last_sent: Callable[[], Scan | None]) -> None:
        try:
            status = self.host.status()
            faults = [cues.of_fault(part) for part in sorted(status.problems) if part != "screen"]
            self._refresh(faults[0] if faults else "ready" if status.state == "failed" else status.state)
            self.host.faults.clear("screen")
        except WarraqError as error:
            self.host.faults.report("screen", str(error))
            self.close()
            self.host.rest(_RETRY_SECONDS)
        self.host.rest()

    def send(self, scan: Scan) -> None:
        self._page, self._screens, self._place = scan.page, None, 0
        if not self.job.is_service:
            self._page_through()

    def _page_through(self) -> None:
        """`scan` turns the screenfuls itself, and leaves the last one showing."""
        self._refresh("ready")
        while self._place + 1 < len(self._screens or ()):
            place, until = self._place, time.monotonic() + self.settings.display.seconds
            while self._place == place and time.monotonic() < until:
                time.sleep(0.05)
                self._refresh("ready")
            self._place += self._place == place
            self._refresh("ready")

    def _refresh(self, state: str) -> None:
        if self._device is None:
            self._device = self.held.enter_context(
                open_display(self.settings.display, not self.job.is_service)
            )
            self._layout = Screenfuls(self._device.size, self.settings.display)
        if self._screens is None:
            self._screens = self._cut(self._page) if self._page else []
        was_pressed = any(isinstance(event, Press) for event in list(self._heard))
        while self._heard:
            self._follow(self._heard.popleft(), self._screens)
        view = self._cue if time.monotonic() < self._cue_until else state, self._place, self._screens
        with failing_as_display():
            if view != self._shown or was_pressed:
                self._draw(*view)
                self._shown, self._dark_at = view, time.monotonic() + _DARK_AFTER
            elif self._dark_at and time.monotonic() > self._dark_at:
                self._device.hide()
                self._dark_at = 0.0

    def _cut(self, page: Page) -> list[list[Row]]:
        warnings = [cues.CUES[name][0] for name in cues.of_page(page)]
        return self._layout.cut(warnings, [line.text for line in page.lines])

    def _follow(self, event: Event, screens: list[list[Row]]) -> None:
        if isinstance(event, Cue):
            self._cue, self._cue_until = event.name, time.monotonic() + _CUE_SECONDS
        elif isinstance(event, LineSpoken):
            holding = (
                place for place, rows in enumerate(screens) if any(row.line == event.index for row in rows)
            )
            self._place = next(holding, self._place)
        elif isinstance(event, Press) and screens and self._dark_at and not self.settings.speech.speak:
            self._place = (self._place + _STEPS.get(event.action, 0)) % len(screens)

    def _draw(self, state: str, place: int, screens: list[list[Row]]) -> None:
        count, rows = (f"{place + 1}/{len(screens)}", screens[place]) if screens else ("", [])
        self._device.display(self._layout.draw(cues.CUES[state][0], count, rows).convert(self._device.mode))
        self._device.show()
