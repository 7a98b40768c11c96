"""The tables of docs/teaching.md: python -m tests.benchmarks.teaching [TABLE ...]"""

import sys
import time
from itertools import groupby

import cv2
import numpy as np
from warraq.core import Options, Reader
from warraq.core.hands.hand import Hand
from warraq.core.hands.label_matching import taught_line
from warraq.core.hands.learning import Learner
from warraq.core.ink.cleaning import clean_line_picture
from warraq.core.ink.single_letter import clean_glyph
from warraq.core.letters.glyph import normalise
from warraq.device.inputs.labelled import read_labelled

from . import samples
from .accuracy import THE_28
from .measure import cer, row, share_right

LINE = Options(layout="line", threads=1)


def taught(lines):
    """The hand that (picture, text) pairs teach, and whether it passed its check."""
    reader = Reader(LINE)
    fitting = [
        taught_line(clean_line_picture(grey, LINE)[0], text, reader.read(grey).text) for grey, text in lines
    ]
    layers = Learner(LINE).learn((), [line for line in fitting if line]).layers
    return Hand(layers=layers or ()), layers is not None


def error(lines, hand=None):
    reader = Reader(LINE, hand=hand)
    return cer(lines, [reader.read(grey).text for grey, _ in lines])


def curve(counts=(1, 5, 10, 20, 50, 100)):
    lines = samples.labelled("handwriting/nasrallah-lines")
    row("Lines taught", "lines read", "CER untaught", "CER taught", "errors removed, %", "kept", "seconds")
    for count in counts:
        started = time.process_time()
        hand, kept = taught(lines[:count])
        seconds = time.process_time() - started
        before, after = error(lines[count:]), error(lines[count:], hand)
        row(count, len(lines) - count, before, after, 100 * (1 - after / before), kept, seconds)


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
