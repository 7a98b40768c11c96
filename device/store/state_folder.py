"""The state folder belongs to one service at a time: two would each deliver every page."""

import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from ...core.errors import OutputError, UsageError

LOCK = "service.lock"
SET_ASIDE = "set-aside"  # for what could not be read or delivered, out of reach of the journal's limits


@contextmanager
def claim(state: Path) -> Iterator[None]:
    """The kernel drops the lock when the process ends, however it ends."""
    import fcntl  # late, so that `export` and `doctor` load on Windows

    try:
        state.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (state / LOCK).open("ab")
    except OSError as error:
        raise OutputError(
            f"Cannot keep the journal in {state}: {error.strerror}. Give --state a folder of your own."
        ) from error
    with lock:
        for _ in range(20):  # The last service may still be dying, or the doctor may be looking.
            with suppress(BlockingIOError):
                fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
                break
            time.sleep(0.05)
        else:
            raise UsageError(f"Another `warraq serve` is using {state}. Stop it, or give another --state.")
        yield


def is_claimed(state: Path) -> bool:
    """Whether a service is running on this state folder."""
    try:
        with (state / LOCK).open("rb") as lock:
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
    except (OSError, ImportError) as error:
        return isinstance(error, BlockingIOError)
    return False
