"""Have the C library give large blocks back to the system as soon as they are free."""

import ctypes
import sys
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
_LARGE_BYTES = 700_000  # a whole page is larger, and one line's band is smaller
_SPARE_BYTES = 3_000_000  # kept for the next line, since asking the system each time is slow


def free_pages_at_once() -> None:
    """Left alone, glibc learns to keep blocks as large as the last picture."""
    _set(_M_MMAP_THRESHOLD, _LARGE_BYTES)
    _set(_M_TRIM_THRESHOLD, _SPARE_BYTES)


def share_one_heap() -> None:
    """For a process of many threads that mostly wait. Each would keep spare memory in a heap of its own."""
    _set(_M_ARENA_MAX, 1)


def _set(option: int, value: int) -> None:
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            ctypes.CDLL(None).mallopt(option, value)
