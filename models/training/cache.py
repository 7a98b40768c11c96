"""Keep what is slow to make, until its code or the data changes."""

import glob
import hashlib
import inspect
import os
import pickle
import re
from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from pathlib import Path
from types import CodeType, FunctionType, ModuleType
from typing import Any, TypeVar

import numpy as np

from .folders import WORK, data_folder

_Made = TypeVar("_Made")
_PICTURES = (".png", ".jpg")  # too many to read at every start, so they count by name and size


def cached(name: str, make: Callable[[], _Made], models: Iterable[Path] = ()) -> _Made:
    """What `make` gives, saved in the work folder. `models` are the files of the networks that it runs."""
    digest = hashlib.sha256(_data_digest(data_folder()))
    for part in (*_made_from(make, set()), *(model.read_bytes() for model in models)):
        digest.update(part)
    stem = name.replace("/", "-")
    path = WORK / "kept" / f"{stem}@{digest.hexdigest()[:16]}.pickle"
    if path.exists():
        return pickle.loads(path.read_bytes())
    made = make()
    path.parent.mkdir(parents=True, exist_ok=True)
    for stale in path.parent.glob(f"{glob.escape(stem)}@*.pickle"):
        stale.unlink(missing_ok=True)
    part_file = path.with_suffix(f".{os.getpid()}")  # two runs may want the same thing at once
    part_file.write_bytes(pickle.dumps(made))
    part_file.replace(path)
    return made


@cache
def _data_digest(folder: Path) -> bytes:
    digest = hashlib.sha256()
    for path in sorted(path for path in folder.rglob("*.*") if path.is_file() and path.suffix != ".md"):
        digest.update(path.name.encode())
        digest.update(b"%d" % path.stat().st_size if path.suffix in _PICTURES else path.read_bytes())
    return digest.digest()


def _made_from(value: Any, seen: set[int]) -> Iterator[bytes]:
    """The code and constants of this project that `value` reaches, without their comments and places."""
    if isinstance(value, str | bytes | int | float | re.Pattern | None):
        yield repr(value).encode()
    elif isinstance(value, np.ndarray):
        yield value.tobytes()
    elif isinstance(value, set | frozenset):
        yield repr(sorted(map(repr, value))).encode()
    else:
        for part in _parts_of(value, seen):
            yield from _made_from(part, seen)


def _parts_of(value: Any, seen: set[int]) -> Iterable[Any]:
    if isinstance(value, dict | tuple | list):
        return value.items() if isinstance(value, dict) else value
    if isinstance(value, partial):
        return value.func, value.args, value.keywords
    if isinstance(value, CodeType):
        return value.co_code, value.co_names, value.co_consts
    if isinstance(value, property):
        return [value.fget]
    value = inspect.unwrap(getattr(value, "__func__", value))
    if not isinstance(value, FunctionType | type) or not _is_ours(value.__module__) or id(value) in seen:
        return ()
    seen.add(id(value))
    if isinstance(value, type):
        return [member for name, member in vars(value).items() if name == "__init__" or name[:2] != "__"]
    names = sorted(set(_names_in(value.__code__)))
    named = [value.__globals__[name] for name in names if name in value.__globals__]
    modules = [each for each in named if isinstance(each, ModuleType) and _is_ours(each.__name__)]
    named += [getattr(module, name) for module in modules for name in names if hasattr(module, name)]
    return value.__code__, value.__defaults__, named, [cell.cell_contents for cell in value.__closure__ or ()]


def _names_in(code: CodeType) -> Iterator[str]:
    yield from code.co_names
    for inner in code.co_consts:
        if isinstance(inner, CodeType):
            yield from _names_in(inner)


def _is_ours(module: str) -> bool:
    return module == "__main__" or module.startswith("warraq.")
