"""Whether memory grows with an archive's size: python -m tests.benchmarks.archive_memory WARRAQ"""

import sys
import tempfile
from pathlib import Path

import cv2

from ..pictures import typeset
from .measure import row
from .timing import run


def peak_memory(warraq, files):
    picture = cv2.imencode(".png", typeset(["باب"]))[1].tobytes()
    with tempfile.TemporaryDirectory() as folder:
        for number in range(files):
            path = Path(folder, "in", str(number // 100), f"{number}.png")
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(picture)
        command = [warraq, "scan", "--recursive", f"{folder}/in", "--out-dir", f"{folder}/out"]
        return run([*command, "--to", "pdf,txt", "--layout", "line"])[1]


if __name__ == "__main__":
    row("5,000 files against 500", peak_memory(sys.argv[1], 5000) / peak_memory(sys.argv[1], 500))
