"""Tell a folder on a drive that is not there from the empty mount point that it leaves behind."""

import os
import re
from contextlib import suppress
from pathlib import Path

from ...core.errors import OutputError

FSTAB = Path("/etc/fstab")
REMOVABLE = Path("/media"), Path("/run/media")  # all that is under these belongs to some drive


class DriveMissing(OutputError):
    """A passing fault: the drive may be plugged in again."""


class Drive:
    """The drive that `folder` belongs on: by fstab, by its place under /media, or as it was once seen."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._seen: set[Path] = set()

    def check(self) -> None:
        folder = Path(os.path.realpath(self._folder))
        chain = [folder, *folder.parents]
        mounted = {path for path in chain if os.path.ismount(path)}
        self._seen |= mounted
        missing = [path for path in chain if path in (self._seen | _in_fstab()) - mounted]
        for top in REMOVABLE:
            if top in folder.parents and not any(top in (path, *path.parents) for path in mounted):
                missing.append(folder)
        if missing:
            raise DriveMissing(f"No drive is mounted for {self._folder}. Plug it in: the documents wait.")


def _in_fstab() -> set[Path]:
    with suppress(OSError):
        rows = [line.split() for line in FSTAB.read_text(errors="replace").splitlines()]
        # A bind mount from the same disk cannot be told from a plain folder.
        places = [row[1] for row in rows if len(row) > 3 and row[0][0] != "#" and "bind" not in row[3]]
        return {Path(re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), place)) for place in places}
    return set()
