"""Run a kernel by Numba's public interface alone. It starts slowly and takes more memory, but it works."""

import sys
from collections.abc import Callable
from functools import cache
from typing import Any

import numba
from numba.extending import register_jitable

from .dependencies import with_callees


def jitted(function: Any) -> Callable[..., Any]:
    """`function`, compiled by Numba in this process."""
    for callee in with_callees(function):
        _let_kernels_call(callee)
    # Numba's cache misses a change in a callee, so it is used only where every run comes this way.
    return numba.njit(nogil=True, error_model="numpy", cache=sys.platform == "win32")(function)


@cache
def _let_kernels_call(function: Any) -> None:
    register_jitable(error_model="numpy")(function)
