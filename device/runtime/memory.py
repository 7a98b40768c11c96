"""How much memory there is, and having the C library give large blocks back as soon as they are free."""

import ctypes
import math
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD, _M_ARENA_MAX = -1, -3, -8  # from glibc's malloc.h
_LARGE_BYTES = 700_000  # a whole page is larger, and one line's band is smaller
_SPARE_BYTES = 3_000_000  # kept for the next line, since asking the system each time is slow
_OUR_SHARE = 0.7  # of the machine's memory, as MemoryMax in deploy/warraq.service
CGROUPS = Path("/sys/fs/cgroup")


@cache
def ceiling() -> float:
    """The bytes that Warraq may use: its share of the machine, or less if its control group says so."""
    limits = [math.inf]
    with suppress(AttributeError, ValueError, OSError):  # Windows does not say
        limits.append(_OUR_SHARE * os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(OSError):
        group = Path(Path("/proc/self/cgroup").read_text().partition("0::/")[2].strip())
        for each in (group, *group.parents):
            with suppress(OSError, ValueError):  # "max" is no limit
                limits.append(int((CGROUPS / each / "memory.max").read_text()))
    return min(limits)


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
