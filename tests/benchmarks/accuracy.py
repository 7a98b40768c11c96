"""Measure the figures of docs/accuracy.md: python -m tests.benchmarks.accuracy [GROUP ...] [--tesseract]

`--record` writes them into results.json and the docs' tables, and tightens tests/limits.toml.
"""

import argparse
from dataclasses import replace
from functools import cache, partial
from random import Random

import numpy as np
from rapidfuzz.distance import Levenshtein
from warraq.core import Options, Reader
from warraq.core.forms.marking import SURE
from warraq.core.letters.classes import ONE_WAY
from warraq.core.text.scoring import fold, fold_letters, words_of
from warraq.device.evaluation.box_scores import score_boxed, words_on
from warraq.device.web.status_routes import DOUBT_BELOW

from . import finding, results, samples, structure
from .measure import cer, numbers_right, readings, share_right, spaces_aside, tesseract, tesseract_words

THE_28 = list("ابتثجحخدذرزسشصضطظعغفقكلمنهوي")
CLASSIFIERS = "fused", "cnn", "mlp", "ncc"
LINE_SETS = [f"handwriting/{hand}-lines" for hand in ("khatt", "news", "muharaf", "nasrallah", "copiste")]
LINE_SETS += ["print/openiti_books"]


def letters(name, classifiers, _):
    pictures, truths, forms, _ = samples.letters(name)
    keep = np.isin(truths, THE_28) & (forms == "isolated") if name == "hmbd" else slice(None)
    cells = list(zip(pictures[keep], truths[keep], strict=True))
    read = partial(readings, cells, layout="glyph", alphabet="digits" if name == "madbase" else "letters")
    shares = {each: share_right(truths[keep], read(classifier=each), name == "dhad") for each in classifiers}
    return {"count": len(cells)} | shares


def mirrored_letters(_):
    """The per cent of `dev`'s isolated letters that are read as sure: mirrored, and as they were written."""
    reader, cells = Reader(Options(layout="glyph", alphabet="letters")), []
    for name in ("ahcd", "hmbd", "hijja"):
        pictures, truths, forms, _ = samples.letters(name)
        cells += list(pictures[np.isin(truths, list(ONE_WAY & set(THE_28))) & (forms == "isolated")][::3])

    def sure(pictures):
        pages = map(reader.read, map(np.ascontiguousarray, pictures))
        return 100 * np.mean([bool(page.text) and page.confidence >= SURE for page in pages])

    return {"count": len(cells), "sure": sure(map(np.fliplr, cells)), "sure_unmirrored": sure(cells)}


def text(load, layout, with_tesseract, folding=fold):
    pictures = load()
    figures = {"count": len(pictures), "cer": cer(pictures, readings(pictures, layout=layout), folding)}
    if with_tesseract:
        figures["tesseract"] = cer(pictures, [tesseract(each, layout) for each, _ in pictures], folding)
    return figures


def numbers(name, with_tesseract):
    pictures = samples.labelled(f"handwriting/{name}")
    figures = {"count": len(pictures), "right": numbers_right(pictures, readings(pictures, layout="line"))}
    if with_tesseract:
        figures["tesseract"] = numbers_right(pictures, [tesseract(each, "line") for each, _ in pictures])
    return figures


def documents(with_tesseract):
    def rates(found, prefix=""):
        names = "arabic", "latin", "numbers", "stray", "sure_but_wrong"
        shares = score_boxed(found).values()
        return {prefix + name: 100 * (share.rate or 0.0) for name, share in zip(names, shares, strict=True)}

    reader = Reader()
    pages = [(labels, reader.read(picture)) for picture, labels in samples.documents()]
    figures = rates((labels, words_on(page)) for labels, page in pages)
    figures["turned"] = sum(abs((page.rotation + 180) % 360 - 180) >= 10 for _, page in pages)
    if with_tesseract:
        figures |= rates(
            [(labels, tesseract_words(each)) for each, labels in samples.documents()], "tesseract_"
        )
    return figures


def latin_print(name, _):
    """In capitals, as the receipts are labelled."""

    def scored(picture, labels):
        words = [word._replace(text=word.text.upper()) for word in words_on(reader.read(picture))]
        return [replace(label, text=label.text and label.text.upper()) for label in labels], words

    reader = Reader()
    pages = [scored(*page) for page in samples.held_out(name)]
    shares = score_boxed(pages)
    return {"count": len(pages)} | {kind: 100 * shares[f"read_{kind}"].rate for kind in ("latin", "numbers")}


def engines(load, folding, _):
    pages = load()
    return {each: cer(pages, readings(pages, engine=each), folding) for each in ("auto", "letters", "lines")}


def word_confidence(names, _):
    return _calibration([word for name in names for word in _judged_lines(name)])


def letter_confidence(_):
    reader, judged = Reader(Options(layout="glyph", alphabet="letters")), []
    for name in ("ahcd", "hijja"):
        pictures, truths, _, _ = samples.letters(name)
        for index in Random(1).sample(range(len(truths)), 1000):
            page = reader.read(pictures[index])
            judged.append((page.confidence, fold_letters(page.text) == fold_letters(truths[index])))
    return _calibration(judged)


def marking(_):
    """The words that the web page marks."""
    sure, right = np.array(_judged_words(samples.real_pages(), "page")).T
    marked = sure < DOUBT_BELOW
    return {
        "count": len(sure),
        "of_the_wrong": 100 * marked[right == 0].mean(),
        "of_all": 100 * marked.mean(),
    }


@cache
def _judged_lines(name):
    return _judged_words(samples.labelled(name), "line")


def _judged_words(pictures, layout):
    reader, judged = Reader(Options(layout=layout)), []
    for picture, truth in pictures:
        read = [word for line in reader.read(picture).lines for word in line.words]
        words = [(token, word.confidence) for word in read for token in words_of(word.text)]
        edits = Levenshtein.editops([token for token, _ in words], words_of(truth))
        wrong = {edit.src_pos for edit in edits if edit.tag != "insert"}
        judged += [(sure, index not in wrong) for index, (_, sure) in enumerate(words)]
    return judged


def _calibration(judged):
    sure, right = np.array(sorted(judged)).T
    tenths = np.array_split(np.arange(len(sure)), 10)
    return {
        "count": len(sure),
        "wrong": 100 * (1 - right.mean()),
        "in_last_tenth": 100 * (1 - right[tenths[0]]).sum() / (1 - right).sum(),
        "gap": 100 * np.mean([abs(sure[tenth].mean() - right[tenth].mean()) for tenth in tenths]),
    }


_CALIBRATED = "handwriting/khatt-lines", "handwriting/news-lines", "print/openiti_books"
# Each takes whether to run Tesseract too, and gives its figures by name.
GROUPS = {
    **{name.split("/")[1]: partial(text, partial(samples.labelled, name), "line") for name in LINE_SETS},
    "pages": partial(text, samples.real_pages, "page"),
    "present-day-pages": partial(text, partial(samples.real_pages, sets=samples.PRESENT_DAY), "page"),
    "phone_words": partial(
        text, partial(samples.labelled, "photos/phone_words"), "page", folding=spaces_aside
    ),
    "lines-alone": partial(text, samples.lines_for_pages, "line"),
    **{
        f"{paper}-paper": partial(text, partial(samples.photographed_lines, paper), "page")
        for paper in ("plain", "ruled", "squared")
    },
    "letter-pages": partial(text, samples.photographed_letters, "page", folding=fold_letters),
    "engines-on-letters": partial(engines, samples.photographed_letters, fold_letters),
    "engines-on-pages": partial(engines, samples.real_pages, fold),
    "documents": documents,
    "receipts": partial(latin_print, "pages/sroie"),
    "typed-forms": partial(latin_print, "pages/funsd"),
    **{name: partial(numbers, name) for name in ("form-numbers", "orand-numbers")},
    **{name: partial(letters, name, CLASSIFIERS) for name in ("ahcd", "hmbd", "madbase")},
    **{name: partial(letters, name, CLASSIFIERS[:1]) for name in ("hijja", "dhad")},
    **{f"confidence-{name.split('/')[1]}": partial(word_confidence, [name]) for name in _CALIBRATED},
    "confidence-words": partial(word_confidence, _CALIBRATED),
    "confidence-letters": letter_confidence,
    "mirrored-letters": mirrored_letters,
    "marking": marking,
    "small-things": finding.small_things,
    "warnings": finding.warnings,
    "blocks": structure.blocks,
    "cropping": structure.cropping,
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", default=list(GROUPS))
    parser.add_argument("--tesseract", action="store_true", help="also score Tesseract on the same pictures")
    parser.add_argument("--record", action="store_true")
    arguments = parser.parse_args()
    for group in arguments.groups:
        figures = {name: round(float(value), 2) for name, value in GROUPS[group](arguments.tesseract).items()}
        print(group, *(f"{name} {value:g}" for name, value in figures.items()), sep="  ", flush=True)
        if arguments.record:
            results.record(group, figures)
