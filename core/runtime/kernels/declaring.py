"""Declare a kernel, and get it ready when it is first called."""

import importlib
import os
import pkgutil
import subprocess
import sys
import threading
from collections.abc import Callable
from functools import cached_property
from typing import Any, TypeVar, cast

from ...errors import ModelError
from . import cache
from .signature import Signature
from .source import fingerprint

_Function = TypeVar("_Function", bound=Callable[..., Any])
declared: list["Kernel"] = []
_waiting: list[Callable[[], None]] = []
_failures: list[str] = []  # what the compiling process said
_lock = threading.Lock()


class Kernel:
    def __init__(self, function: Any, types: str) -> None:
        self.function, self.signature, self._types = function, Signature.parse(types), types
        self._ready: Callable[..., Any] | None = None

    def __call__(self, *arguments: Any) -> Any:
        return (self._ready or self.load())(*arguments)

    @cached_property
    def name(self) -> str:
        return f"{self.function.__name__.lstrip('_')}-{fingerprint(self.function, self._types)}"

    def load(self) -> Callable[..., Any]:
        with _lock:
            self._ready = self._ready or self._from_the_cache() or self._from_numba()
            return self._ready

    def _from_the_cache(self) -> Callable[..., Any] | None:
        if os.environ.get("NUMBA_BOUNDSCHECK") == "1":  # only Numba itself can raise the IndexError
            return None
        if not cache.find(self.name) and not _failures:
            _compile_missing()
        if not (path := cache.find(self.name)):
            return None
        code, flattened = self.signature.prototype()(cache.address_in(path)), self.signature.flattened
        return lambda *arguments: code(*flattened(arguments))

    def _from_numba(self) -> Callable[..., Any]:
        """Slow to start and large, but a full disk must not cost the page."""
        from .compiler import jitted

        return jitted(self.function)


def kernel(types: str) -> Callable[[_Function], _Function]:
    """`types` are those of the arguments and any result, as in `uint8[:, :], int64 -> float64`."""

    def declare(function: _Function) -> _Function:
        declared.append(Kernel(function, types))
        return cast(_Function, declared[-1])

    return declare


def warm_up() -> None:
    """Load every kernel of the core, compiling those that are not in the cache, or say why not."""
    core = importlib.import_module("...", __package__)
    for module in pkgutil.walk_packages(core.__path__, f"{core.__name__}."):
        if not module.name.startswith(__package__):
            importlib.import_module(module.name)
    for each in declared:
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
    try:
        subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=True)
    except subprocess.CalledProcessError as error:
        _failures.append(error.stderr.decode(errors="replace").strip() or f"exit code {error.returncode}")
    except OSError as error:
        _failures.append(str(error))
