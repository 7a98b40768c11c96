"""`warraq scan` beside Tesseract, on the same handwritten pages and real documents: make benchmark"""

import os
import subprocess
import sys
import tempfile
import time
from collections import Counter
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from unittest import mock

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.device.inputs.boxed_folder import read_boxed

from ..pictures import PROSE, on_sheet, typeset
from . import samples
from .measure import row

PAGES, ROUNDS = 5, 3
CORES = sorted(os.sched_getaffinity(0))
STAGES = {
    "find the sheet": "warraq.core.reader.find_sheet",
    "find the text": "warraq.core.find.finder.Finder.detect",
    "reading order": "warraq.core.reader.reading_order",
    "cut the bands": "warraq.core.reader.cut_band",
    "light, rules, neighbours": "warraq.core.reader.clean_band",
    "strips": "warraq.core.lines.reader.make_strip",
    "line model": "warraq.core.lines.reader.LinesReader.log_chances",
    "beam search, confidence": "warraq.core.lines.reader.LinesReader.words",
}


def run(*commands, cores=1, environment=None):
    """Seconds for all `commands` side by side, the first one's peak memory in MB, and its output."""
    environment = os.environ | {"OMP_THREAD_LIMIT": str(cores)} | (environment or {})
    pinned = ["taskset", "-c", ",".join(map(str, CORES[:cores])), "/usr/bin/time", "-f", "%M"]
    started = time.perf_counter()
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "env": environment, "text": True}
    processes = [subprocess.Popen([*pinned, *map(str, command)], **pipes) for command in commands]
    (output, errors), *_ = [process.communicate() for process in processes]
    if any(process.returncode for process in processes):
        raise SystemExit(errors)
    return time.perf_counter() - started, int(errors.split()[-1]) * 1024 / 1e6, output


def best_of_rounds(**runs):
    """Each run's quickest result. Taking turns spreads a busy spell of the machine over them all."""
    rounds = [{name: each() for name, each in runs.items()} for _ in range(ROUNDS)]
    return {name: min(results[name] for results in rounds) for name in runs}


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
    return [cv2.imread(str(file), cv2.IMREAD_GRAYSCALE) for file in files]


def real_documents(scan, starting):
    files = [page.path for page in read_boxed(samples.data_folder() / "photos/documents")]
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


def seconds(reader, pictures):
    def once():
        started = time.perf_counter()
        for picture in pictures:
            reader.read(picture)
        return (time.perf_counter() - started) / len(pictures)

    return min(once() for _ in range(ROUNDS))


def within_a_page(pictures):
    two = seconds(Reader(Options(threads=2)), pictures) if len(CORES) > 1 else None
    os.sched_setaffinity(0, CORES[:1])
    cv2.setNumThreads(1)
    reader = Reader()
    if two:
        row("one page on two cores, gain", seconds(reader, pictures) / two)
    growth(reader, pictures[0])
    spent = Counter()
    with ExitStack() as patches:
        for stage, target in STAGES.items():
            patches.enter_context(mock.patch(target, timed(mock.patch(target), stage, spent)))
        started = time.perf_counter()
        for picture in pictures:
            reader.read(picture)
        spent["the rest"] = time.perf_counter() - started - spent.total()
    for stage, time_spent in spent.items():
        row(f"{stage}, ms", round(1000 * time_spent / len(pictures)))
    inside = Counter()
    invoking = "ai_edge_litert.interpreter.Interpreter.invoke"
    with mock.patch(invoking, timed(mock.patch(invoking), "networks", inside)):
        whole = seconds(reader, pictures)
    row("of that, inside the networks, %", 100 * inside.total() / ROUNDS / len(pictures) / whole)


def timed(patch, stage, spent):
    function = getattr(patch.getter(), patch.attribute)

    def wrapper(*arguments, **named):
        started = time.perf_counter()
        result = function(*arguments, **named)
        spent[stage] += time.perf_counter() - started
        return result

    return wrapper


def growth(reader, picture):
    def speckled(count):
        page, noise = typeset(PROSE * 3), np.random.default_rng(1)
        for x, y in noise.integers(0, page.shape[::-1], (count, 2)).tolist():
            cv2.circle(page, (x, y), 1, 0, -1)
        return page

    tenfold = {
        "pixels": (
            cv2.resize(picture, None, fx=10**-0.5, fy=10**-0.5, interpolation=cv2.INTER_AREA),
            picture,
        ),
        "lines": (typeset(PROSE[:4]), typeset(PROSE * 8)),
        "specks": (speckled(2000), speckled(20_000)),
    }
    for name, (less, more) in tenfold.items():
        row(f"ten times the {name}, time ratio", seconds(reader, [more]) / seconds(reader, [less]))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        within_a_page(beside_tesseract(sys.argv[1], Path(scratch)))
