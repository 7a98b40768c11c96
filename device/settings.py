"""Every setting and its default: one frozen record for each section of the TOML file.

A key may be a bool, int, float, str, Path or Literal, a tuple of one of them, or one of them or None.
A command line is `Words`.
"""

import os
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, NewType

from ..core.errors import UsageError
from ..core.options import Options
from ..core.text.mistakes import Mistake

SHORTEST_FRAME = 48  # bytes; a warning's code has to fit beside the longest header

# A command line: a list, or text that is split as a shell would. No shell runs it.
Words = NewType("Words", tuple[str, ...])


def require(holds: bool, key: str, value: object, advice: str) -> None:
    """Check a value's range, from a section's `__post_init__`."""
    if not holds:
        raise UsageError(f"{key} cannot be {value!r}. {advice}")


@dataclass(frozen=True, kw_only=True)
class DocumentSettings:
    font: str = "Arial"
    font_size: float = 14.0
    highlight_below: float = 0.0
    join_lines: bool = True
    picture: Literal["clean", "bw", "photo"] = "clean"
    name_sources: bool = False

    def __post_init__(self) -> None:
        require(bool(self.font.strip()), "documents.font", self.font, "Give a font's name.")
        require(4 <= self.font_size <= 200, "documents.font_size", self.font_size, "Give 4 to 200 points.")
        doubt = self.highlight_below
        require(0 <= doubt <= 1, "documents.highlight_below", doubt, "Give a confidence from 0 to 1.")


@dataclass(frozen=True, kw_only=True)
class SerialSettings:
    port: str | None = None
    baud: int = 115200
    mode: Literal["plain", "framed"] = "plain"
    encoding: Literal["utf-8", "windows-1256", "iso-8859-6"] = "utf-8"
    line_end: Literal["lf", "crlf"] = "lf"
    flow: Literal["none", "xonxoff", "rtscts"] = "none"
    timeout: float = 5.0
    frame_bytes: int = 0
    shaped: bool = False
    columns: int = 0

    def __post_init__(self) -> None:
        has_room = self.frame_bytes == 0 or self.frame_bytes >= SHORTEST_FRAME
        require(has_room, "serial.frame_bytes", self.frame_bytes, f"Give {SHORTEST_FRAME} or more, or 0.")
        has_forms = not self.shaped or self.encoding == "utf-8"
        require(has_forms, "serial.encoding", self.encoding, "Only utf-8 has the letters of serial.shaped.")
        require(0 <= self.columns <= 1000, "serial.columns", self.columns, "Give 0 to 1000 characters.")
        require(self.baud > 0, "serial.baud", self.baud, "Give the receiver's rate, such as 115200.")
        require(self.timeout > 0, "serial.timeout", self.timeout, "Give more than 0 seconds.")


@dataclass(frozen=True, kw_only=True)
class CameraSettings:
    kind: Literal["auto", "pi", "usb", "replay", "none"] = "auto"
    number: int = 0
    megapixels: float = 8.1
    timeout: float = 5.0
    focus_seconds: float = 20.0  # a Module 3's longest sweep is 135 frames, at 0.12 s each
    previews_per_second: float = 5.0
    rest_seconds: float = 1.0
    min_light: float = 0.2
    min_sharpness: float = 0.35
    folder: Path | None = None
    replay_seconds: float = 3.0
    aim: Literal["off", "speech", "tones"] = "off"
    aim_seconds: float = 40.0
    sleep_seconds: float = 0.0

    def __post_init__(self) -> None:
        require(self.number >= 0, "camera.number", self.number, "The first camera is 0.")
        for key in ("megapixels", "timeout", "previews_per_second", "rest_seconds", "replay_seconds"):
            require(getattr(self, key) > 0, f"camera.{key}", getattr(self, key), "Give more than 0.")
        for key in ("min_light", "min_sharpness"):
            require(0 <= getattr(self, key) <= 1, f"camera.{key}", getattr(self, key), "Give 0 to 1.")
        require(self.aim_seconds > 0, "camera.aim_seconds", self.aim_seconds, "Give more than 0.")
        require(self.sleep_seconds >= 0, "camera.sleep_seconds", self.sleep_seconds, "Give 0 or more.")
        focus = self.focus_seconds
        require(0 < focus <= 40, "camera.focus_seconds", focus, "Give up to 40, which the watchdog allows.")
        playable = self.kind != "replay" or self.folder is not None
        require(playable, "camera.folder", "", "Name the folder of pictures for the replay camera.")


@dataclass(frozen=True, kw_only=True)
class PinSettings:
    button: int = 17
    led: int | None = None
    buzzer: int | None = None
    second_button: int | None = None
    low_battery: int | None = None

    def __post_init__(self) -> None:
        for key, pin in vars(self).items():
            require(pin is None or 0 <= pin <= 27, f"pins.{key}", pin, "Give a GPIO number, 0 to 27.")


@dataclass(frozen=True, kw_only=True)
class ServiceSettings:
    triggers: tuple[Literal["page", "button", "serial", "keys"], ...] = ("page", "serial")
    watch: Path | None = None
    settle_seconds: float = 1.0
    output: Path | None = None
    formats: tuple[str, ...] = ("txt",)
    table: Literal["csv", "xlsx"] = "csv"
    review: bool = False
    queue: int = 16
    read_seconds: float = 300.0
    keep_hours: float = 24.0
    keep_megabytes: float = 500.0
    min_free_megabytes: float = 100.0

    def __post_init__(self) -> None:
        require(bool(self.formats), "service.formats", [], 'Give at least one, such as ["txt"].')
        for key in ("settle_seconds", "queue", "read_seconds"):
            require(getattr(self, key) > 0, f"service.{key}", getattr(self, key), "Give more than 0.")
        for key in ("keep_hours", "keep_megabytes", "min_free_megabytes"):
            require(getattr(self, key) >= 0, f"service.{key}", getattr(self, key), "Give 0 or more.")


@dataclass(frozen=True, kw_only=True)
class WebSettings:
    listen: str = ""
    hosts: tuple[str, ...] = ()
    language: Literal["auto", "ar", "en"] = "auto"
    kiosk: bool = False
    clear_seconds: float = 120.0
    stick: Path | None = None
    link_seconds: float = 0.0
    link_address: str = ""

    def __post_init__(self) -> None:
        require(self.clear_seconds > 0, "web.clear_seconds", self.clear_seconds, "Give more than 0.")
        require(0 <= self.link_seconds <= 3600, "web.link_seconds", self.link_seconds, "Give 0 to 3600.")
        is_address = not self.link_address or self.link_address.startswith(("http://", "https://"))
        require(is_address, "web.link_address", self.link_address, "Start it with http:// or https://.")


@dataclass(frozen=True, kw_only=True)
class SpeechSettings:
    speak: bool = False
    command: Words = Words(("espeak-ng", "-v", "ar", "-s", "150", "-b", "1", "--stdin", "--stdout"))
    player: Words = Words(("aplay", "-q"))
    vowels: bool = True

    def __post_init__(self) -> None:
        for key in ("command", "player"):
            require(bool(getattr(self, key)), f"speech.{key}", "", "Name a program.")


@dataclass(frozen=True, kw_only=True)
class KeyboardSettings:
    device: Path | None = None
    layout: Literal["101", "azerty", "azerty-windows"] = "101"
    enter: bool = True
    keys_per_second: float = 60.0
    wait_seconds: float = 20.0

    def __post_init__(self) -> None:
        require(
            self.keys_per_second >= 1, "keyboard.keys_per_second", self.keys_per_second, "Give 1 or more."
        )
        require(self.wait_seconds > 0, "keyboard.wait_seconds", self.wait_seconds, "Give more than 0.")


@dataclass(frozen=True, kw_only=True)
class DisplaySettings:
    kind: str | None = None
    options: Words = Words(())
    font: str = "DejaVuSans.ttf"
    font_size: int = 12
    seconds: float = 4.0

    def __post_init__(self) -> None:
        require(6 <= self.font_size <= 200, "display.font_size", self.font_size, "Give 6 to 200 pixels.")
        require(self.seconds >= 0, "display.seconds", self.seconds, "Give 0 or more.")


@dataclass(frozen=True, kw_only=True)
class PowerSettings:
    command: Words = Words(())
    battery_seconds: float = 120.0

    def __post_init__(self) -> None:
        require(self.battery_seconds >= 0, "power.battery_seconds", self.battery_seconds, "Give 0 or more.")


@dataclass(frozen=True, kw_only=True)
class DictationSettings:
    ignore: tuple[Mistake, ...] = ()


def _default_state() -> Path:
    home = os.environ.get("XDG_STATE_HOME") or os.path.expanduser("~/.local/state")  # noqa: PTH111 (no home)
    return Path(home, "warraq")


@dataclass(frozen=True, kw_only=True)
class Settings:
    """The fields of `options` are top-level keys, like `state`. Any other record is a section."""

    options: Options = field(default_factory=Options)
    state: Path = field(default_factory=_default_state)
    hand: str | None = None
    word_list: Path | None = None
    form: Path | None = None
    documents: DocumentSettings = field(default_factory=DocumentSettings)
    dictation: DictationSettings = field(default_factory=DictationSettings)
    serial: SerialSettings = field(default_factory=SerialSettings)
    camera: CameraSettings = field(default_factory=CameraSettings)
    pins: PinSettings = field(default_factory=PinSettings)
    service: ServiceSettings = field(default_factory=ServiceSettings)
    web: WebSettings = field(default_factory=WebSettings)
    speech: SpeechSettings = field(default_factory=SpeechSettings)
    keyboard: KeyboardSettings = field(default_factory=KeyboardSettings)
    display: DisplaySettings = field(default_factory=DisplaySettings)
    power: PowerSettings = field(default_factory=PowerSettings)
