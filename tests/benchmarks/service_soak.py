"""Memory and open files of the service over many pages: python -m tests.benchmarks.service_soak

The real reader reads small cuts of the sample page, each of another size, from a watched folder to
documents and a serial line.
"""

import argparse
import random
import re
import sys
import tempfile
import time
from pathlib import Path

import cv2

from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import Serving, drop, eventually
from tests.support import ROOT

BATCH = 20
MOST_GROWTH = 0.1


def usage(pid):
    """Resident megabytes, and open files."""
    kilobytes = re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]
    counts = []
    # The least of several, since a commit or a look at the folder opens some for a moment.
    for _ in range(5):
        counts.append(len(list(Path(f"/proc/{pid}/fd").iterdir())))
        time.sleep(0.03)
    return int(kilobytes) / 1000, min(counts)


def cuts():
    sample, chance = cv2.imread(str(ROOT / "device/sample.jpg"), cv2.IMREAD_GRAYSCALE), random.Random(0)
    sample = cv2.resize(
        sample, None, fx=900 / sample.shape[1], fy=900 / sample.shape[1], interpolation=cv2.INTER_AREA
    )
    while True:
        top, left = int(len(sample) * chance.uniform(0.22, 0.42)), chance.randrange(360, 420)
        cut = sample[top : top + chance.randrange(70, 120), left : left + chance.randrange(250, 330)]
        yield cv2.imencode(".jpg", cut)[1].tobytes()


def soak(folder, pages, formats):
    """For each batch: the pages so far, and the usage of the service and of its reading process."""
    inbox, pictures = folder / "in", cuts()
    inbox.mkdir()
    with Terminal(folder / "port") as terminal:
        flags = ["--watch", inbox, "--serial", terminal.port, f"--set=service.formats={formats}"]
        flags.append("--set=service.settle_seconds=0.3")
        with Serving(folder, *flags, "--set=service.keep_megabytes=2", module="warraq.device") as serving:
            serving.wait_until_ready()
            (reader,) = serving.children()
            with_text = 0
            for done in range(BATCH, pages + 1, BATCH):
                for number in range(done - BATCH, done):
                    drop(inbox, f"{number}.jpg", next(pictures))
                with_text += sum(bool(terminal.take().strip()) for _ in range(BATCH))
                expected = done * len(formats.split(","))
                eventually(lambda count=expected: len(list(folder.glob("out/2*"))) == count, pause=0.2)
                for taken in inbox.iterdir():
                    taken.unlink()
                yield done, *usage(serving.process.pid), *usage(reader)
            print(f"{with_text} of the pages held text")


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--pages", type=int, default=1000)
    parser.add_argument("--formats", default="txt", help="such as txt,docx")
    arguments, rows = parser.parse_args(), []
    print("pages  service MB  files  reader MB  files")
    with tempfile.TemporaryDirectory() as folder:
        for row in soak(Path(folder), arguments.pages, arguments.formats):
            rows.append(row)
            if row[0] == BATCH or row[0] % 100 == 0:
                print("{:5} {:11.1f} {:6} {:10.1f} {:6}".format(*row), flush=True)
    first, last = rows[0], rows[-1]
    level = all(last[n] <= first[n] * (1 + MOST_GROWTH) and last[n + 1] <= first[n + 1] + 2 for n in (1, 3))
    print("level" if level else "NOT level")
    return not level


if __name__ == "__main__":
    sys.exit(main())
