"""Fit word confidence on `dev` and on made-up print: python -m warraq.models.training.lines.confidence"""

import json
import re
from collections.abc import Iterator
from random import Random

import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy.optimize import minimize

from ....core.decode.words import EVIDENCE, DecodedWord
from ....core.lines.reader import LinesReader
from ....core.lines.strip import Strip, make_strip
from ....core.options import Options
from ....core.runtime.arrays import Ink
from ....core.text.scoring import fold, words_of
from ... import FOLDER
from ..data import ink_of, labelled
from .mix import Mix

_SETS = {"handwriting/khatt-lines": 1, "handwriting/news-lines": 1, "handwriting/muharaf-lines": 1}
_SETS |= {"handwriting/copiste-lines": 4, "handwriting/ahawp-words": 4, "print/openiti_books": 12}  # one in
_NUMBER_SETS = ("handwriting/form-numbers", "handwriting/orand-numbers")
_PRINTED_LINES = 1200
# As a document has them. Fitted on clean print alone, it is too sure of small and copied print.
_PRINTED_KINDS = {"printed": 6.0, "office-forms": 2.0, "printed-latin": 1.0, "bills": 1.0}
_SHRINKAGE = 0.3  # towards weights of zero, since there are few numbers to fit on


def _judged_words() -> Iterator[tuple[DecodedWord, bool]]:
    reader, mix, random = LinesReader(Options(layout="line")), Mix(_PRINTED_KINDS), Random(0)

    def read(ink: Ink, strip: Strip | None = None) -> list[DecodedWord]:
        words = reader.checked_words(reader.one_look((strip or make_strip(ink)).ink), ink)
        return [word for word in words if words_of(word.text)]

    for line in (line for name, every in _SETS.items() for line in labelled(name, "dev")[::every]):
        yield from _judged(read(ink_of(line)), line.text)
    for example in (mix.draw(random, 1.0) for _ in range(_PRINTED_LINES)):
        yield from _judged(
            read(example.strip[:, ::-1].copy(), Strip(example.strip, np.zeros(1))), example.sample.text
        )
    # These labels leave out the signs between the digits.
    for line in (line for name in _NUMBER_SETS for line in labelled(name, "dev")):
        for word in read(ink_of(line)):
            yield word, _digits(word.text) == _digits(line.text)


def _judged(found: list[DecodedWord], truth: str) -> list[tuple[DecodedWord, bool]]:
    tokens = [(index, token) for index, word in enumerate(found) for token in words_of(word.text)]
    edits = Levenshtein.editops([token for _, token in tokens], words_of(truth))
    wrong = {tokens[edit.src_pos][0] for edit in edits if edit.tag != "insert"}
    return [(word, index not in wrong) for index, word in enumerate(found)]


def _digits(text: str) -> list[str]:
    return re.findall("[0-9]", fold(text))


def _fitted(judged: list[tuple[DecodedWord, bool]]) -> dict[str, float]:
    """The weights of a logistic regression."""
    evidence = np.array([word.evidence * (-1 if is_right else 1) for word, is_right in judged])
    fit = minimize(
        lambda weights: np.logaddexp(0, evidence @ weights).sum() + _SHRINKAGE * weights[1:] @ weights[1:],
        np.zeros(evidence.shape[1]),
    )
    return dict(zip(EVIDENCE, fit.x.round(4).tolist(), strict=True))


def main() -> None:
    judged = list(_judged_words())
    weights = {
        kind: _fitted([each for each in judged if each[0].kind == kind]) for kind in ("word", "number")
    }
    (FOLDER / "lines.json").write_text(json.dumps({"version": 1} | weights, indent=1) + "\n")


if __name__ == "__main__":
    main()
