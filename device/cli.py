"""The `warraq` command: parse the line, load the settings, run one command, give its exit code."""

import argparse
import importlib
import io
import os
import signal
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from ..core.errors import WarraqError
from .commands.flags import add_common_flags, settings_from
from .runtime.console import say

# name: (its module in `commands`, what it does)
COMMANDS = {
    "scan": ("scan", "read pictures, or one from the camera"),
    "serve": ("serve", "scan unattended, as a service"),
    "mark": ("mark", "mark pupils' pages against the text of a dictation"),
    "sheet": ("sheet", "make a sheet to fill in, for `teach` or `practice`"),
    "practice": ("practice", "give stars and hints for filled-in practice sheets"),
    "teach": ("teach", "learn a person's handwriting"),
    "words": ("words", "show or change the words learnt from corrections"),
    "export": ("export", "save the corrected pages as a labelled folder"),
    "train": ("train", "fine-tune the line model on labelled folders"),
    "eval": ("evaluate", "score the reader on labelled pictures"),
    "doctor": ("doctor", "check the set-up and say how to mend it"),
}


def main(words: Sequence[str] | None = None) -> int:
    # Before NumPy loads. Our matrices are small, and beside a busy core its threads are ten times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    _prepare_streams()
    try:
        arguments = _parse(sys.argv[1:] if words is None else list(words))
        return int(arguments.run(arguments, settings_from(arguments)))
    except WarraqError as error:
        say(str(error))
        return error.exit_code
    except KeyboardInterrupt:
        if words is None:  # the process is ours, and Python would wait for the pages on other threads
            os._exit(128 + signal.SIGINT)
        return 128 + signal.SIGINT
    except BrokenPipeError:
        return 128 + getattr(signal, "SIGPIPE", 13)  # Windows has no such signal
    finally:
        _settle_stdout()


def _parse(words: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(
        prog="warraq",
        description="An offline scanner for Arabic handwriting.",
        epilog="Try `warraq scan --demo`, or `warraq COMMAND --help`.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version and exit")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, (module, summary) in COMMANDS.items():
        own = commands.add_parser(
            name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.", allow_abbrev=False
        )
        if words[:1] == [name]:  # only the command that was asked for is imported
            command = importlib.import_module(f".commands.{module}", __package__)
            command.add_arguments(own)
            add_common_flags(own)
            own.set_defaults(run=command.run)
            # Flags may stand between pictures, but the parser that allows it stumbles over `--`.
            return (own.parse_args if "--" in words else own.parse_intermixed_args)(words[1:])
    return parser.parse_args(words)


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from .runtime.version import version

        print(f"warraq {version()}")
        parser.exit()


def _prepare_streams() -> None:
    """Arabic must come out whole in a C locale too."""
    for name in ("stdin", "stdout", "stderr"):
        if getattr(sys, name) is None:  # started with it closed
            setattr(sys, name, Path(os.devnull).open("r+"))  # noqa: SIM115
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _settle_stdout() -> None:
    """Python flushes once more as it exits, and would print a traceback about a closed pipe."""
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
