"""Have the C library give large blocks back to the system as soon as they are free."""

import ctypes
import sys
from contextlib import suppress

_M_TRIM_THRESHOLD, _M_MMAP_THRESHOLD = -1, -3  # from glibc's malloc.h
_LARGE_BYTES = 700_000  # a whole page is larger, and one line's band is smaller
_SPARE_BYTES = 3_000_000  # kept for the next line, since asking the system each time is slow


def free_pages_at_once() -> None:
    """Left alone, glibc learns to keep blocks as large as the last picture."""
    if sys.platform == "linux":
        with suppress(AttributeError):  # another C library
            mallopt = ctypes.CDLL(None).mallopt
            mallopt(_M_MMAP_THRESHOLD, _LARGE_BYTES)
            mallopt(_M_TRIM_THRESHOLD, _SPARE_BYTES)
