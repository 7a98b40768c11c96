"""The buttons, the LED, the buzzer and the battery's pin, through gpiozero, which no other module imports."""

import time
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from typing import Any, NamedTuple

from ...core.errors import HardwareError
from ..runtime.events import Action, Events, Press
from ..runtime.faults import Faults
from ..runtime.host import Status
from ..settings import Settings
from .gestures import Gesture, Gestures
from .power import Power
from .worker import Worker

BLINKS = {"starting": 1.0, "busy": 0.5, "failed": 0.1}  # seconds on, and as many off; ready is steady
BEEPS = {"ready": (0.05, 2), "busy": (0.05, 1), "failed": (0.6, 1)}  # seconds, and how many
_SWEEP_SECONDS, _POWER_SECONDS = 0.7, 3.0  # for which the first and the second button are held
# The second button works as on an earphone's lead. Holding it shuts down.
_FIRST: dict[Gesture, Action] = {"click": "scan", "double": "type", "held": "sweep", "let_go": "end_sweep"}
_SECOND: dict[Gesture, Action] = {"click": "toggle", "double": "next", "triple": "previous"}


class Pins(NamedTuple):
    """None for each that is not in use."""

    button: Any
    second_button: Any
    low_battery: Any
    led: Any
    buzzer: Any


def has_panel(settings: Settings) -> bool:
    pins = settings.pins
    others = pins.second_button, pins.low_battery, pins.led, pins.buzzer
    return "button" in settings.service.triggers or any(pin is not None for pin in others)


def open_pins(settings: Settings, held: ExitStack) -> Pins:
    try:
        import gpiozero
    except ImportError as error:
        raise HardwareError(
            "gpiozero is not installed. Run deploy/install.sh, or pip install gpiozero."
        ) from error

    def opened(kind: Any, pin: int | None, **options: float) -> Any:
        return None if pin is None else held.enter_context(kind(pin, **options))

    pins = settings.pins
    button = pins.button if "button" in settings.service.triggers else None
    bounce = 0.05 if pins.second_button is None else 0.02  # seconds; a double click is made of short presses
    try:
        with warnings.catch_warnings(action="ignore"):  # gpiozero warns of each pin library that it lacks.
            return Pins(
                opened(gpiozero.Button, button, bounce_time=bounce),
                opened(gpiozero.Button, pins.second_button, bounce_time=bounce),
                opened(gpiozero.InputDevice, pins.low_battery, pull_up=True),
                opened(gpiozero.LED, pins.led),
                opened(gpiozero.Buzzer, pins.buzzer),
            )
    except Exception as error:  # Each pin library has errors of its own.
        raise HardwareError(
            f"The pins cannot be used ({error}). Check that this is a Raspberry Pi, that this user is in "
            "the gpio group, and that nothing else uses the pins named under [pins]."
        ) from error


class Panel(Worker):
    """A lone button scans as it goes down. Beside a second one, each has several gestures."""

    def __init__(
        self, faults: Faults, events: Events, settings: Settings, status: Callable[[], Status]
    ) -> None:
        super().__init__(faults, "pins", events)
        self._settings, self._status = settings, status
        self._power = Power(settings.power, self)
        self._held = ExitStack()
        self._pins: Pins | None = None
        self._shown = ""

    def step(self) -> None:
        pins, now = self._pins or self._open(), time.monotonic()
        for action in filter(None, map(_FIRST.get, self._first.made(now))):
            self._press(action)
        for gesture in self._second.made(now):
            if gesture == "held":
                self._power.shut_down(now)
            elif gesture in _SECOND:
                self._press(_SECOND[gesture])
        self._power.watch(bool(pins.low_battery and pins.low_battery.is_active), now)
        has_signals = pins.led or pins.buzzer
        if has_signals and (state := self._status().state) != self._shown:
            self._shown = state
            self._show(state, pins.led, pins.buzzer)
        self.rest(0.03 if self._first.is_busy or self._second.is_busy else 0.1 if has_signals else 0.5)

    def release(self) -> None:
        self._pins, self._shown = None, ""
        self._held.close()

    def _open(self) -> Pins:
        pins = self._pins = open_pins(self._settings, self._held)
        self._first, self._second = Gestures(_SWEEP_SECONDS), Gestures(_POWER_SECONDS)
        if pins.second_button:
            self._follow(pins.second_button, self._second)
        if pins.button and pins.second_button:
            self._follow(pins.button, self._first)
        elif pins.button:
            pins.button.when_pressed = lambda: self._press("scan")
        self.working()
        return pins

    def _follow(self, button: Any, gestures: Gestures) -> None:
        def changed(is_down: bool) -> None:
            gestures.changed(is_down, time.monotonic())
            self.wake()

        button.when_pressed, button.when_released = lambda: changed(True), lambda: changed(False)

    def _press(self, action: Action) -> None:
        self.events.send(Press(action))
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
