"""The teaching tables of docs/accuracy.md, and the curve: python -m tests.benchmarks.teaching [TABLE ...]"""

import sys
import time
from itertools import groupby

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.core.ink.cleaning import clean_line_picture
from warraq.core.ink.single_letter import clean_glyph
from warraq.core.learn.label_matching import taught_line
from warraq.core.learn.learning import Learner
from warraq.core.letters.glyph import normalise
from warraq.core.letters.hand import Hand
from warraq.device.inputs.labelled import read_labelled

from ..support import ROOT
from . import samples
from .accuracy import THE_28
from .measure import cer, row, share_right

LINE = Options(layout="line", threads=1)


def taught(lines):
    """The hand that (picture, text) pairs teach, and whether it passed its check."""
    reader = Reader(LINE)
    fitting = [taught_line(clean_line_picture(grey)[0], text, reader.read(grey).text) for grey, text in lines]
    layers = Learner(LINE).learn((), [line for line in fitting if line]).layers
    return Hand(layers=layers or ()), layers is not None


def error(lines, hand=None):
    reader = Reader(LINE, hand=hand)
    return cer(lines, [reader.read(grey).text for grey, _ in lines])


def curve(counts=(1, 5, 10, 20, 50, 100)):
    lines = samples.labelled("handwriting/nasrallah-lines")
    row("Lines taught", "lines read", "CER untaught", "CER taught", "errors removed, %", "kept", "seconds")
    gains = {0: 0.0}
    for count in counts:
        started = time.process_time()
        hand, kept = taught(lines[:count])
        seconds = time.process_time() - started
        before, after = error(lines[count:]), error(lines[count:], hand)
        gains[count] = 100 * (1 - after / before)
        row(count, len(lines) - count, before, after, gains[count], kept, seconds)
    (ROOT / "docs/teaching-curve.svg").write_text(chart(gains))


def chart(gains):
    def label(x, y, text):
        return f'<text x="{x}" y="{y}">{text}</text>'

    points = " ".join(f"{60 + 4 * count},{220 - 2.5 * gain:.0f}" for count, gain in gains.items())
    parts = [
        '<svg xmlns="http://www.w3.org/2000/svg" width="490" height="270" font-family="sans-serif" '
        'font-size="13" text-anchor="middle"><rect width="490" height="270" fill="white"/>',
        *(f'<path d="M60 {220 - 50 * step}h400" stroke="#ddd"/>' for step in range(5)),
        *(label(35, 224 - 50 * step, f"{20 * step}%") for step in range(5)),
        *(label(60 + 4 * count, 238, count) for count in range(0, 101, 20)),
        label(260, 260, "Errors removed, by the number of lines taught"),
        f'<polyline points="{points}" fill="none" stroke="#1b7a5a" stroke-width="3"/></svg>',
    ]
    return "\n".join(parts) + "\n"


def good_hands():
    row("Writer", "lines taught", "lines read", "CER untaught", "CER taught", "kept")
    for name in ("news-lines", "ahawp-lines"):
        rows = [
            each
            for each in read_labelled(samples.data_folder() / "handwriting" / name)
            if each.split == "dev"
        ]
        for writer, own in groupby(sorted(rows, key=lambda each: each.writer), lambda each: each.writer):
            lines = [(cv2.imread(str(each.path), cv2.IMREAD_GRAYSCALE), each.text) for each in own]
            count = min(20, len(lines) // 2)
            hand, kept = taught(lines[:count])
            row(writer, count, len(lines) - count, error(lines[count:]), error(lines[count:], hand), kept)


def letters(draws=3):
    """Two isolated samples of each letter are taught; the writer's other isolated letters are read."""
    row("Set", "classifier", "letters read", "wrong untaught, %", "wrong taught, %", "errors removed, %")
    for name, classifier in (("hmbd", "fused"), ("ahcd", "fused"), ("hmbd", "ncc")):
        pictures, names, forms, writers = samples.letters(name)
        options = Options(layout="glyph", alphabet="letters", classifier=classifier)
        is_used = np.isin(names, THE_28) & np.isin(forms, ["isolated", ""])
        noise, plain, truths, before, after = np.random.default_rng(7), Reader(options), [], [], []
        for writer in [*np.unique(writers)] * draws:
            own = noise.permutation(np.flatnonzero((writers == writer) & is_used))
            shown = np.concatenate([own[names[own] == letter][:2] for letter in THE_28])
            glyphs = np.stack([normalise(clean_glyph(each)[0]) for each in pictures[shown]])
            reader, rest = Reader(options, hand=Hand(glyphs, tuple(names[shown]))), np.setdiff1d(own, shown)
            truths += list(names[rest])
            before += [plain.read(each).text for each in pictures[rest]]
            after += [reader.read(each).text for each in pictures[rest]]
        wrong = [100 - share_right(truths, texts) for texts in (before, after)]
        row(name, classifier, len(truths), *wrong, 100 * (1 - wrong[1] / wrong[0]))


TABLES = {table.__name__: table for table in (curve, good_hands, letters)}

if __name__ == "__main__":
    cv2.setNumThreads(1)
    for table in sys.argv[1:] or TABLES:
        TABLES[table]()
