"""From a TOML file and KEY=VALUE pairs to `Settings`, with a helpful word for each mistake."""

import difflib
import math
import os
import re
import shlex
import tomllib
import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import fields, is_dataclass
from pathlib import Path
from types import NoneType
from typing import Any, Literal, get_args, get_origin, get_type_hints

from ..core.errors import UsageError
from .runtime.toml_file import read_toml
from .settings import Settings, Words

VERSION = 1

_RECORDS: dict[str, Any] = {
    name: kind for name, kind in get_type_hints(Settings).items() if is_dataclass(kind)
}
_TRUTHS = {"true": True, "yes": True, "on": True, "1": True}
_TRUTHS |= {"false": False, "no": False, "off": False, "0": False}
_WANTED = {bool: "true or false", int: "a whole number", float: "a number", str: "text", Path: "a path"}


def _key(record: str, name: str) -> str:
    return name if record == "options" else f"{record}.{name}"


# Every key, such as "serial.baud", and its type.
KEYS: dict[str, Any] = {name: kind for name, kind in get_type_hints(Settings).items() if name not in _RECORDS}
KEYS |= {
    _key(record, field.name): get_type_hints(kind)[field.name]
    for record, kind in _RECORDS.items()
    for field in fields(kind)
}


def load_settings(file: Path | None = None, overrides: Mapping[str, Any] | None = None) -> Settings:
    """The settings in `file`, if one is given, with `overrides` on top."""
    values = _read_file(file) if file else {}
    values |= _checked((overrides or {}).items(), folder=Path())
    for record, kind in _RECORDS.items():
        keys = {field.name: _key(record, field.name) for field in fields(kind)}
        values[record] = kind(**{name: values.pop(key) for name, key in keys.items() if key in values})
    return Settings(**values)


def _read_file(file: Path) -> dict[str, Any]:
    pairs = dict(_flattened(read_toml(file)))
    try:
        version = pairs.pop("version", VERSION)
        if version not in (VERSION, str(VERSION)):
            raise UsageError(
                f"These settings are version {version}, and this Warraq knows version {VERSION}. "
                "Upgrade Warraq, or correct the `version` line."
            )
        return _checked(pairs.items(), folder=file.parent)
    except UsageError as error:
        raise UsageError(f"{file}: {error}") from error


def _flattened(table: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    for name, value in table.items():
        if isinstance(value, dict):
            yield from _flattened(value, f"{prefix}{name}.")
        else:
            yield (prefix + name).lower(), value


def _checked(pairs: Iterable[tuple[str, Any]], folder: Path) -> dict[str, Any]:
    """Values of the right types. A relative path is taken from `folder`."""
    values = {}
    for written, value in pairs:
        key = written.lower().replace("-", "_")
        if key not in KEYS:
            raise UsageError(f"There is no setting {written!r}. The nearest is {_nearest_key(key)!r}.")
        values[key] = _converted(key, value, KEYS[key], folder)
    return values


def _nearest_key(key: str) -> str:
    if (name := key.rpartition(".")[2]) in KEYS:  # added at the file's end, it fell into the last section
        return name

    # A right name in the wrong section is the likeliest slip, so the last parts count as well.
    def similarity(known: str) -> float:
        last_parts = _similarity(key.rpartition(".")[2], known.rpartition(".")[2])
        return _similarity(key, known) + 2 * last_parts

    return max(KEYS, key=similarity)


def _similarity(one: str, other: str) -> float:
    return difflib.SequenceMatcher(None, one, other).ratio()


def _converted(key: str, value: Any, kind: Any, folder: Path) -> Any:
    inner = get_args(kind)
    if NoneType in inner:  # TOML has no null, so empty text switches a setting off
        return None if value == "" else _converted(key, value, inner[0], folder)
    if kind is Words:
        return _words(key, value)
    if get_origin(kind) is Literal:
        return _chosen(key, value, inner)
    if get_origin(kind) is tuple:
        items = value if isinstance(value, list) else re.findall(r"[^\s,،]+", str(value).strip("[]"))
        items = [item.strip("\"'") if isinstance(item, str) else item for item in items]
        return tuple(_converted(key, item, inner[0], folder) for item in items)
    try:
        return _plain(value, kind, folder)
    except (KeyError, ValueError, OverflowError):
        raise UsageError(f"{key} cannot be {value!r}. Give {_WANTED[kind]}.") from None


def _words(key: str, value: Any) -> tuple[str, ...]:
    try:
        words = value
        if isinstance(value, str) and value.startswith("["):  # a list, from the command line
            words = tomllib.loads(f"words = {value}")["words"]
        elif isinstance(value, str):
            words = shlex.split(value.replace("\\", "\\\\") if os.name == "nt" else value)
        if isinstance(words, list) and all(type(word) in (str, int, float) for word in words):
            return tuple(_plain(str(word), str, Path()) for word in words)
    except (ValueError, RecursionError):
        pass
    raise UsageError(
        f"{key} cannot be {value!r}. Give a command line with its quotes closed, or a list of words."
    )


def _chosen(key: str, value: Any, choices: tuple[Any, ...]) -> Any:
    by_name = {str(choice).lower(): choice for choice in choices}
    name = unicodedata.normalize("NFKC", str(value)).strip().lower()
    if name in by_name:
        return by_name[name]
    nearest = max(by_name, key=lambda known: _similarity(name, known))
    raise UsageError(
        f"{key} cannot be {value!r}. The nearest is {by_name[nearest]!r}. "
        f"Use one of: {', '.join(map(str, choices))}."
    )


def _plain(value: Any, kind: type, folder: Path) -> Any:
    """`value`, from TOML or as text from the command line, as a `kind`."""
    if kind is bool:
        return _TRUTHS[str(value).lower()]
    if kind in (int, float):
        number = kind(str(value).replace("٫", "."))  # as text, so that neither true nor 1.5 is an int
        if math.isfinite(number):
            return number
    elif isinstance(value, str) and "\0" not in value:
        if kind is str:
            return value
        if value:
            return folder / os.path.expanduser(value)  # noqa: PTH111 (Path's raises without a home)
    raise ValueError(value)
