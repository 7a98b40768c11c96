"""Takes the pictures that are dropped into a folder. It never changes or moves them."""

import hashlib
import os
import signal
import time
from contextlib import suppress
from pathlib import Path
from typing import BinaryIO

from ...core.errors import InputError
from ..inputs.folders import is_picture, natural_order
from ..inputs.pictures import displayed_name
from ..runtime.faults import log
from ..runtime.host import Host, Job
from ..store.records import Arrival, DiskFull, QueueFull
from .source import Inbox, Source

DRAFTS = (".part", ".partial", ".tmp", ".crdownload", ".download", ".filepart", "~")
_UNSURE_WAIT = 10  # times service.settle_seconds, for a file that may be a slow copy which has paused
_OPEN_WAIT = 600  # the same, for one that is said to be open for writing and yet does not change
# Only a local disk is sure to mean "open for writing". NFS and SMB refuse every lease that no server gave.
_LOCAL = {"ext2", "ext3", "ext4", "xfs", "btrfs", "f2fs", "zfs", "tmpfs", "overlay", "vfat", "exfat", "ntfs3"}
_MOUNTS = Path("/proc/self/mountinfo")


class WatchedFolder(Source):
    """It polls, since a network share sends no events. A file is known by its name, size and time."""

    name = "watch"

    def __init__(self, job: Job, host: Host) -> None:
        super().__init__(job, host)
        assert job.settings.service.watch
        self._folder, self._limits = job.settings.service.watch, job.settings.service
        self._first_seen: dict[str, float] = {}
        self._passed_over: set[str] = set()
        self._last_look: tuple[os.stat_result, dict[str, Path]] | None = None

    def attend(self, inbox: Inbox) -> None:
        present, now = self._look(inbox), time.monotonic()
        self.host.working()
        fresh = inbox.taken_files.new_among(set(present))
        self._passed_over &= fresh
        self._first_seen = {key: self._first_seen.get(key, now) for key in fresh}
        settled = [key for key in fresh if now - self._first_seen[key] >= self._limits.settle_seconds]
        with suppress(QueueFull):  # The files stay where they are until there is room.
            for key in sorted(settled, key=lambda key: (self._first_seen[key], natural_order(present[key]))):
                self.host.beat()
                if 2 * inbox.count_waiting() >= self._limits.queue:
                    break  # Half of the queue is kept for people who are waiting.
                self._offer(present[key], key, inbox)
        self.host.rest(min(0.5, self._limits.settle_seconds))

    def _look(self, inbox: Inbox) -> dict[str, Path]:
        try:
            before, paths = self._folder.stat(), set(self._folder.iterdir())
            after = os.stat(f"{self._folder}/.")  # noqa: PTH116 (fails if it may be listed but not entered)
        except OSError as error:
            raise InputError(
                f"Cannot watch {self._folder}: {error.strerror}. Make or mount it, and let this user read it."
            ) from error
        present = {}
        for path in paths:
            with suppress(OSError):  # It has gone again.
                if not path.name.lower().endswith(DRAFTS) and (facts := path.stat()).st_size:
                    present[_fingerprint(path, facts)] = path
        if self._last_look:
            folder, were_present = self._last_look
            if os.path.samestat(folder, before) and os.path.samestat(folder, after):
                for key in [key for key, path in were_present.items() if path not in paths]:
                    # Taken out before our eyes: if it is dropped in again, it is meant to be read again.
                    inbox.taken_files.forget(key)
        self._last_look = before, present
        return present

    def _offer(self, path: Path, key: str, inbox: Inbox) -> None:
        if not is_picture(path):
            return
        try:
            with path.open("rb") as file:
                if _fingerprint(path, os.fstat(file.fileno())) == key and self._is_whole(file, key):
                    inbox.add(Arrival(name=displayed_name(path.name), origin="folder", fingerprint=key), file)
        except (OSError, InputError, DiskFull) as error:
            # One file that is locked or too large must not hold up the rest. It is tried again.
            if key not in self._passed_over and not isinstance(error, DiskFull):
                log(
                    f"{path}: {error.strerror}. Check its permissions."
                    if isinstance(error, OSError)
                    else str(error)
                )
            self._passed_over.add(key)

    def _is_whole(self, file: BinaryIO, key: str) -> bool:
        """If it was not after all, it changes again, and is then taken again."""
        is_open = _is_being_written(file)
        if is_open is False:
            return True
        waits = _OPEN_WAIT if is_open and _file_system_of(file) in _LOCAL else _UNSURE_WAIT
        return time.monotonic() - self._first_seen[key] >= waits * self._limits.settle_seconds


def _file_system_of(file: BinaryIO) -> str:
    with suppress(OSError, IndexError):
        mount = Path(f"/proc/self/fdinfo/{file.fileno()}").read_text().split("mnt_id:")[1].split()[0]
        for line in _MOUNTS.read_text(errors="replace").splitlines():
            if line.split()[0] == mount:
                return line.partition(" - ")[2].split()[0]
    return ""


def _fingerprint(path: Path, facts: os.stat_result) -> str:
    """A digest, so that the journal keeps no name after its scan has been erased."""
    return hashlib.sha256(os.fsencode(f"{path.name}/{facts.st_size}/{facts.st_mtime_ns}")).hexdigest()[:32]


def _is_being_written(file: BinaryIO) -> bool | None:
    """Linux refuses a read lease on a file that is open for writing. None where we may not ask.

    Asking takes a local disk, and either the file's owner or CAP_LEASE, which the unit grants.
    """
    import fcntl

    try:
        fcntl.fcntl(file, fcntl.F_SETSIG, signal.SIGURG)  # A broken lease would send SIGIO, which kills.
        fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_RDLCK)
        fcntl.fcntl(file, fcntl.F_SETLEASE, fcntl.F_UNLCK)
    except BlockingIOError:
        return True
    except (OSError, AttributeError):
        return None
    return False
