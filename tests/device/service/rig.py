"""Ways to run the service in a test, and to wait for it."""

import os
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

from warraq.device.service.service import Service
from warraq.device.settings_file import load_settings

from tests.device.service.stand_ins import tally_reader
from tests.support import ROOT

QUICK = {
    "camera.kind": "none",
    "camera.previews_per_second": 20,
    "camera.rest_seconds": 0.15,
    "service.settle_seconds": 0.05,
    "service.min_free_megabytes": 1,
}


def eventually(condition, seconds=300, pause=0.02):
    """The first true value of `condition()`. The limit is only there so that a failure ends."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "it never happened"
        time.sleep(pause)
    return value


def settings_in(folder, changes=None):
    base = {"state": str(folder / "state"), "service.output": str(folder / "out")}
    changes = {
        key: str(value) if isinstance(value, Path) else value for key, value in (changes or {}).items()
    }
    return load_settings(None, QUICK | base | changes)


@contextmanager
def running(folder, changes=None, make_reader=tally_reader):
    with Service(settings_in(folder, changes), make_reader) as service:
        assert service.wait_until_ready(300)
        yield service


def finished(service, scan):
    eventually(lambda: service.journal.get(scan).state in ("done", "failed"))
    return service.journal.get(scan)


def documents(folder):
    return [path.read_text().strip() for path in sorted((folder / "out").glob("*.txt"))]


def drop(folder, name, data):
    draft = folder / f".{name}"
    draft.write_bytes(data)
    draft.rename(folder / name)


class Serving:
    """`warraq serve` as a process of its own, with the tally reader unless another `module` is named."""

    def __init__(self, folder, *flags, env=None, module="tests.device.service.stand_ins"):
        quick = [f"--set={key}={value}" for key, value in QUICK.items()]
        places = ["--state", folder / "state", "-o", folder / "out"]
        self._log = folder / "log"
        with self._log.open("wb") as log:
            self.process = subprocess.Popen(
                [sys.executable, "-m", module, "serve", *quick, *places, *flags],
                cwd=ROOT,
                stderr=log,
                env=os.environ | (env or {}),
            )

    @property
    def log(self):
        return self._log.read_text()

    def wait_until_ready(self):
        eventually(lambda: "Ready." in self.log or self.process.poll() is not None)
        assert "Ready." in self.log, self.log

    def children(self):
        found = []
        for status in Path("/proc").glob("[0-9]*/status"):
            with suppress(OSError):
                if f"\nPPid:\t{self.process.pid}\n" in status.read_text():
                    found.append(int(status.parent.name))
        return found

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
