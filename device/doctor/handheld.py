"""Checks of the parts of a hand-held scanner. The keyboard's sends no key."""

import shutil
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

from ...core.errors import OutputError, UsageError
from ..keyboard.gadget import Gadget
from ..runtime.cues import CUES
from ..settings import Settings
from ..speech import programs, script
from ..speech.vowels import with_vowels
from .hardware import skip_unless
from .unit import POWER_OFF_UNIT, is_for_the_service

CONTROLLERS = Path("/sys/class/udc")  # of the USB ports that can play a device's part
_SHOWING_SECONDS = 1.0


def checks_for(settings: Settings) -> dict[str, Callable[[Settings], str]]:
    """Of the parts that these settings use."""
    parts = (
        ("speech", check_speech, settings.speech.speak or settings.camera.aim != "off"),
        ("keyboard", check_keyboard, settings.keyboard.device),
        ("display", check_display, settings.display.kind),
        ("power", check_power, settings.power.command),
    )
    return {name: check for name, check, is_used in parts if is_used}


def check_speech(settings: Settings) -> str:
    speech = settings.speech
    skip_unless(settings, in_use=True)
    with_vowels("وراق")  # or a missing model would show only at the first page
    sound = programs.synthesise(script.for_cue("ready"), speech)
    if not sound.samples.any():
        raise OutputError(f"{speech.command[0]} gives only silence. Check that it has an Arabic voice.")
    programs.play(sound, speech)
    return f"{speech.command[0]} said a word through {speech.player[0]}; check that you heard it"


def check_keyboard(settings: Settings) -> str:
    device = settings.keyboard.device
    assert device
    if not device.absolute().is_relative_to("/dev"):
        return f"{device} is a file, which stands in for the keyboard"
    with closing(Gadget(device)):
        is_plugged = any(state.read_text().strip() == "configured" for state in CONTROLLERS.glob("*/state"))
    computer = "a computer is connected" if is_plugged else "no computer is connected, or it is asleep"
    return f"{device}, in the layout {settings.keyboard.layout}; {computer}"


def check_display(settings: Settings) -> str:
    skip_unless(settings, in_use=True)
    from ..display.driver import failing_as_display, open_display
    from ..display.screenfuls import Screenfuls

    with open_display(settings.display) as device:
        picture = Screenfuls(device.size, settings.display).draw(CUES["ready"][0], "", [])
        with failing_as_display():
            device.display(picture.convert(device.mode))
        time.sleep(_SHOWING_SECONDS)
        return f"{settings.display.kind}, {device.width}x{device.height}, showed a word"


def check_power(settings: Settings) -> str:
    command = settings.power.command
    if not shutil.which(command[0]):
        raise UsageError(f"There is no program {command[0]}. Correct power.command.")
    if is_for_the_service(settings) and command[-1].endswith("power-off") and not POWER_OFF_UNIT.exists():
        raise UsageError(
            "Nothing watches for the request to shut down. Run: sudo deploy/install.sh --handheld"
        )
    pins = {"a long press": settings.pins.second_button, "a low battery": settings.pins.low_battery}
    if not (causes := [cause for cause, pin in pins.items() if pin is not None]):
        raise UsageError("Nothing can ask for power.command. Set pins.second_button or pins.low_battery.")
    return f"{' or '.join(causes)} runs {command[0]}, which was not tried"
