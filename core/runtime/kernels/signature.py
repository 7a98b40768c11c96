"""A kernel's types, and how its arguments cross into machine code."""

import ctypes
import re
from dataclasses import dataclass
from typing import Any

import numpy as np


@dataclass(frozen=True)
class Signature:
    """An array crosses as its address followed by its sides; a number as itself."""

    arguments: tuple[tuple[np.dtype[Any], int], ...]  # the type of each, and how many sides it has
    result: np.dtype[Any] | None

    @classmethod
    def parse(cls, text: str) -> "Signature":
        """From text such as `uint8[:, :], int64 -> float64`."""
        taken, _, given = text.partition("->")
        arguments = re.findall(r"(\w+)(\[.*?\])?", taken)
        return cls(
            tuple((np.dtype(name), sides.count(":")) for name, sides in arguments),
            np.dtype(given.strip()) if given else None,
        )

    def prototype(self) -> Any:
        """The ctypes function type, which lets other threads run during a call."""
        flat: list[Any] = []
        for dtype, sides in self.arguments:
            flat += [ctypes.c_void_p, *[ctypes.c_ssize_t] * sides] if sides else [_c_type(dtype)]
        return ctypes.CFUNCTYPE(None if self.result is None else _c_type(self.result), *flat)

    def flattened(self, values: tuple[Any, ...]) -> list[Any]:
        """Machine code trusts what it is given, so each array is checked here."""
        flat = []
        for value, (dtype, sides) in zip(values, self.arguments, strict=True):
            if not sides:
                flat.append(value)
            elif value.dtype == dtype and value.ndim == sides and value.flags.c_contiguous:
                flat += [value.ctypes.data, *value.shape]
            else:
                raise TypeError(
                    f"Need a contiguous {sides}-D array of {dtype}, not {value.dtype} {value.shape} "
                    f"with strides {value.strides}."
                )
        return flat


def _c_type(dtype: np.dtype[Any]) -> Any:
    return np.ctypeslib.as_ctypes_type(dtype)
