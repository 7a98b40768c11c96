"""Shutting down: on request, or some time after the battery has said that it is low."""

import subprocess

from ..runtime.events import Cue
from ..runtime.faults import log
from ..runtime.host import Host
from ..settings import PowerSettings

_STEADY_SECONDS = 5.0  # that the battery's pin must hold a level; reading a page makes the voltage dip
_FAREWELL_SECONDS = 3.0  # for the voice to say so
_COMMAND_SECONDS = 20.0


class Power:
    """The command only asks the system, which then stops the service as it always does."""

    def __init__(self, settings: PowerSettings, host: Host) -> None:
        self._settings, self._host = settings, host
        self._reading, self._since = False, 0.0
        self._low_since: float | None = None
        self._off_at: float | None = None

    def shut_down(self, now: float) -> None:
        if not self._settings.command:
            log("Shutting down is turned off. Set power.command to allow it.")
        elif self._off_at is None:
            self._host.events.send(Cue("power_off"))
            self._off_at = now + _FAREWELL_SECONDS

    def watch(self, is_low: bool, now: float) -> None:
        """Called over and over, with what the battery's pin says."""
        if is_low != self._reading:
            self._reading, self._since = is_low, now
        elif now - self._since >= _STEADY_SECONDS and is_low != (self._low_since is not None):
            self._low_since = now if is_low else None
            if is_low:
                self._host.faults.report("battery", "The battery is low. Charge it now.")
            else:
                self._host.faults.clear("battery")
        is_spent = self._low_since is not None and now - self._low_since >= self._settings.battery_seconds
        if is_spent and self._settings.command:
            self._low_since = now  # if it fails, it is tried again as much later
            self.shut_down(now)
        if self._off_at is not None and now >= self._off_at:
            self._off_at = None
            self._run_command()

    def _run_command(self) -> None:
        log("Shutting down.")
        try:
            subprocess.run(
                self._settings.command, stdin=subprocess.DEVNULL, timeout=_COMMAND_SECONDS, check=True
            )
        except (OSError, subprocess.SubprocessError) as error:
            message = f"The scanner cannot shut down ({error}). Check power.command."
            self._host.faults.report("power", message, passing=True)
