"""What the buttons ask of the camera: a picture, aimed if the settings say so, or a sweep."""

from ....core.page import Flaw
from ....core.runtime.arrays import Grey
from ...runtime.events import Action, Cue
from ...runtime.host import Host
from ...settings import CameraSettings
from .flaws import flaw_of
from .frames import Camera


class Shutter:
    """Any thread may `press`. The camera's own thread calls `take` while something is `wanted`."""

    def __init__(self, limits: CameraSettings, host: Host) -> None:
        self._limits, self._host = limits, host
        self.wanted: Action | None = None
        self._is_over = False

    def press(self, action: Action) -> None:
        """A second press ends the aiming or the sweep that the first began."""
        if self.wanted is None and action in ("scan", "sweep"):
            self.wanted, self._is_over = action, False
        elif action in ("scan", "sweep") or (action == "end_sweep" and self.wanted == "sweep"):
            self._is_over = True

    def take(self, camera: Camera) -> tuple[Grey, Flaw]:
        if self.wanted == "sweep":
            from .sweeping import swept_picture

            page, has_gap = swept_picture(camera, self._host, lambda: self._is_over)
            return page, "gap" if has_gap else ""
        if self._limits.aim == "off":
            picture = camera.capture()
        else:
            from .aiming import aimed_picture

            picture = aimed_picture(camera, self._limits, self._host, lambda: self._is_over)
        self._host.events.send(Cue("taken"))
        return picture, flaw_of(picture, self._limits)
