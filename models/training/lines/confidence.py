"""Fit word confidence on `dev`: python -m warraq.models.training.lines.confidence"""

import json

import numpy as np
from rapidfuzz.distance import Levenshtein
from scipy.optimize import minimize

from ....core.lines.reader import LinesReader
from ....core.lines.strip import make_strip
from ....core.options import Options
from ....core.runtime.arrays import Floats
from ....core.text.scoring import words_of
from ... import FOLDER
from ..data import labelled

_SETS = {"handwriting/khatt-lines": 1, "handwriting/news-lines": 1, "handwriting/muharaf-lines": 1}
_SETS |= {"print/openiti_books": 12, "handwriting/ahawp-words": 4}  # one sample in this many


def _judged_words() -> tuple[Floats, Floats]:
    reader, evidence, right = LinesReader(Options()), [], []
    for line in (line for name, every in _SETS.items() for line in labelled(name, "dev")[::every]):
        found = [
            word for word in reader.words(reader.log_chances(make_strip(line.ink()))) if words_of(word.text)
        ]
        tokens = [(index, token) for index, word in enumerate(found) for token in words_of(word.text)]
        edits = Levenshtein.editops([token for _, token in tokens], words_of(line.text))
        wrong = {tokens[edit.src_pos][0] for edit in edits if edit.tag != "insert"}
        evidence += [word.evidence for word in found]
        right += [index not in wrong for index in range(len(found))]
    return np.array(evidence), np.array(right)


def main() -> None:
    evidence, right = _judged_words()
    signs = np.where(right, -1, 1)
    fit = minimize(
        lambda weights: np.logaddexp(0, signs * (evidence @ weights)).mean(), np.zeros(evidence.shape[1])
    )
    (FOLDER / "lines.json").write_text(
        json.dumps({"version": 1, "confidence": fit.x.round(4).tolist()}) + "\n"
    )


if __name__ == "__main__":
    main()
