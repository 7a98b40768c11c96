"""Checks of the camera, the serial port and the pins. None disturbs a running service."""

from contextlib import ExitStack

from ...core.errors import HardwareError
from ..camera import open_camera, quality
from ..camera.frames import as_preview
from ..page_warnings import ADVICE
from ..serial_line import open_line
from ..service.panel import has_panel, open_pins
from ..service.state_folder import is_claimed
from ..settings import Settings

HELD = "the running service has it: see `journalctl -u warraq`, or stop the service and look again"


class NotChecked(Exception):
    """Neither good nor bad."""


def check_camera(settings: Settings) -> str:
    _skip_unless(settings, in_use=settings.camera.kind != "none" and not settings.service.watch)
    with open_camera(settings) as camera:
        view = as_preview(camera.capture())
    light, sharpness = quality.light(view), quality.sharpness(view)
    found = f"{camera.name}; light {light:.2f}, sharpness {sharpness:.2f}"
    if flaw := quality.flaw(light, sharpness, settings.camera):
        raise HardwareError(f"{found}. {ADVICE[flaw]} Check with a written page in view.")
    return found


def check_port(settings: Settings) -> str:
    _skip_unless(settings, in_use=bool(settings.serial.port))
    with open_line(settings):
        return f"{settings.serial.port} at {settings.serial.baud} baud, {settings.serial.mode}"


def check_pins(settings: Settings) -> str:
    _skip_unless(settings, in_use=has_panel(settings))
    with ExitStack() as held:
        devices = filter(None, open_pins(settings, held))
        return ", ".join(f"{type(device).__name__} on {device.pin}" for device in devices)


def _skip_unless(settings: Settings, *, in_use: bool) -> None:
    if not in_use:
        raise NotChecked("not used by these settings")
    if is_claimed(settings.state):
        raise NotChecked(HELD)
