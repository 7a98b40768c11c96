"""Flags that stand for settings. Later wins: the defaults, the file, `--set`, then a flag of its own."""

import argparse
from pathlib import Path
from typing import Any, get_args

from ...core.errors import UsageError
from ..settings import Settings
from ..settings_file import KEYS, load_settings

_PREFIX = "setting:"


def add_setting_flag(parser: argparse._ActionsContainer, flag: str, key: str, **options: Any) -> None:
    """Add a flag that overrides the setting `key`, such as `serial.port`. Commands read only the setting."""
    choices = [choice for choice in get_args(KEYS[key]) if isinstance(choice, str)]
    options.setdefault("metavar", "|".join(choices) or key.rpartition(".")[2].upper())
    parser.add_argument(flag, dest=_PREFIX + key, default=argparse.SUPPRESS, **options)


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("reading")
    add_setting_flag(group, "--layout", "layout", help="what one picture holds (default: page)")
    add_setting_flag(group, "--engine", "engine", help="read letter by letter or by lines (default: auto)")
    add_setting_flag(group, "--classifier", "classifier", help="of the letters reader (default: fused)")
    add_setting_flag(group, "--alphabet", "alphabet", help="what the page may hold (default: all)")
    add_setting_flag(group, "--hand", "hand", metavar="NAME", help="use a taught hand")


def add_form_flag(parser: argparse.ArgumentParser) -> None:
    explanation = "read each page as this form; or as an example, sign-up or worksheet"
    add_setting_flag(parser, "--form", "form", metavar="FILE", help=explanation)


def add_serial_flags(parser: argparse._ActionsContainer) -> None:
    add_setting_flag(parser, "--serial", "serial.port", help="send the text to this serial port")
    add_setting_flag(parser, "--baud", "serial.baud", metavar="N", help="the port's speed")


def add_handheld_flags(parser: argparse.ArgumentParser) -> argparse._ActionsContainer:
    group = parser.add_argument_group("in the hand")
    add_setting_flag(group, "--speak", "speech.speak", action="store_const", const=True, help="read aloud")
    explanation = "type the text as a USB keyboard, such as /dev/hidg0"
    add_setting_flag(group, "--keyboard", "keyboard.device", help=explanation)
    return group


def add_common_flags(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("settings")
    group.add_argument("--config", type=Path, metavar="FILE", help="a TOML settings file")
    add_setting_flag(group, "--state", "state", metavar="FOLDER", help="where hands and the journal are kept")
    group.add_argument(
        "--set", action="append", default=[], metavar="KEY=VALUE", help="any one setting; may repeat"
    )


def settings_from(arguments: argparse.Namespace) -> Settings:
    """The settings file, with the command line's flags on top."""
    return load_settings(arguments.config, overrides_in(arguments))


def overrides_in(arguments: argparse.Namespace) -> dict[str, Any]:
    """The settings that the command line itself gives."""
    overrides = {}
    for pair in arguments.set:
        key, equals, value = pair.partition("=")
        if not equals:
            raise UsageError(f"--set {pair} has no value. Write it as KEY=VALUE, such as --set threads=1.")
        overrides[key.strip().lower()] = value.strip()
    for name, value in vars(arguments).items():
        if name.startswith(_PREFIX):
            overrides[name.removeprefix(_PREFIX)] = value
    return overrides
