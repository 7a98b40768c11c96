"""Standard error: a progress bar, and one line for each thing said, whatever a file's name holds."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_bars: list[Any] = []


def say(message: str) -> None:
    """Print one line on standard error."""
    with bar_aside():
        print(f"warraq: {printable(message)}", file=sys.stderr, flush=True)


@contextmanager
def progress(total: int, unit: str) -> Iterator[Callable[[], object]]:
    """Gives a function to call after each step. The bar shows only on a terminal."""
    if total < 2 or not sys.stderr.isatty():
        yield lambda: None
        return
    from tqdm import tqdm

    with tqdm(total=total, unit=unit, leave=False, file=sys.stderr) as bar:
        _bars.append(bar)
        try:
            yield bar.update
        finally:
            _bars.pop()


@contextmanager
def bar_aside() -> Iterator[None]:
    """Take the bar off the screen while something else is written there."""
    if _bars:
        with _bars[-1].external_write_mode():
            yield
    else:
        yield


def printable(text: str) -> str:
    """`text` with whatever could steer a terminal spelt out, as in `\\x1b`."""
    return _CONTROLS.sub(lambda found: found[0].encode("unicode_escape").decode(), text)
