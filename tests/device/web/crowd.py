"""Twenty clients upload at once, on loopback. `python -m tests.device.web.crowd` uses the real reader."""

import re
import tempfile
import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from tests.device.service.rig import Serving, documents, eventually
from tests.device.web.rig import Client
from tests.support import ROOT

CLIENTS = 20
MEGABYTES_EACH = 12
ROUNDS = 12


def address_of(server):
    server.wait_until_ready()
    return re.search(r"http://\S+", server.log)[0]


def peak_megabytes(pid):
    return int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) * 1024 / 1e6


def upload_together(url, pictures):
    """Each picture is padded to the size of a large photograph."""
    padding, together = bytes(MEGABYTES_EACH * 2**20), threading.Barrier(len(pictures))

    def send(picture):
        length = {"Content-Length": len(picture) + len(padding)}
        together.wait()
        return Client(url)("POST", "/api/scans", iter([picture, padding]), **length)

    with ThreadPoolExecutor(len(pictures)) as pool:
        return list(pool.map(send, pictures))


def proof_read(client, scan):
    return max(
        client("GET", f"/api/scans/{scan}/{part}").status for part in ("pages/1/picture", "document.pdf")
    )


def main(folder):
    sample = (ROOT / "device" / "sample.jpg").read_bytes()
    with Serving(folder, "--web", "127.0.0.1:0", module="warraq.device") as server:
        url, accepted = address_of(server), 0
        for pictures in [[sample]] + [[sample] * CLIENTS] * ROUNDS:
            statuses = [answer.status for answer in upload_together(url, pictures)]
            accepted += statuses.count(202)
            eventually(lambda wanted=accepted: len(documents(folder)) == wanted, 600)
            with ThreadPoolExecutor(CLIENTS) as pool:
                assert set(pool.map(partial(proof_read, Client(url)), [accepted] * CLIENTS)) == {200}
            print(
                f"{len(pictures)} sent, {statuses.count(202)} read, {statuses.count(429)} told to wait;",
                f"peak MB: service {peak_megabytes(server.process.pid):.0f},",
                f"reader {max(map(peak_megabytes, server.children())):.0f}",
            )
        assert len(set(documents(folder))) == 1, "the same picture was read in two ways"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
