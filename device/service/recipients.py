"""The outputs that the settings ask for. Each new scan is owed to all of them."""

import tempfile
from contextlib import suppress

from ...core.errors import UsageError
from ..outputs.formats import check_extension
from ..outputs.mounts import Drive, DriveMissing
from ..outputs.spreadsheets import TABLES
from ..outputs.whole import failing_as_output
from ..settings import Settings


def extensions_of(settings: Settings) -> list[str]:
    """The formats for the output folder, each once, as in `.txt`."""
    return list(dict.fromkeys("." + name.lower().lstrip(".") for name in settings.service.formats))


def outputs_of(settings: Settings, is_form: bool = False) -> list[str]:
    """With nowhere else to go, the text is printed. A form always gets a table."""
    outputs = extensions_of(settings) if settings.service.output else []
    if outputs and is_form and TABLES.keys().isdisjoint(outputs):
        outputs.append(".csv")
    if settings.serial.port:
        outputs.append("serial")
    return outputs if outputs or settings.web.listen else ["stdout"]


def check_output_folder(settings: Settings) -> None:
    """Before any picture is taken: make the folder, and try writing in it."""
    folder, watched = settings.service.output, settings.service.watch
    for extension in extensions_of(settings):
        check_extension(extension)
    if folder is None:
        return
    if watched and ".pdf" in extensions_of(settings) and folder.resolve() == watched.resolve():
        raise UsageError(f"Each PDF written to {folder} would be scanned again. Watch another folder.")
    with suppress(DriveMissing), failing_as_output(folder):  # The documents wait for a missing drive.
        Drive(folder).check()
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
