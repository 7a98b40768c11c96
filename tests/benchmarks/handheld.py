"""The hand-held scanner: python -m tests.benchmarks.handheld [vowels] [sweep] [memory] [aiming] [idle]"""

import os
import re
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import cv2
from warraq.core import Options, Reader
from warraq.core.page import Line, Word
from warraq.core.sheet.sweep import join_frames
from warraq.core.text.alphabet import LETTERS
from warraq.core.text.scoring import error_rate
from warraq.device.speech.script import for_line
from warraq.device.speech.vowels import split_marks, with_vowels

from ..device.service.rig import Serving
from ..hands import AimingHand, aim, sweep_path, swept
from . import samples
from .measure import cer, row
from .timing import run

WINDOW = 0.42  # of the page's width, that a frame shows
IDLE_SECONDS = 20


def dev_sentences(count=None):
    from warraq.models.training.vowels import sentences

    return sentences("dev")[:count]


def vowel_errors(count=None):
    """In per cent: letters and words with a wrong mark, and letters when each word's last is left out."""
    words = []
    for sentence in dev_sentences(count):
        bare, truth = split_marks(sentence)
        ours = split_marks(with_vowels(bare))[1]
        words += [
            [truth[at] != ours[at] for at in range(*word.span())]
            for word in re.finditer(f"[{LETTERS}]+", bare)
        ]
    parts = {"letters": sum(words, []), "stems": [each for word in words for each in word[:-1]]}
    return {
        name: 100 * sum(each) / len(each) for name, each in (parts | {"words": list(map(any, words))}).items()
    }


def phonemes(texts, vowels):
    lines = [for_line(Line((Word(text, 1.0, (0,) * 4, (0,) * 4),)), vowels) for text in texts]
    command = ["espeak-ng", "-v", "ar", "-q", "-x", "--sep=|", "--stdin"]
    said = (subprocess.run(command, input=line, capture_output=True, text=True).stdout for line in lines)
    return [re.findall(r"[^\s|',_!]+", each) for each in said]


def vowels():
    row("Sentences", *vowel_errors().keys())
    row(len(dev_sentences()), *vowel_errors().values())
    truths = dev_sentences(100)
    wanted, bare = phonemes(truths, False), [split_marks(each)[0] for each in truths]
    for name, added in (("no marks", False), ("our marks", True)):
        row(
            f"espeak-ng's phonemes wrong, {name}",
            100 * error_rate(zip(wanted, phonemes(bare, added), strict=True)),
        )


def frames_of(page, seed, step=0.25):
    width = WINDOW * page.shape[1]
    return swept(page, sweep_path(page, width, step), width, seed)


def sweep():
    pages, reader = samples.real_pages(), Reader(Options(threads=1))
    joined = [join_frames(frames_of(page, seed)) for seed, (page, _) in enumerate(pages)]
    row("Pages", "CER whole", "CER swept", "gaps told")
    whole, ours = ([reader.read(page).text for page, _ in each] for each in (pages, joined))
    for sample, one, other, (_, has_gap) in zip(pages, whole, ours, joined, strict=True):
        row(1, cer([sample], [one]), cer([sample], [other]), int(has_gap))
    row(len(pages), cer(pages, whole), cer(pages, ours), sum(has_gap for _, has_gap in joined))


def memory():
    page = samples.real_pages(sets=["news"])[0][0]
    row("Frames", "peak MB")
    for step in (0.25, 0.06):
        with tempfile.TemporaryDirectory() as folder:
            for number, frame in enumerate(frames_of(page, 0, step)):
                cv2.imwrite(f"{folder}/{number}.jpg", frame)
            row(number + 1, run([sys.executable, "-m", "warraq.device", "scan", "--sweep", folder])[1])


def aiming():
    pages = [page for page, _ in samples.real_pages()]
    row("Desk", "whole pages of 20", "median previews")
    for name, shade, first in (("dark wood", None, 100), ("pale", 200, 200)):
        hands = [AimingHand(pages[seed % len(pages)], seed, shade) for seed in range(first, first + 20)]
        row(name, sum(map(aim, hands)), sorted(hand.frames for hand in hands)[10])


def processor_seconds(pids):
    fields = [Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split() for pid in pids]
    return sum(int(each[11]) + int(each[12]) for each in fields) / os.sysconf("SC_CLK_TCK")


def idle():
    """With mock pins, a replayed camera and luma's stand-in, which leave out the drivers' own work."""
    parts = "service.triggers=button pins.second_button=23 speech.speak=true speech.player=true"
    parts += " display.kind=dummy camera.kind=replay camera.previews_per_second=5"
    row("Camera", "per cent of a core")
    for name, seconds in (("awake", 0), ("asleep", 1)):
        with tempfile.TemporaryDirectory() as folder:
            cv2.imwrite(f"{folder}/page.jpg", samples.real_pages(sets=["khatt"])[0][0])
            own = (
                f"camera.folder={folder}",
                f"camera.sleep_seconds={seconds}",
                f"keyboard.device={folder}/keys",
            )
            flags, mock = (
                [f"--set={each}" for each in (*parts.split(), *own)],
                {"GPIOZERO_PIN_FACTORY": "mock"},
            )
            with Serving(Path(folder), *flags, env=mock, module="warraq.device") as service:
                service.wait_until_ready()
                time.sleep(5)
                pids = [service.process.pid, *service.children()]
                before = processor_seconds(pids)
                time.sleep(IDLE_SECONDS)
                row(name, 100 * (processor_seconds(pids) - before) / IDLE_SECONDS)


if __name__ == "__main__":
    cv2.setNumThreads(1)
    for benchmark in (vowels, sweep, memory, aiming, idle):
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            benchmark()
