"""All that a kernel's machine code is made from."""

import platform
import sys
import zlib
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numpy as np


def with_callees(function: FunctionType) -> Iterator[FunctionType]:
    """`function`, and every plain function that it calls, at any depth."""
    yield function
    for value in _named_by(function):
        if isinstance(value, FunctionType):
            yield from with_callees(value)


def fingerprint(function: FunctionType, types: str) -> str:
    """It changes with the kernel, with what it calls, and with the constants that are frozen into it."""
    made_from = f"{types} {sys.platform} {platform.machine()}".encode() + _recipe()
    for each in with_callees(function):
        code = each.__code__
        made_from += code.co_code + repr((code.co_consts, code.co_names, each.__defaults__)).encode()
        for value in _named_by(each):
            if isinstance(value, np.ndarray):
                made_from += repr((value.dtype, value.shape)).encode() + value.tobytes()
            elif not isinstance(value, FunctionType | ModuleType):
                made_from += repr(value).encode()
    return f"{zlib.crc32(made_from):08x}{zlib.adler32(made_from):08x}"


def _named_by(function: FunctionType) -> list[Any]:
    return [function.__globals__[name] for name in function.__code__.co_names if name in function.__globals__]


@cache
def _recipe() -> bytes:
    return b"".join(Path(__file__).with_name(name).read_bytes() for name in ("compiler.py", "signature.py"))
