"""Fit the weight of each vote on `dev`: python -m warraq.models.training.letters.fusion"""

import json
from random import Random

import cv2
import numpy as np
from scipy.optimize import minimize

from ....core.letters.classes import CLASSES, FIRST_DIGIT, NO_LETTER, OUTPUTS
from ....core.letters.classify import Voters, open_verdict, weighted
from ....core.letters.glyph import NETWORK_SIDE, SIDE, reduced
from ....core.letters.hand import Hand
from ....core.runtime.arrays import Bools, Floats
from ....core.runtime.calibration import log_softmax
from ... import FOLDER
from ..data import labelled
from . import sets
from .made_up_glyphs import no_letters
from .mirrored import mirrored_glyphs

_VOTES = {"cnn": ["cnn"], "mlp": ["mlp"], "ncc": ["ncc"], "fused": ["cnn", "mlp", "ncc"]}
_BY_HIDDEN, _BY_NCC = ["own_hidden", "own_hidden_close"], ["own_ncc", "own_ncc_close"]
_BY_EDGES = ["own_edges", "own_edges_close"]
_OWN_VOTES = {"cnn": _BY_HIDDEN, "mlp": _BY_EDGES, "ncc": _BY_NCC, "fused": _BY_HIDDEN + _BY_NCC + _BY_EDGES}
_Ballots = list[tuple[dict[str, Floats], Bools]]


def _fit(ballots: _Ballots, names: list[str]) -> dict[str, float]:
    """The weights under which the right answers are likeliest."""
    votes = np.stack([np.concatenate([cast[name] for cast, _ in ballots]) for name in names], axis=-1)
    allowed = np.concatenate([allowed for _, allowed in ballots])
    spread = votes.std(axis=(0, 1))

    def loss_and_slope(weights: Floats) -> tuple[float, Floats]:
        chances = np.exp(log_softmax(votes @ (weights / spread))) + 1e-12
        right = (chances * allowed).sum(axis=1, keepdims=True)
        slope = np.einsum("nc,ncv->v", chances - chances * allowed / right, votes) / len(votes) / spread
        return -np.log(right).mean(), slope

    weights = minimize(loss_and_slope, np.full(len(names), 0.5), jac=True, method="L-BFGS-B").x / spread
    return dict(zip(names, weights.round(4).tolist(), strict=True))


def _unknown_hands() -> _Ballots:
    voters = Voters()
    parts = [sets.glyphs(name, "dev") for name in sets.NAMES]
    chosen = [np.random.default_rng(1).permutation(len(part.pictures))[:1500] for part in parts]
    pairs = [(part.pictures[some], part.allowed[some]) for part, some in zip(parts, chosen, strict=True)]
    junk = np.stack([sets.stored(ink) for ink in no_letters(Random(2), 200, "dev")])
    junk = np.concatenate([junk, np.random.default_rng(2).permutation(mirrored_glyphs("dev").pictures)[:200]])
    pairs.append((junk, np.stack([sets.only(NO_LETTER)] * len(junk))))
    return [
        (voters.votes(reduced(pictures, NETWORK_SIDE), _VOTES["fused"]), allowed)
        for pictures, allowed in pairs
    ]


def _taught_hands(name: str, seed: int) -> _Ballots:
    """Each writer teaches two samples of each isolated letter; every fifth teaches only half the letters.

    Every sixth also swaps the names of two letters, which stands for shapes of their own.
    """
    cells, noise, ballots = sets.glyphs(name, "dev"), np.random.default_rng(seed), []
    _, letters, forms, _ = sets.cells(name, "dev")
    for turn, writer in enumerate(np.unique(cells.writers), seed):
        labels = np.array([CLASSES.index(letter) for letter in letters])
        is_own = (cells.writers == writer) & (labels < FIRST_DIGIT) & np.isin(forms, ["isolated", ""])
        own = noise.permutation(np.flatnonzero(is_own))
        classes = [label for label in np.unique(labels[own]) if turn % 5 or noise.random() < 0.5]
        renamed, swapped = np.arange(OUTPUTS), noise.choice(classes, 0 if turn % 6 else 2, replace=False)
        renamed[swapped] = swapped[::-1]
        labels = renamed[labels]
        taught = np.concatenate([own[labels[own] == label][:2] for label in classes])
        glyphs = np.stack([cv2.resize(picture, (SIDE, SIDE)) for picture in cells.pictures[taught]])
        voters = Voters(Hand(glyphs, tuple(CLASSES[label] for label in labels[taught])))
        rest = np.setdiff1d(own, taught)
        votes = voters.votes(
            reduced(cells.pictures[rest], NETWORK_SIDE), [*_VOTES["fused"], *_OWN_VOTES["fused"], "taught"]
        )
        ballots.append((votes, cells.allowed[rest][:, renamed]))
    return ballots


def _log_frequencies() -> list[float]:
    """How much more common each class is in running text than the average letter."""
    text = " ".join(line.text for line in labelled("handwriting/khatt-lines", "train"))
    counts = np.array([text.count(name) + 20 for name in CLASSES])
    return [*np.log(counts / counts[:FIRST_DIGIT].mean()).round(2).tolist(), 0.0]


def main() -> None:
    unknown = _unknown_hands()
    taught = [
        ballot for name in ("hmbd", "ahcd") for seed in range(3) for ballot in _taught_hands(name, seed)
    ]
    alone, with_a_hand = {name: _fit(unknown, votes) for name, votes in _VOTES.items()}, {}
    for name, own_votes in _OWN_VOTES.items():
        ballots = [
            (votes | {"verdict": open_verdict(weighted(votes, alone[name]))}, right)
            for votes, right in taught
        ]
        with_a_hand[name] = _fit(ballots, ["verdict", *own_votes, "taught"])
    weights = {"version": 1, "alone": alone, "with a hand": with_a_hand, "log frequency": _log_frequencies()}
    (FOLDER / "letters.json").write_text(json.dumps(weights) + "\n")


if __name__ == "__main__":
    main()
