"""Declare a kernel, and get it ready when it is first called."""

import importlib
import os
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Callable
from typing import Any, TypeVar, cast

from ...errors import ModelError
from . import cache
from .registry import Declaration, declared

_Function = TypeVar("_Function", bound=Callable[..., Any])
_COMPILING_SECONDS = 850  # a little under the time that the service allows for loading its reader
_kernels: list["Kernel"] = []
_waiting: list[Callable[[], None]] = []
_told_of_failure: list[Callable[[str], None]] = []
_failures: list[str] = []  # what the compiling process or the loader said
_lock = threading.Lock()


class Kernel:
    """Stands in for a function, and calls its machine code."""

    def __init__(self, declaration: Declaration) -> None:
        self._declaration = declaration
        self._ready: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._ready or self.load())(*arguments)

    def load(self) -> Callable[..., Any]:
        with _lock:
            self._ready = self._ready or self._from_the_cache() or self._from_numba()
            return self._ready

    def _from_the_cache(self) -> Callable[..., Any] | None:
        # Only Numba itself can raise an IndexError, or load its code on Windows.
        if os.environ.get("NUMBA_BOUNDSCHECK") == "1" or sys.platform == "win32":
            return None
        name, signature = self._declaration.name, self._declaration.signature
        if not cache.find(name) and not _failures:
            _compile_missing()
        if not (path := cache.find(name)):
            _fail(f"no code was made for {name}")
            return None
        try:
            code = signature.prototype()(cache.address_in(path))
        except Exception as error:  # The loader may be LLVM, which fails in ways of its own.
            _fail(repr(error))
            return None
        return lambda *arguments: code(*signature.flattened(arguments))

    def _from_numba(self) -> Callable[..., Any]:
        from .fallback import jitted

        return jitted(self._declaration.function)


def kernel(types: str) -> Callable[[_Function], _Function]:
    """`types` are those of the arguments and any result, as in `uint8[:, :], int64 -> float64`."""

    def declare(function: _Function) -> _Function:
        declared.append(Declaration(function, types))
        _kernels.append(Kernel(declared[-1]))
        return cast(_Function, _kernels[-1])

    return declare


def warm_up() -> None:
    """Load every kernel of the core, compiling those that are not in the cache, or say why not."""
    core = importlib.import_module("...", __package__)
    for module in pkgutil.walk_packages(core.__path__, f"{core.__name__}."):
        if not module.name.startswith(__package__):
            importlib.import_module(module.name)
    for each in _kernels:
        each.load()
    if _failures:
        error = ModelError(
            f"The kernels cannot be compiled ({_failures[0].splitlines()[-1]}), so every start is slow. "
            f"Free some memory, and room in {cache.writable_folder()}, or install Warraq again."
        )
        error.add_note(_failures[0])
        raise error


def on_first_compile(callback: Callable[[], None]) -> None:
    """Call back once, if and when a kernel turns out not to be in the cache."""
    _waiting.append(callback)


def on_failure(callback: Callable[[str], None]) -> None:
    """Call back once with the cause, if and when plain Numba has to stand in."""
    _told_of_failure.append(callback)


def _fail(cause: str) -> None:
    _failures.append(cause)
    while _told_of_failure:
        _told_of_failure.pop()(cause.splitlines()[-1])


def _compile_missing() -> None:
    while _waiting:
        _waiting.pop()()
    modules = sorted({each.function.__module__ for each in declared if not cache.find(each.name)})
    environment = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    # Code for any processor of this family, since a card may move from a Pi 5 to a Pi Zero 2.
    environment |= {"NUMBA_CPU_NAME": "generic", "NUMBA_DISABLE_INTEL_SVML": "1"}
    environment["PYTHONPATH"] = os.pathsep.join(map(str, sys.path))
    folder = cache.writable_folder()
    command = [sys.executable or "", "-P", "-m", f"{__package__}.compiler", str(folder), *modules]
    quietly: dict[str, Any] = {"stdin": subprocess.DEVNULL, "capture_output": True}
    try:
        subprocess.run(command, env=environment, timeout=_COMPILING_SECONDS, check=True, **quietly)
    except subprocess.CalledProcessError as error:
        _fail(error.stderr.decode(errors="replace").strip() or f"exit code {error.returncode}")
    except (OSError, subprocess.TimeoutExpired) as error:
        _fail(str(error))
