"""Word's own format.

Pages wait in a temporary file until the last is read. python-docx then takes the memory that
their pictures had, and adds nothing to the peak.
"""

import pickle
import tempfile

from ..runtime.console import as_text
from .typesetting import Typesetter
from .writer import Scan, Writer


class DocxWriter(Writer):
    has_headings = True

    def start(self) -> None:
        self._waiting = tempfile.SpooledTemporaryFile(2**20)  # noqa: SIM115 (closed by `finish` or `abandon`)
        self._typesetter = Typesetter(self.style)

    def write_page(self, scan: Scan) -> None:
        pickle.dump(self._typesetter.sheet(scan), self._waiting)

    def finish(self) -> None:
        from .docx_package import write_package

        with self._waiting as waiting:
            waiting.seek(0)
            sheets = (pickle.load(waiting) for _ in range(self.pages))
            write_package(
                self.stream, sheets, self._typesetter.lists, as_text(self.style.font), self.style.font_size
            )

    def abandon(self) -> None:
        self._waiting.close()
