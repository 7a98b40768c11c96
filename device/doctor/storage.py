"""Checks of the folders, the disk and the journal. None makes or changes anything."""

import os
import shutil
from contextlib import closing
from pathlib import Path

from ...core.errors import OutputError, UsageError
from ..formats import extensions_named
from ..runtime.drives import Drive
from ..settings import Settings
from ..store.journal import Journal
from ..store.journal_schema import JOURNAL, open_journal
from ..store.outbox import Outbox
from ..store.state_folder import SET_ASIDE


def check_permissions(settings: Settings) -> str:
    extensions_named(settings.service.formats)
    for folder in _written_folders(settings):
        Drive(folder).check()
        nearest = _nearest_existing(folder)
        if not nearest.is_dir() or not os.access(nearest, os.W_OK | os.X_OK):
            raise OutputError(
                f"This user cannot write in {nearest}. Choose another folder, or change its owner with chown."
            )
    watched = settings.service.watch
    if watched and not (os.path.isdir(watched) and os.access(watched, os.R_OK | os.X_OK)):  # noqa: PTH112
        raise UsageError(f"The folder {watched} cannot be watched. Make it, and let this user read it.")
    return "can write in " + " and ".join(map(str, _written_folders(settings)))


def check_disk(settings: Settings) -> str:
    free = {
        folder: shutil.disk_usage(_nearest_existing(folder)).free for folder in _written_folders(settings)
    }
    fullest, reserve = min(free, key=lambda folder: free[folder]), settings.service.min_free_megabytes
    found = f"{free[fullest] / 1e6:,.0f} MB free for {fullest}"
    if free[fullest] < reserve * 1e6:
        raise OutputError(f"Only {found}, and the service wants {reserve:g} MB. Free some space.")
    return found


def check_journal(settings: Settings) -> str:
    if not (settings.state / JOURNAL.file).exists():
        return "none yet"
    with closing(open_journal(settings.state)) as database:
        if database.rows("PRAGMA quick_check") != [("ok",)]:
            raise OutputError(f"The journal {database.path} is damaged. Move it aside to start a new one.")
        outbox = Outbox(database)
        found = (
            f"{Journal(database).count_waiting()} waiting to be read, {outbox.count_unsent()} to be delivered"
        )
        owed = outbox.outputs()
    if "serial" in owed and not settings.serial.port:
        raise OutputError(f"{found}, some to the serial line, which is off. Set serial.port.")
    switched = {
        "speech": settings.speech.speak,
        "keyboard": settings.keyboard.device,
        "display": settings.display.kind,
    }
    if off := [name for name, is_on in switched.items() if name in owed and not is_on]:
        raise OutputError(f"{found}, some to the {off[0]}, which is off. Turn it on for one start.")
    if any(output.startswith(".") for output in owed) and not settings.service.output:
        raise OutputError(f"{found}, some to the output folder, which is off. Set service.output.")
    if set_aside := list((settings.state / SET_ASIDE).glob("*")):
        raise OutputError(
            f"{len(set_aside)} in {settings.state / SET_ASIDE} crashed the reader. "
            "Try each with `warraq scan`, then remove it."
        )
    return found


def _written_folders(settings: Settings) -> list[Path]:
    return [folder for folder in (settings.state, settings.service.output) if folder]


def _nearest_existing(folder: Path) -> Path:
    # Path.exists raises for a folder that this user may not enter.
    return next(path for path in (folder, *folder.absolute().parents) if os.path.exists(path))  # noqa: PTH110
