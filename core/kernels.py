"""How Numba kernels are declared, cached and warmed."""

import importlib
import pkgutil
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

import numba
from numba.core import caching, event, sigutils
from numba.core.runtime import rtsys

_Function = TypeVar("_Function", bound=Callable[..., Any])
_declared: list[tuple[Any, str]] = []


class _QuickCache(caching.FunctionCache):
    """Numba readies its whole compiler before it opens a cached kernel, which needs only the runtime.

    If a kernel is not in the cache, compiling it readies the rest.
    """

    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def kernel(arguments: str) -> Callable[[_Function], _Function]:
    """Compile a function on first use, and keep the result on disk.

    `arguments` are the Numba types that its callers pass, so that `warm_up` can compile it ahead.
    """

    def declare(function: _Function) -> _Function:
        compiled: Any = numba.njit(nogil=True)(function)
        with suppress(RuntimeError):  # no folder to cache in: slow to start, but it still reads
            compiled._cache = _QuickCache(function)
        _declared.append((compiled, f"({arguments},)"))
        return cast(_Function, compiled)

    return declare


def warm_up() -> None:
    """Compile, or load from the cache, every kernel of the core."""
    core = importlib.import_module(__package__)
    for module in pkgutil.walk_packages(core.__path__, f"{core.__name__}."):
        importlib.import_module(module.name)
    for compiled, arguments in _declared:
        # The cache knows a kernel by its tuple of types, not by this text.
        compiled.compile(sigutils.normalize_signature(arguments)[0])


def on_first_compile(callback: Callable[[], None]) -> None:
    """Call back once, if and when a kernel turns out not to be in the cache."""
    waiting = [callback]

    class Notice(event.Listener):
        def on_start(self, _: event.Event) -> None:
            if waiting:
                waiting.pop()()

        def on_end(self, _: event.Event) -> None:
            pass

    event.register("numba:compile", Notice())
