"""The tables of docs/accuracy.md: python -m tests.benchmarks.accuracy [TABLE ...] [--tesseract]"""

import argparse
import time
from random import Random

import cv2
import numpy as np
from rapidfuzz.distance import Levenshtein
from warraq.core import Options, Reader
from warraq.core.text.scoring import fold, fold_letters, words_of
from warraq.device.evaluation.box_scores import score_boxed, words_on
from warraq.device.web.status_routes import DOUBT_BELOW

from . import samples
from .measure import cer, numbers_right, readings, row, share_right, spaces_aside, tesseract, tesseract_words

THE_28 = list("ابتثجحخدذرزسشصضطظعغفقكلمنهوي")


def letters(_):
    row("Set", "glyphs", "fused", "cnn", "mlp", "ncc")
    for name in ("ahcd", "hmbd", "madbase", "hijja", "dhad"):
        pictures, truths, forms, _ = samples.letters(name)
        keep = np.isin(truths, THE_28) & (forms == "isolated") if name == "hmbd" else slice(None)
        cells = list(zip(pictures[keep], truths[keep], strict=True))
        alphabet = "digits" if name == "madbase" else "letters"
        each = ("fused", "cnn", "mlp", "ncc") if name in ("ahcd", "hmbd", "madbase") else ("fused",)
        read = [
            readings(cells, layout="glyph", alphabet=alphabet, classifier=classifier) for classifier in each
        ]
        row(
            name,
            len(cells),
            *(share_right(truths[keep], texts, hamzas_as_one=name == "dhad") for texts in read),
        )
    pages = samples.photographed_letters()
    row("photographed pages of letters, CER", cer(pages, readings(pages), fold_letters))


def lines(with_tesseract):
    row("Set", "pictures", "Warraq", "Tesseract")
    sets = {
        "khatt-lines": (lambda: samples.labelled("handwriting/khatt-lines"), "line", fold),
        "news-lines": (lambda: samples.labelled("handwriting/news-lines"), "line", fold),
        "muharaf-lines": (lambda: samples.labelled("handwriting/muharaf-lines"), "line", fold),
        "copiste-lines": (lambda: samples.labelled("handwriting/copiste-lines"), "line", fold),
        "openiti_books": (lambda: samples.labelled("print/openiti_books"), "line", fold),
        "real pages": (samples.real_pages, "page", fold),
        "present-day pages": (lambda: samples.real_pages(sets=samples.PRESENT_DAY), "page", fold),
        "the photographed lines, alone": (samples.lines_for_pages, "line", fold),
        "photographs, plain": (samples.photographed_lines, "page", fold),
        "photographs, ruled": (lambda: samples.photographed_lines("ruled"), "page", fold),
        "photographs, squared": (lambda: samples.photographed_lines("squared"), "page", fold),
        "phone_words": (lambda: samples.labelled("photos/phone_words"), "page", spaces_aside),
    }
    for name, (load, layout, folding) in sets.items():
        pictures = load()
        peer = (
            [cer(pictures, [tesseract(each, layout) for each, _ in pictures], folding)]
            if with_tesseract
            else []
        )
        row(name, len(pictures), cer(pictures, readings(pictures, layout=layout), folding), *peer)


def documents(with_tesseract):
    cv2.setNumThreads(1)
    reader, turns = Reader(Options(threads=1)), []

    def warraq_words(picture):
        page = reader.read(picture)
        turns.append(abs((page.rotation + 180) % 360 - 180))
        return words_on(page)

    pages = list(samples.documents())
    reader.read(pages[0][0])  # so that loading is not timed
    row("", *score_boxed([]), "seconds a page", "on the slowest")
    for name, read in [("Warraq", warraq_words), ("Tesseract", tesseract_words)][: 1 + with_tesseract]:
        found, seconds = [], []
        for picture, labels in pages:
            started = time.perf_counter()
            found.append((labels, read(picture)))
            seconds.append(time.perf_counter() - started)
        row(
            name,
            *(100 * (share.rate or 0.0) for share in score_boxed(found).values()),
            np.mean(seconds),
            max(seconds),
        )
    row("pages, which all lie upright", len(turns), "turned wrongly", sum(turn > 45 for turn in turns))


def numbers(with_tesseract):
    row("Set", "pictures", "Warraq", "Tesseract")
    for name in ("form-numbers", "orand-numbers"):
        pictures = samples.labelled(f"handwriting/{name}")
        peer = [[tesseract(each, "line") for each, _ in pictures]] if with_tesseract else []
        texts = [readings(pictures, layout="line"), *peer]
        row(name, len(pictures), *(numbers_right(pictures, each) for each in texts))


def engines(_):
    row("Pages", "auto", "letters", "lines")
    for name, pages, folding in (
        ("letters", samples.photographed_letters(), fold_letters),
        ("real", samples.real_pages(), fold),
    ):
        row(
            name,
            *(cer(pages, readings(pages, engine=engine), folding) for engine in ("auto", "letters", "lines")),
        )


def confidence(_):
    by_set = {
        name: _judged_words(samples.labelled(name), "line")
        for name in ("handwriting/khatt-lines", "handwriting/news-lines", "print/openiti_books")
    }
    for name, judged in by_set.items():
        _calibration(name, judged)
    _calibration("all three", sum(by_set.values(), []))
    reader, judged = Reader(Options(layout="glyph", alphabet="letters")), []
    for name in ("ahcd", "hijja"):
        pictures, truths, _, _ = samples.letters(name)
        for index in Random(1).sample(range(len(truths)), 1000):
            page = reader.read(pictures[index])
            judged.append((page.confidence, fold_letters(page.text) == fold_letters(truths[index])))
    _calibration("single letters", judged)


def marking(_):
    row("Words that the web page marks", "words", "of the wrong ones, %", "of all, %")
    row("real pages", *marked_shares(samples.real_pages()))


def marked_shares(pages):
    sure, right = np.array(_judged_words(pages, "page")).T
    return len(sure), 100 * (sure < DOUBT_BELOW)[right == 0].mean(), 100 * (sure < DOUBT_BELOW).mean()


def _judged_words(pictures, layout):
    reader, judged = Reader(Options(layout=layout)), []
    for picture, truth in pictures:
        read = [word for line in reader.read(picture).lines for word in line.words]
        words = [(token, word.confidence) for word in read for token in words_of(word.text)]
        edits = Levenshtein.editops([token for token, _ in words], words_of(truth))
        wrong = {edit.src_pos for edit in edits if edit.tag != "insert"}
        judged += [(sure, index not in wrong) for index, (_, sure) in enumerate(words)]
    return judged


def _calibration(name, judged):
    sure, right = np.array(sorted(judged)).T
    tenths = np.array_split(np.arange(len(sure)), 10)
    row(name, "wrong", "of those, in the least confident tenth", "mean gap of confidence and accuracy")
    gap = np.mean([abs(sure[tenth].mean() - right[tenth].mean()) for tenth in tenths])
    row(
        len(sure), 100 * (1 - right.mean()), 100 * (1 - right[tenths[0]]).sum() / (1 - right).sum(), 100 * gap
    )


TABLES = {
    table.__name__: table for table in (letters, lines, documents, numbers, engines, confidence, marking)
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("tables", nargs="*", default=list(TABLES))
    parser.add_argument("--tesseract", action="store_true", help="also score Tesseract on the same pictures")
    arguments = parser.parse_args()
    for table in arguments.tables:
        TABLES[table](arguments.tesseract)
