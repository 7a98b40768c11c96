"""Many pages on all cores, with the results in the order of the pages."""

import os
import re
import threading
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import TypeVar

from ...core.options import usable_cores
from ..settings import Settings

_Item = TypeVar("_Item")
_Result = TypeVar("_Result")
# Memory for the process itself, and for each page that is being read.
_BYTES_TO_START, _BYTES_A_WORKER = 105 * 2**20, 64 * 2**20


def share_cores(settings: Settings, pages: int) -> tuple[int, Settings]:
    """How many pages to read at once, and the settings for each. Whole pages share out best."""
    workers = min(settings.options.threads or min(usable_cores(), _workers_that_fit()), pages)
    if workers <= 1:
        return 1, settings
    return workers, replace(settings, options=replace(settings.options, threads=1))


def in_order(
    work: Callable[[_Item], _Result], items: Iterable[_Item], workers: int
) -> Generator[_Result, None, None]:
    """Like `map`. It runs only a little ahead of its caller, so results never pile up."""
    if workers == 1:
        yield from map(work, items)
        return
    pool = ThreadPoolExecutor(workers)
    ahead: deque[Future[_Result]] = deque()
    try:
        for item in items:
            ahead.append(pool.submit(work, item))
            if len(ahead) > workers + 1:
                yield ahead.popleft().result()
        while ahead:
            yield ahead.popleft().result()
    finally:
        pool.shutdown(wait=False, cancel_futures=True)


def when_first_needed(make: Callable[[], _Result]) -> Callable[[], _Result]:
    """`make`, run once, by whichever thread asks first."""
    lock, remembered = threading.Lock(), cache(make)

    def get() -> _Result:
        with lock:
            return remembered()

    return get


def _workers_that_fit() -> int:
    """A Pi Zero 2 has four cores, but not always the memory for four pages."""
    try:
        found = re.search(r"MemAvailable:\s+(\d+) kB", Path("/proc/meminfo").read_text())
    except OSError:
        found = None
    return (int(found[1]) * 1024 - _BYTES_TO_START) // _BYTES_A_WORKER if found else os.cpu_count() or 1
