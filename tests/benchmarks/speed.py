"""`warraq scan` beside Tesseract, on the same handwritten pages and real documents: make benchmark"""

import os
import sys
import tempfile
import time
from collections import Counter
from functools import partial
from pathlib import Path

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.device.inputs.boxed_folder import read_boxed
from warraq.device.inputs.pictures import read_pictures

from ..pictures import PROSE, on_sheet, typeset
from . import samples
from .arithmetic import multiply_adds
from .measure import row
from .stages import by_stage, timed
from .timing import CORES, best_of_rounds, run, seconds

PAGES = 5


def beside_tesseract(warraq, folder):
    files = [folder / f"{number}.jpg" for number in range(PAGES)]
    for file, (picture, _) in zip(
        files, samples.photographed_lines(size=(3000, 4000), pages=PAGES), strict=True
    ):
        cv2.imwrite(str(file), cv2.cvtColor(picture, cv2.COLOR_GRAY2BGR), [cv2.IMWRITE_JPEG_QUALITY, 85])
    cv2.imwrite(str(folder / "word.png"), typeset(["الوراق"]))
    small_print = typeset([" ".join(PROSE)] * 70, size=26)
    cv2.imwrite(str(folder / "small.jpg"), on_sheet(small_print, size=(3000, 4000)))
    scan = [warraq, "scan"]
    first = run([*scan, files[0]], environment={"NUMBA_CACHE_DIR": str(folder / "empty")})
    run([*scan, *files])
    runs = {"few": [*scan, *files], "many": [*scan, *files * 10], "idle": [*scan, folder / "word.png"]}
    for file in files:
        runs |= {f"peer {file}": ["tesseract", file, "stdout", "-l", "ara"], f"cold {file}": [*scan, file]}
    best = best_of_rounds(**{name: partial(run, command) for name, command in runs.items()})
    peer, cold = (np.array([best[f"{name} {file}"][:2] for file in files]) for name in ("peer", "cold"))
    few, many, idle = best["few"], best["many"], best["idle"]
    running = (many[0] - few[0]) / (9 * PAGES)
    row("", "Warraq", "Tesseract", "ratio")
    row("a page, once running, s", running, peer[:, 0].mean(), peer[:, 0].mean() / running)
    row(
        "a page from a cold start, s",
        cold[:, 0].mean(),
        peer[:, 0].mean(),
        peer[:, 0].mean() / cold[:, 0].mean(),
    )
    row("peak memory, MB", cold[:, 1].max(), peer[:, 1].max(), cold[:, 1].max() / peer[:, 1].max())
    row("peak memory over many pages, MB", many[1])
    row("one page, above reading one small word, MB", cold[:, 1].max() - idle[1])
    row("ten times the pages, memory ratio", many[1] / few[1])
    row("a page of small print, peak memory, MB", run([*scan, folder / "small.jpg"])[1])
    row("first run, compiling kernels: s, and MB of its larger process", *first[:2])
    no_linker = ["env", "PATH=", f"NUMBA_CACHE_DIR={folder / 'no linker'}", *scan, files[0]]
    run(no_linker)
    row("with no linker, peak memory, MB", run(no_linker)[1])
    notes = min(run([*scan, samples.data_folder() / "photos/desk_notes.jpg"]) for _ in range(2))
    row("a page that cannot be read, against a handwritten one, both cold", notes[0] / cold[:, 0].mean())
    real_documents(scan, idle[0])
    if len(CORES) > 1:
        on_two_cores(scan, files)
    return files


def real_documents(scan, starting):
    files = document_files()
    ours = run([*scan, *files])
    peer = np.array([run(["tesseract", file, "stdout", "-l", "ara+eng"])[:2] for file in files])
    each = (ours[0] - starting) / len(files)
    row("a real document, once running, s", each, peer[:, 0].mean(), peer[:, 0].mean() / each)
    row("peak memory over the real documents, MB", ours[1], peer[:, 1].max(), ours[1] / peer[:, 1].max())


def on_two_cores(scan, files):
    batch, half = [*scan, *files * 10], [*scan, "--set", "threads=1", *files * 5]
    alone, together, apart = best_of_rounds(
        alone=partial(run, batch),
        together=partial(run, batch, cores=2),
        apart=partial(run, half, half, cores=2),
    ).values()
    if together[2] != alone[2]:
        raise SystemExit("Two cores gave another text than one.")
    row("a folder on two cores: gain, and gain of two processes", alone[0] / together[0], alone[0] / apart[0])
    row("a folder on two cores, peak memory, MB", together[1])


def within_a_page(files):
    pictures = [cv2.imread(str(file), cv2.IMREAD_GRAYSCALE) for file in files]
    two = seconds(Reader(Options(threads=2)), pictures) if len(CORES) > 1 else None
    os.sched_setaffinity(0, CORES[:1])
    cv2.setNumThreads(1)
    reader = Reader()
    if two:
        row("one page on two cores, gain", seconds(reader, pictures) / two)
    for stage, time_spent in by_stage(reader, pictures, time.perf_counter).items():
        row(f"{stage}, ms", round(1000 * time_spent))
    row("The floor", "ms a picture", "decoding", "in the networks", "times the floor", "G multiply-adds")
    against_the_floor("handwritten pages", reader, files)
    against_the_floor("real documents", reader, document_files())


def against_the_floor(name, reader, files):
    """The floor is what no tuning of our own code can save: decoding, and the networks' arithmetic."""
    spent, invoking = Counter(), "ai_edge_litert.interpreter.Interpreter.invoke"
    with multiply_adds() as counts, timed(invoking, "networks", spent, time.perf_counter):
        started = time.perf_counter()
        for file in files:
            decoding = time.perf_counter()
            (picture,) = read_pictures(file)
            spent["decoding"] += time.perf_counter() - decoding
            reader.read(picture.grey)
        whole = time.perf_counter() - started
    times = [round(1000 * each / len(files)) for each in (whole, spent["decoding"], spent["networks"])]
    work = ", ".join(f"{network} {count / len(files) / 1e9:.2f}" for network, count in counts.items())
    row(name, *times, whole / spent.total(), work)


def document_files():
    return [page.path for page in read_boxed(samples.data_folder() / "photos/documents")]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        within_a_page(beside_tesseract(sys.argv[1], Path(scratch)))
