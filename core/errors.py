"""The errors that Warraq raises. Each message names the cause and what to do."""

from typing import ClassVar


class WarraqError(Exception):
    """The root of them all. The command line ends with `exit_code`."""

    exit_code: ClassVar[int] = 1


class UsageError(WarraqError, ValueError):
    """A wrong flag, setting or argument."""

    exit_code = 2


class InputError(WarraqError, ValueError):
    """A picture or file that cannot be read."""

    exit_code = 3


class OutputError(WarraqError):
    """A document or serial line that cannot be written."""

    exit_code = 4


class HardwareError(WarraqError):
    """A camera or pin that does not answer."""

    exit_code = 5


class ModelError(WarraqError):
    """A shipped model file that is missing or damaged."""
