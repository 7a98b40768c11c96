"""The whole service's memory at a kiosk: python -m tests.benchmarks.service_memory

A replayed camera shows pages at its default size. A client watches the preview, and fetches each page's
picture and documents, as the web page does.
"""

import tempfile
from pathlib import Path

import cv2

from tests.device.service.rig import Serving, documents, eventually
from tests.device.web.crowd import address_of, peak_megabytes
from tests.device.web.rig import Client

from . import samples
from .measure import row

PAGES = 6
FETCHED = "pages/1/picture", "document.pdf", "document.docx"


def main(folder):
    (folder / "pages").mkdir()
    for number, (picture, _) in enumerate(samples.photographed_lines(pages=PAGES)):
        cv2.imwrite(str(folder / "pages" / f"{number}.jpg"), picture)
    camera = {"kind": "replay", "folder": folder / "pages", "previews_per_second": 5}
    flags = "--web", "127.0.0.1:0", *(f"--set=camera.{key}={value}" for key, value in camera.items())
    with Serving(folder, *flags, module="warraq.device") as server:
        client = Client(address_of(server))
        for scan in range(1, PAGES + 1):
            eventually(
                lambda scan=scan: client("GET", "/api/preview") and len(documents(folder)) >= scan,
                60,
                pause=0.2,
            )
            assert {client("GET", f"/api/scans/{scan}/{part}").status for part in FETCHED} == {200}
        peaks = [peak_megabytes(server.process.pid), *map(peak_megabytes, server.children())]
    row("peak MB of the service and of each process that it started", *peaks, "in all", sum(peaks))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
