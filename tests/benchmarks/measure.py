"""Read labelled pictures and score them, with Warraq or with Tesseract."""

import os
import subprocess

import cv2
from warraq.core import Options, Reader
from warraq.core.text.scoring import character_error_rate, fold, fold_letters
from warraq.device.evaluation.box_scores import ReadWord

TESSERACT_LAYOUTS = {"page": "6", "line": "7"}


def readings(samples, **options):
    reader = Reader(Options(**options))
    return [reader.read(picture).text for picture, _ in samples]


def tesseract(picture, layout="page"):
    return _run_tesseract(picture, "-l", "ara", "--psm", TESSERACT_LAYOUTS[layout])


def tesseract_words(picture):
    """In its mode for scattered text, which suits forms best."""
    table = _run_tesseract(picture, "-l", "ara+eng", "--psm", "11", "tsv")
    rows = [line.split("\t") for line in table.splitlines()[1:]]
    return [
        ReadWord(text, float(sure) / 100, tuple(map(int, box)))
        for *box, sure, text in (row[6:] for row in rows)
        if text.strip()
    ]


def _run_tesseract(picture, *flags):
    command = ["tesseract", "stdin", "stdout", *flags]
    one_core = os.environ | {"OMP_THREAD_LIMIT": "1"}
    done = subprocess.run(
        command,
        input=cv2.imencode(".bmp", picture)[1].tobytes(),
        capture_output=True,
        env=one_core,
        check=True,
    )
    return done.stdout.decode()


def spaces_aside(text):
    return fold(text).replace(" ", "")


def cer(samples, texts, folding=fold):
    """In per cent."""
    pairs = zip(samples, texts, strict=True)
    return 100 * character_error_rate((folding(truth), folding(text)) for (_, truth), text in pairs)


def share_right(truths, texts, hamzas_as_one=False):
    """Of single letters, in per cent."""
    same = str.maketrans("ؤئ", "ءء") if hamzas_as_one else {}
    pairs = list(zip(truths, texts, strict=True))
    return (
        100
        * sum(fold_letters(truth) == fold_letters(text).translate(same) for truth, text in pairs)
        / len(pairs)
    )


def numbers_right(samples, texts):
    """The per cent whose digits are all right and in order, whatever stands between them."""

    def digits(text):
        return [symbol for symbol in fold(text) if symbol.isdigit()]

    pairs = zip(samples, texts, strict=True)
    return 100 * sum(digits(truth) == digits(text) for (_, truth), text in pairs) / len(samples)


def row(*cells):
    print(
        "|",
        " | ".join(f"{cell:.2f}" if isinstance(cell, float) else str(cell) for cell in cells),
        "|",
        flush=True,
    )
