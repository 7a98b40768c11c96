"""Add the short vowels that Arabic leaves unwritten. Without them a speech engine is hard to understand.

A two-layer bidirectional LSTM names the marks of each letter, as in Belinkov and Glass, "Arabic
diacritization with recurrent neural networks", EMNLP 2015. models/training/vowels.py trains it.
"""

import re
import unicodedata
from collections.abc import Mapping
from functools import cache
from pathlib import Path

import numpy as np

from ...core.runtime.arrays import Floats
from ...core.runtime.model_files import read_model_file

MODEL_FILE, LAYERS = "vowels.npz", 2
LETTERS = "ءآأؤإئابةتثجحخدذرزسشصضطظعغفقكلمنهوىي"
SYMBOLS = f" {LETTERS}.،:0"  # what the network sees; `_SEEN_AS` folds the rest onto these
SHADDA, SUKUN, _VOWELS = "\u0651", "\u0652", "\u064e\u064f\u0650\u064b\u064c\u064d"
MARKS = ("", SUKUN, *_VOWELS, SHADDA, *(SHADDA + vowel for vowel in _VOWELS))  # its answers
_SEEN_AS = {"؟": ".", "?": ".", "!": ".", "؛": "،", ",": "،", ";": "،"}
_WITH_MARKS = re.compile("(.)([\u064b-\u0652]*)", re.DOTALL)


def with_vowels(text: str) -> str:
    """`with_vowels("ذهب الولد")` gives "ذَهَبَ الْوَلَدُ". A mark that was written is kept."""
    bare, written = split_marks(text)
    if set(LETTERS).isdisjoint(bare):
        return text
    answers = _scores(codes_of(f" {bare} "), _weights()).argmax(axis=1)[1:-1]
    return "".join(
        symbol + (marks or (MARKS[answer] if symbol in LETTERS else ""))
        for symbol, marks, answer in zip(bare, written, answers, strict=True)
    )


def split_marks(text: str) -> tuple[str, list[str]]:
    """The text without marks, and the marks of each of its characters, with a shadda first."""
    pairs = _WITH_MARKS.findall(unicodedata.normalize("NFC", text))
    marks = ["".join(sorted(marks, key=lambda mark: mark != SHADDA)) for _, marks in pairs]
    return "".join(symbol for symbol, _ in pairs), marks


def codes_of(bare: str) -> list[int]:
    folded = ("0" if symbol.isdigit() else _SEEN_AS.get(symbol, symbol) for symbol in bare)
    return [max(0, SYMBOLS.find(symbol)) for symbol in folded]


@cache
def _weights() -> dict[str, Floats]:
    def read(path: Path) -> dict[str, Floats]:
        with np.load(path) as arrays:
            return {name: arrays[name].astype(np.float32) for name in arrays.files}

    return read_model_file(MODEL_FILE, read)


def _scores(codes: list[int], weights: Mapping[str, Floats]) -> Floats:
    """For each character, a score for each of `MARKS`. The arrays have PyTorch's names."""
    values = weights["embedding.weight"][codes]
    for layer in range(LAYERS):
        forwards = _lstm(values, weights, f"l{layer}")
        backwards = _lstm(values[::-1], weights, f"l{layer}_reverse")[::-1]
        values = np.hstack([forwards, backwards])
    return values @ weights["classifier.weight"].T + weights["classifier.bias"]


def _lstm(values: Floats, weights: Mapping[str, Floats], name: str) -> Floats:
    recurrent = weights[f"lstm.weight_hh_{name}"]
    bias = weights[f"lstm.bias_ih_{name}"] + weights[f"lstm.bias_hh_{name}"]
    from_inputs = values @ weights[f"lstm.weight_ih_{name}"].T + bias
    hidden = cell = np.zeros(recurrent.shape[1], np.float32)
    outputs = []
    for from_input in from_inputs:
        sums = (from_input + recurrent @ hidden).reshape(4, -1)
        admit, keep, _, show = 0.5 + 0.5 * np.tanh(sums / 2)  # the logistic function, which cannot overflow
        cell = keep * cell + admit * np.tanh(sums[2])
        hidden = show * np.tanh(cell)
        outputs.append(hidden)
    return np.array(outputs)
