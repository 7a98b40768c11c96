"""The whole service's memory at a kiosk: python -m tests.benchmarks.service_memory

A replayed camera shows pages at its default size. A client watches the preview, and fetches each page's
picture and documents, as the web page does.
"""

import mmap
import tempfile
from pathlib import Path

import cv2
import numpy as np

from tests.device.service.rig import Serving, documents, eventually
from tests.device.web.crowd import address_of, peak_megabytes
from tests.device.web.rig import Client

from . import samples
from .measure import row

PAGES = 6
FETCHED = "pages/1/picture", "document.pdf", "document.docx"


def pages_of_files(pid):
    """The pages of libraries and models that a process has in memory, and has not written to."""
    found, present_and_of_a_file = set(), 0b101  # the top bits of an entry of Linux's page map
    with Path(f"/proc/{pid}/pagemap").open("rb") as page_map:
        for span, _, offset, _, inode, *_ in map(
            str.split, Path(f"/proc/{pid}/maps").read_text().splitlines()
        ):
            if inode != "0":
                first, end, skipped = (int(each, 16) // mmap.PAGESIZE for each in (*span.split("-"), offset))
                page_map.seek(8 * first)
                flags = np.frombuffer(page_map.read(8 * (end - first)), np.uint64) >> np.uint64(61)
                found |= {(inode, skipped + page) for page in np.flatnonzero(flags == present_and_of_a_file)}
    return found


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
        processes = [server.process.pid, *server.children()]
        peaks, held = list(map(peak_megabytes, processes)), list(map(pages_of_files, processes))
    shared = (sum(map(len, held)) - len(set().union(*held))) * mmap.PAGESIZE / 1e6
    row("peak MB of the service and of each process that it started", *peaks, "in all", sum(peaks))
    row("in all, counting once the libraries that they share", sum(peaks) - shared)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
