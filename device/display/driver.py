"""A screen of luma's, which no other module imports."""

import io
from collections.abc import Iterator
from contextlib import contextmanager, redirect_stderr, suppress
from typing import Any

from ...core.errors import OutputError, UsageError
from ..settings import DisplaySettings


@contextmanager
def open_display(settings: DisplaySettings, stays_on: bool = False) -> Iterator[Any]:
    with failing_as_display():
        device = _device(settings)
    try:
        yield device
    finally:
        device.persist = stays_on
        with suppress(Exception):  # one that has come loose cannot be cleared
            device.cleanup()


@contextmanager
def failing_as_display() -> Iterator[None]:
    try:
        yield
    except UsageError:
        raise
    except ImportError as error:
        raise OutputError(
            f"The screen needs an extra ({error}). Run: pip install 'warraq[display]'"
        ) from error
    except Exception as error:  # each bus has errors of its own
        raise OutputError(
            f"The screen does not answer ({error}). Check its wires, display.options, and that I2C is on."
        ) from error


def _device(settings: DisplaySettings) -> Any:
    from luma.core import cmdline
    from luma.core.device import dummy

    is_stand_in = settings.kind == "dummy"
    parser = cmdline.create_parser("The options of luma")
    try:
        with redirect_stderr(io.StringIO()) as complaint:
            options = parser.parse_args(
                [*["--display", settings.kind] * (not is_stand_in), *settings.options]
            )
    except SystemExit:
        cause = complaint.getvalue().strip().rpartition("error: ")[2]
        raise UsageError(f"luma refuses display.kind or display.options: {cause}") from None
    if is_stand_in:
        return dummy(options.width, options.height, options.rotate, mode="1")
    return cmdline.create_device(options)
