"""Pictures are decoded and read in a process of their own.

So a crash, a hang or a lack of memory costs one picture, and can be told from a power cut, which is
no picture's fault. The process writes nothing, and ends when the service's end of its socket closes.
"""

import os
import signal
import subprocess
import sys
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import suppress
from multiprocessing import Pipe
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from ...core.errors import WarraqError
from ..settings import Settings
from .jobs import ReaderCache, call, learn, load, teach

LOADING_SECONDS = 900  # A small Pi may have to compile every kernel first, or learn a hand.


class ReaderCrashed(WarraqError):
    """The process died, hung, or raised an error that is none of ours."""


class ReadingProcess:
    def __init__(self, settings: Settings, make_reader: Callable[[Settings], Any]) -> None:
        self._patience = settings.service.read_seconds
        self._pipe, theirs = Pipe()
        with theirs:
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-c", f"from {__name__} import main; main({theirs.fileno()})"],
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                process_group=0,  # Ctrl-C is for the service, which ends this process itself.
            )
        self._pipe.send((settings, make_reader))

    @property
    def alive(self) -> bool:
        return self._process.poll() is None

    def run(
        self, beat: Callable[[], None], job: Callable[..., Iterator[Any]], *arguments: Any
    ) -> Iterator[Any]:
        """The job's results. A caller that leaves early must `close`."""
        with suppress(OSError):  # The next line finds out why.
            self._pipe.send((job, arguments))
        patience = LOADING_SECONDS if job in (load, learn, teach, call) else self._patience
        while (reply := self._receive(beat, patience))[0] == "result":
            yield reply[1]
        if reply[0] == "error":
            raise reply[1]

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        self._pipe.close()

    def _receive(self, beat: Callable[[], None], patience: float) -> tuple[str, Any]:
        started = time.monotonic()
        try:
            while not self._pipe.poll(0.2):
                beat()
                if time.monotonic() - started > patience:
                    raise ReaderCrashed(f"The reader gave no answer in {patience:g} s.")
            beat()
            return self._pipe.recv()
        except (EOFError, OSError) as error:
            code = self._process.wait()
            beat()  # If the service is stopping as well, the picture is not to blame.
            cause = signal.strsignal(-code) if code < 0 else f"exit code {code}"
            raise ReaderCrashed(f"The reader died ({cause}).") from error


def main(descriptor: int) -> None:
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with suppress(OSError):  # When memory runs out, Linux should take this process and not the service.
        Path("/proc/self/oom_score_adj").write_text("500")
    with Connection(descriptor) as pipe, suppress(EOFError, ConnectionError):
        readers = ReaderCache(*pipe.recv())
        if readers.settings.speech.speak:
            readers.on_line = lambda line: pipe.send(("result", line))
        while True:
            _do(pipe, readers, *pipe.recv())


def _do(pipe: Connection, readers: ReaderCache, job: Callable[..., Iterator[Any]], arguments: tuple) -> None:
    try:
        for result in job(readers, *arguments):
            pipe.send(("result", result))
    except ConnectionError:
        raise
    except WarraqError as error:
        pipe.send(("error", error))
    except Exception as error:
        traceback.print_exc()
        pipe.send(("error", ReaderCrashed(f"The reader failed ({type(error).__name__}).")))
    else:
        pipe.send(("done", None))
