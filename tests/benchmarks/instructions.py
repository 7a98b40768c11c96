"""A page's instructions on an emulated Cortex-A53, by stage: python -m tests.benchmarks.instructions

It needs a C compiler, and what deploy/check-on-arm.sh does. The emulated Python runs this file too.
"""

import os
import subprocess
import sys
import tempfile
from contextlib import suppress
from pathlib import Path

import cv2

ASKING = 0x7FFFFFF0  # as in count_instructions.c
HERE = Path(__file__).resolve().parent


def instructions():
    with suppress(ProcessLookupError):
        os.getpgid(ASKING)
    return int(Path(os.environ["INSTRUCTIONS_FILE"]).read_text())


def count(page, word):
    from warraq.core import Options, Reader
    from warraq.device.inputs.pictures import read_pictures

    sys.path.append(str(HERE))
    from stages import by_stage

    cv2.setNumThreads(1)
    reader = Reader(Options(threads=1))
    for picture in read_pictures(word):
        reader.read(picture.grey)
    ready = instructions()
    (picture,) = read_pictures(page)
    spent = {"decode the JPEG": instructions() - ready} | by_stage(reader, [picture.grey], instructions)
    for stage, cost in (spent | {"a page": sum(spent.values()), "start, and read one word": ready}).items():
        print(f"| {stage} | {cost / 1e6:.0f} |")


def emulate(folder):
    from ..pictures import typeset
    from . import samples
    from .timing import AS_INSTALLED

    picture, _ = samples.photographed_lines(size=(3000, 4000), pages=1)[0]
    page, word, plugin = folder / "page.jpg", folder / "word.png", folder / "plugin.so"
    cv2.imwrite(str(page), cv2.cvtColor(picture, cv2.COLOR_GRAY2BGR), [cv2.IMWRITE_JPEG_QUALITY, 85])
    cv2.imwrite(str(word), typeset(["الوراق"]))
    subprocess.run(["cc", "-shared", "-fPIC", "-w", "-o", plugin, HERE / "count_instructions.c"], check=True)
    on_arm = [HERE.parents[1] / "deploy/check-on-arm.sh", HERE.parents[1] / "build/arm"]
    os.environ |= AS_INSTALLED
    subprocess.run([*on_arm, "-m", "warraq.device", "scan", word], check=True, stdout=subprocess.DEVNULL)
    counting = {"QEMU_PLUGIN": str(plugin), "INSTRUCTIONS_FILE": str(folder / "count")}
    print("| Stage | Million instructions |", flush=True)
    subprocess.run([*on_arm, __file__, page, word], env=os.environ | counting, check=True)


if __name__ == "__main__":
    if sys.argv[1:]:
        count(*map(Path, sys.argv[1:]))
    else:
        with tempfile.TemporaryDirectory() as scratch:
            emulate(Path(scratch))
