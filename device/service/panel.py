"""The button, the LED and the buzzer, through gpiozero, which no other module imports."""

import warnings
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from ...core.errors import HardwareError
from ..settings import Settings
from .faults import Faults
from .records import Status
from .worker import Worker

BLINKS = {"starting": 1.0, "busy": 0.5, "failed": 0.1}  # seconds on, and as many off; ready is steady
BEEPS = {"ready": (0.05, 2), "busy": (0.05, 1), "failed": (0.6, 1)}  # seconds, and how many


def has_panel(settings: Settings) -> bool:
    return (
        "button" in settings.service.triggers
        or settings.pins.led is not None
        or settings.pins.buzzer is not None
    )


def open_pins(settings: Settings, held: ExitStack) -> tuple[Any, Any, Any]:
    """The button, LED and buzzer; None for each that is not in use."""
    try:
        import gpiozero
    except ImportError as error:
        raise HardwareError(
            "gpiozero is not installed. Run deploy/install.sh, or pip install gpiozero."
        ) from error

    def opened(kind: Any, pin: int | None, **options: float) -> Any:
        return None if pin is None else held.enter_context(kind(pin, **options))

    button = settings.pins.button if "button" in settings.service.triggers else None
    try:
        with warnings.catch_warnings(action="ignore"):  # gpiozero warns of each pin library that it lacks.
            return (
                opened(gpiozero.Button, button, bounce_time=0.05),
                opened(gpiozero.LED, settings.pins.led),
                opened(gpiozero.Buzzer, settings.pins.buzzer),
            )
    except Exception as error:  # Each pin library has errors of its own.
        raise HardwareError(
            f"The pins cannot be used ({error}). Check that this is a Raspberry Pi, that this user is in "
            "the gpio group, and that nothing else uses the pins named under [pins]."
        ) from error


class Panel(Worker):
    part = "pins"

    def __init__(
        self, faults: Faults, settings: Settings, status: Callable[[], Status], on_press: Callable[[], object]
    ) -> None:
        super().__init__(faults)
        self._settings, self._status, self._on_press = settings, status, on_press
        self._held = ExitStack()
        self._signals: tuple[Any, Any] | None = None
        self._shown = ""

    def step(self) -> None:
        if self._signals is None:
            button, led, buzzer = open_pins(self._settings, self._held)
            if button:
                button.when_pressed = self._pressed
            self._signals = led, buzzer
            self.working()
        state = self._status().state
        if state != self._shown:
            self._shown = state
            self._show(state, *self._signals)
        self.rest(0.1)

    def release(self) -> None:
        self._signals, self._shown = None, ""
        self._held.close()

    def _pressed(self) -> None:
        self._on_press()
        if self._shown == "failed":
            self._shown = ""  # Sound the failure again, so that no press goes unanswered.

    @staticmethod
    def _show(state: str, led: Any, buzzer: Any) -> None:
        if led and state in BLINKS:
            led.blink(BLINKS[state], BLINKS[state])
        elif led:
            led.on()
        if buzzer and state in BEEPS:
            seconds, count = BEEPS[state]
            buzzer.beep(seconds, seconds, count)
