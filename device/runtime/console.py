"""Standard error: a progress bar, and one line for each thing said, whatever a file's name holds."""

import re
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

from ...core.text.alphabet import UNREADABLE

_CONTROLS = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069]")
_NOT_TEXT = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\ud800-\udfff\ufffe\uffff]")
_bars: list[Any] = []


def say(message: str) -> None:
    """Print one line on standard error."""
    with bar_aside():
        print(f"warraq: {printable(message)}", file=sys.stderr, flush=True)


@contextmanager
def progress(total: int, unit: str) -> Iterator[Callable[..., None]]:
    """Gives a function to call after each step, which is told if `more` steps have come to light.

    The bar shows only on a terminal, and only for several steps.
    """
    with ExitStack() as shown:
        bar = _new_bar(total, unit, shown)

        def step(more: int = 0) -> None:
            nonlocal bar, total
            total += more
            if bar := bar or _new_bar(total, unit, shown):
                bar.total = total
                bar.update()

        yield step


def _new_bar(total: int, unit: str, shown: ExitStack) -> Any:
    if total < 2 or not sys.stderr.isatty():
        return None
    from tqdm import tqdm

    _bars.append(shown.enter_context(tqdm(total=total, unit=unit, leave=False, file=sys.stderr)))
    shown.callback(_bars.pop)
    return _bars[-1]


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


def as_text(text: str) -> str:
    """Control characters become U+FFFD: they would end a line or a page, and XML cannot hold them."""
    return _NOT_TEXT.sub(UNREADABLE, text)
