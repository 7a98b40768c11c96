"""Where text goes, for `scan` and `serve` alike. A new destination is a module, and a line here."""

from collections.abc import Callable
from dataclasses import replace

from ..runtime.host import Host, Job, Kind, parts_for, when
from .destination import Destination

DESTINATIONS = (
    Kind("standard_output.StandardOutput", when(lambda job: job.printed)),
    Kind("file.File", lambda job: [replace(job, files=(path,)) for path in job.files]),
    Kind("folder.Folder", when(lambda job: job.folder)),
    Kind("serial.Serial", when(lambda job: job.settings.serial.port)),
    Kind("keyboard.Keyboard", when(lambda job: job.settings.keyboard.device)),
    Kind("speech.Speech", when(lambda job: job.settings.speech.speak or job.is_aimed)),
    Kind("display.Display", when(lambda job: job.settings.display.kind)),
)


def destinations_for(job: Job, host: Callable[[], Host] = Host) -> list[Destination]:
    return parts_for(job, DESTINATIONS, __name__, host)
