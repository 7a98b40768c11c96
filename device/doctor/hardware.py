"""Checks of the camera, the serial port and the pins. None disturbs a running service."""

from contextlib import ExitStack, closing
from pathlib import Path

from ...core.errors import HardwareError, OutputError
from ...core.sheet import quality
from ..runtime.page_warnings import ADVICE
from ..serial_line.sender import SerialLine
from ..service.panel import has_panel, open_pins
from ..settings import Settings
from ..sources.camera import NoCamera, flaws, open_camera
from ..sources.camera.frames import as_preview
from ..store.state_folder import is_claimed
from .unit import is_for_the_service

_PI_5_DEBUG_PORT = "ttyAMA10"
HELD = "the running service has it: see `journalctl -u warraq`, or stop the service and look again"


class NotChecked(Exception):
    """Neither good nor bad."""


def check_camera(settings: Settings) -> str:
    skip_unless(settings, in_use=settings.camera.kind != "none" and not settings.service.watch)
    try:
        with open_camera(settings) as camera:
            view = as_preview(camera.capture())
    except NoCamera as error:
        if settings.camera.kind != "auto" or is_for_the_service(settings):
            raise
        raise NotChecked("none was found; reading files needs none") from error
    light, sharpness = quality.light(view), quality.sharpness(view)
    found = f"{camera.name}; light {light:.2f}, sharpness {sharpness:.2f}"
    if flaw := flaws.flaw(light, sharpness, settings.camera):
        raise HardwareError(f"{found}. {ADVICE[flaw]} Check with a written page in view.")
    return found


def check_port(settings: Settings) -> str:
    port = settings.serial.port or ""
    if Path(port).name == "serial0" and Path(port).resolve().name == _PI_5_DEBUG_PORT:
        raise OutputError(
            f"On a Pi 5, {port} is the debug connector, not pins 8 and 10. For the pins, add "
            'dtparam=uart0=on to /boot/firmware/config.txt, restart, and set serial.port to "/dev/ttyAMA0".'
        )
    skip_unless(settings, in_use=bool(port))
    with closing(SerialLine(settings.serial)):
        return f"{settings.serial.port} at {settings.serial.baud} baud, {settings.serial.mode}"


def check_pins(settings: Settings) -> str:
    skip_unless(settings, in_use=has_panel(settings))
    with ExitStack() as held:
        devices = filter(None, open_pins(settings, held))
        return ", ".join(f"{type(device).__name__} on {device.pin}" for device in devices)


def skip_unless(settings: Settings, *, in_use: bool) -> None:
    if not in_use:
        raise NotChecked("not used by these settings")
    if is_claimed(settings.state):
        raise NotChecked(HELD)
