"""The two outside programs: an engine that turns text into sound, and a player. No shell runs either."""

import shutil
import subprocess
import tempfile
import time
import wave
from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import BinaryIO

from ...core.errors import OutputError
from ..settings import SpeechSettings
from .sound import Sound

_PATIENCE = 45.0  # seconds for one line, or beyond a sound's own length; Piper loads its voice each time
_GLANCE = 0.05  # seconds between looks at whether the sound is still wanted
_PACKAGES = {"espeak-ng": "espeak-ng", "aplay": "alsa-utils"}


class Interrupted(Exception):
    """The sound is no longer wanted."""


def check_program(command: Sequence[str], key: str) -> None:
    if not shutil.which(command[0]):
        install = (
            f"Run `sudo apt install {_PACKAGES[command[0]]}`" if command[0] in _PACKAGES else "Install it"
        )
        raise OutputError(f"The speech program is missing: {command[0]}. {install}, or change {key}.")


def synthesise(text: str, settings: SpeechSettings, is_wanted: Callable[[], bool] = lambda: True) -> Sound:
    """The engine gets the text on standard input, and gives a WAV file on standard output."""
    with tempfile.TemporaryFile() as output:
        _run(settings.command, "speech.command", f"{text}\n".encode(), output, _PATIENCE, is_wanted)
        output.seek(0)
        try:
            return Sound.from_wav(output)
        except (wave.Error, EOFError) as error:
            raise OutputError(
                f"The speech engine gave no sound: {settings.command[0]} ({error or 'too few bytes'}). "
                "Have speech.command write a 16-bit WAV file to standard output."
            ) from error


def play(sound: Sound, settings: SpeechSettings, is_wanted: Callable[[], bool] = lambda: True) -> None:
    with tempfile.TemporaryFile() as output:
        _run(settings.player, "speech.player", sound.as_wav(), output, sound.seconds + _PATIENCE, is_wanted)


def _run(
    command: Sequence[str],
    key: str,
    given: bytes,
    output: BinaryIO,
    seconds: float,
    is_wanted: Callable[[], bool],
) -> None:
    """Through files and not pipes, so that neither side can wait on the other."""
    check_program(command, key)
    try:
        with tempfile.TemporaryFile() as source, tempfile.TemporaryFile() as errors:
            source.write(given)
            source.seek(0)
            code = _waited(
                subprocess.Popen(command, stdin=source, stdout=output, stderr=errors), seconds, is_wanted
            )
            errors.seek(max(0, errors.seek(0, 2) - 300))
            last_words = errors.read().decode(errors="replace").strip().rpartition("\n")[2]
        cause = f"no answer in {seconds:.0f} s" if code is None else last_words or f"exit code {code}"
    except OSError as error:
        code, cause = None, str(error.strerror)
    if code != 0:
        raise OutputError(f"The speech program failed: {command[0]} ({cause}). Try {key} in a terminal.")


def _waited(process: subprocess.Popen[bytes], seconds: float, is_wanted: Callable[[], bool]) -> int | None:
    deadline = time.monotonic() + seconds
    try:
        while time.monotonic() < deadline:
            with suppress(subprocess.TimeoutExpired):
                return process.wait(_GLANCE)
            if not is_wanted():
                raise Interrupted
        return None
    finally:
        process.kill()
        process.wait()
