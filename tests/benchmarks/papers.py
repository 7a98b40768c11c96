"""The tables of docs/papers.md: python -m tests.benchmarks.papers [TABLE ...]"""

import sys

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein
from warraq.core import Options, Reader
from warraq.core.ink.stroke import stroke_width
from warraq.core.letters.classify import Classifier
from warraq.core.letters.pieces import find_pieces
from warraq.core.letters.sequence import best_letters
from warraq.core.lines.centre import centre_line
from warraq.core.papers.baseline import baseline_curve, main_bodies
from warraq.core.papers.binarisation import fixed, fuzzy_c_means
from warraq.core.papers.fidelity import entropy, nearest_inputs
from warraq.core.papers.skeleton import thin
from warraq.core.papers.slant import SLANTS
from warraq.core.papers.straighten import lifted, sheared
from warraq.core.text.scoring import fold, fold_letters

from ..pictures import turned
from . import samples
from .known_words import made_words
from .measure import cer, readings, row

ALL_PAGES = ("khatt", "news", "ahawp", "muharaf")


def rotation():
    """Each page's own skew is unknown, so an angle is judged against the page as it came."""
    reader, noise, pages = Reader(), np.random.default_rng(1), samples.real_pages(sets=ALL_PAGES)
    upright = [reader.read(picture) for picture, _ in pages]
    errors, texts = [], []
    for _ in range(8):
        for (picture, _), own in zip(pages, upright, strict=True):
            angle = noise.uniform(0, 360)
            page = reader.read(turned(picture, angle))
            errors.append(abs((page.rotation - own.rotation - angle + 180) % 360 - 180))
            texts.append(page.text)
    row("pictures", "within 1.5 degrees", "worst", "CER upright", "CER turned")
    row(
        len(errors),
        100 * np.mean(np.array(errors) <= 1.5),
        max(errors),
        cer(pages, [page.text for page in upright]),
        cer(pages * 8, texts),
    )


def lines():
    """A line counts as found when one line of the reading is at least half right about it."""
    row("line_finder", "lines", "found", "lines too many")
    pages = samples.real_pages(None, ALL_PAGES)
    for finder in ("network", "ridges", "rows"):
        found = total = extra = 0
        for (_, truth), text in zip(pages, readings(pages, line_finder=finder), strict=True):
            left = [fold(line) for line in text.splitlines()]
            for line in (fold(line) for line in truth.splitlines() if not line.isascii()):
                best = max(
                    left,
                    key=lambda each, line=line: Levenshtein.normalized_similarity(line, each),
                    default="",
                )
                total += 1
                if Levenshtein.normalized_similarity(line, best) >= 0.5:
                    found += 1
                    left.remove(best)
            extra += len(left)
        row(finder, total, 100 * found / total, extra)


def cuts():
    """A cut is right within two stroke widths of a join, or anywhere on the bare stroke that holds it."""
    classifier, counts = Classifier(Options(alphabet="letters")), np.zeros(5)
    for ink, _, joins in made_words(300):
        mask = fixed(ink)
        stroke, pieces = stroke_width(mask), find_pieces(ink, cut=True)
        labels, bodies = main_bodies(mask)
        stretch = np.cumsum(np.isin(labels, bodies[:, 0]).sum(axis=0) > 2 * stroke)

        def hits(columns, joins=joins, stroke=stroke, stretch=stretch):
            return sum(
                any(abs(x - join) <= 2 * stroke or stretch[x] == stretch[join] for x in columns)
                for join in joins
            )

        offered = pieces.cuts[pieces.joined > 0]
        chosen = [
            letter.cut for letter in best_letters(pieces, classifier) if letter.form in ("medial", "final")
        ]
        counts += len(joins), len(offered), hits(offered), len(chosen), hits(chosen)
    joins, offered, among_offered, chosen, among_chosen = counts
    row(
        "joins",
        "found among candidates",
        "candidates for each join",
        "found among chosen",
        "chosen that are right",
    )
    row(
        int(joins),
        100 * among_offered / joins,
        offered / joins,
        100 * among_chosen / joins,
        100 * among_chosen / chosen,
    )
    words = samples.labelled("handwriting/ahawp-words")
    row("ahawp-words, CER", cer(words, readings(words, layout="line", engine="letters")))


def distortion():
    """The share of a known bend or shear by which a method's answer moves, against the line as it came."""
    noise = np.random.default_rng(1)
    curves = {"landmarks": baseline_curve, "centre": lambda ink: centre_line(ink)[0]}
    left = {name: [] for name in (*curves, *SLANTS)}
    for picture, _ in samples.labelled("handwriting/khatt-lines") + samples.labelled(
        "handwriting/news-lines"
    ):
        ink = 255 - picture
        if ink.shape[1] < 600:
            continue
        waves = np.linspace(0, 2 * np.pi * noise.uniform(0.5, 1.2), ink.shape[1]) + noise.uniform(
            0, 2 * np.pi
        )
        bend, lean = (
            noise.uniform(20, 45) * (1 + np.sin(waves)),
            noise.choice([-1, 1]) * noise.uniform(0.15, 0.4),
        )
        for name, curve in curves.items():
            left[name].append((np.std(curve(lifted(ink, bend)) - curve(ink) + bend), np.std(bend)))
        for name, slant in SLANTS.items():
            left[name].append((abs(slant(sheared(ink, lean)) - slant(ink) - lean), abs(lean)))
    for name, pairs in left.items():
        row(name, len(pairs), 100 * (1 - np.divide(*np.sum(pairs, axis=0))))


def fidelity():
    inputs = [
        cv2.resize(255 - each, None, fx=2, fy=2)
        for each, _ in samples.labelled("handwriting/ahawp-words")[::4]
    ]
    outputs = [255 * thin(fuzzy_c_means(cv2.medianBlur(each, 3))) for each in inputs]
    row("words", "ink pixels in", "out", "entropy in", "out", "matched")
    pixels = [float(np.mean([np.count_nonzero(fixed(each)) for each in inks])) for inks in (inputs, outputs)]
    bits = [float(np.mean([entropy(each) for each in inks])) for inks in (inputs, outputs)]
    row(len(inputs), *pixels, *bits, 100 * np.mean(nearest_inputs(inputs, outputs) == np.arange(len(inputs))))


def methods():
    row("Setting", "real pages", "photographed lines", "photographed letters")
    sets = (
        (samples.real_pages(), fold),
        (samples.photographed_lines(pages=3), fold),
        (samples.photographed_letters(4), fold_letters),
    )
    rivals = """denoise=median denoise=wiener threshold=otsu threshold=fcm threshold=bataineh mend=bridge
        mend=dilate line_finder=ridges line_finder=rows
        baseline=landmarks slant=shear slant=skeleton matching=sliding"""
    for rival in ["", *rivals.split()]:
        options = dict(each.split("=") for each in rival.split())
        row(
            rival or "defaults", *(cer(pages, readings(pages, **options), folding) for pages, folding in sets)
        )


TABLES = {table.__name__: table for table in (rotation, lines, cuts, distortion, fidelity, methods)}

if __name__ == "__main__":
    for table in sys.argv[1:] or TABLES:
        print(f"\n{table}")
        TABLES[table]()
