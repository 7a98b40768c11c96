"""Where pictures come from, for `scan` and `serve` alike. A new source is a module, and a line here."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from ..runtime.host import Host, Job, Kind, parts_for, when

if TYPE_CHECKING:
    from .source import Source

SOURCES = (
    Kind("files.Files", when(lambda job: job.inputs)),
    Kind("watched_folder.WatchedFolder", when(lambda job: job.is_service and job.settings.service.watch)),
    Kind("camera.source.CameraSource", when(lambda job: job.camera)),
    Kind("sweeps.Sweeps", when(lambda job: job.sweeps)),
    Kind(
        "keys.Keys",
        when(lambda job: job.keys or (job.is_service and "keys" in job.settings.service.triggers)),
    ),
)


def sources_for(job: Job, host: Callable[[], Host] = Host) -> "list[Source]":
    return parts_for(job, SOURCES, __name__, host)
