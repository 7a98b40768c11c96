"""Standard output, as text or as JSON."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from ..formats import Scan, open_writer
from ..runtime.console import bar_aside
from ..runtime.whole_files import failing_as_output
from .destination import Destination, Parcel, Send


class StandardOutput(Destination):
    name = "stdout"

    def outputs(self, is_form: bool = False) -> list[str]:
        """The service prints only when the text has nowhere else to go."""
        return []

    def open(self) -> None:
        self._writer = open_writer(self.job.printed, sys.stdout.buffer, self.settings)

    @contextmanager
    def receiving(self, parcel: Parcel) -> Iterator[Send]:
        yield self.send
        if self.job.is_service:  # Its next scan may be hours away, so a reader is told that this one is over.
            with failing_as_output("Standard output"):
                print("\f", flush=True)
            self.open()

    def send(self, scan: Scan) -> None:
        with failing_as_output("Standard output"), bar_aside():
            self._writer.add(scan)
            sys.stdout.buffer.flush()
