"""Score a recipe on all the writers of `train`, since `dev` has too few to show a small gain.

python -m warraq.models.training.letters.cross_validation cnn|mlp|ncc

Each third of the writers is read by a classifier that was trained afresh without them. It ships nothing.
"""

import argparse
from collections import defaultdict
from collections.abc import Callable

import cv2
import numpy as np
import torch

from ....core.letters.classes import CLASSES, FIRST_DIGIT, NO_LETTER, OUTPUTS
from ....core.letters.features import features
from ....core.letters.glyph import NETWORK_SIDE, reduced
from ....core.letters.templates import correlations, unit_vectors
from ....core.runtime.arrays import Floats, Ink
from ....core.text.scoring import fold_letters
from . import sets
from .bank import learnt_templates
from .pool import FOLDS, Pool, in_fold
from .train import STEPS, as_input, trained_network

_SAME_LETTER = np.array([[fold_letters(one) == fold_letters(other) for one in CLASSES] for other in CLASSES])
_CHUNK = 500  # glyphs at a time


def _classifier(kind: str, fold: int, steps: int) -> Callable[[Ink], Floats]:
    pool = Pool(seed=fold, left_out=fold)
    if kind == "ncc":
        bank = unit_vectors(learnt_templates(pool, steps))
        rows = bank.reshape(-1, bank.shape[-1])
        return lambda glyphs: correlations(glyphs, rows).reshape(len(glyphs), OUTPUTS, -1).max(axis=2)
    network = trained_network(kind, f"{kind}-{steps}-steps-fold-{fold}", pool, steps).requires_grad_(False)
    return lambda glyphs: (
        network(as_input(glyphs if kind == "cnn" else features(glyphs)))[0].flatten(1).numpy()
    )


def _count_right(classify: Callable[[Ink], Floats], glyphs: sets.GlyphSet, fold: int) -> list[bool]:
    """Scored as `docs/accuracy.md` scores: a letter among the letters, and a digit among the digits."""
    places, right = np.flatnonzero(in_fold(glyphs, fold)), []
    for start in range(0, len(places), _CHUNK):
        chunk = places[start : start + _CHUNK]
        scores = classify(reduced(glyphs.pictures[chunk], NETWORK_SIDE))[:, :NO_LETTER]
        allowed = glyphs.allowed[chunk, :NO_LETTER]
        is_digit = np.arange(NO_LETTER) >= FIRST_DIGIT
        scores[is_digit != is_digit[allowed.argmax(axis=1), None]] = -np.inf
        right += (_SAME_LETTER[scores.argmax(axis=1)] & allowed).any(axis=1).tolist()
    return right


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classifier", choices=STEPS)
    parser.add_argument("--steps", type=int)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(1)
    right: dict[str, list[bool]] = defaultdict(list)
    for fold in range(FOLDS):
        classify = _classifier(arguments.classifier, fold, arguments.steps or STEPS[arguments.classifier])
        for name in sets.NAMES:
            right[name] += _count_right(classify, sets.glyphs(name, "train"), fold)
    for name, each in right.items():
        if each:
            print(f"{name}: {100 * np.mean(each):.2f}% of {len(each)} right")


if __name__ == "__main__":
    main()
