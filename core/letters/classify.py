"""Name glyphs by the template bank, the MLP and the CNN, alone or with their votes combined."""

import copy

import numpy as np

from ..options import Options
from ..runtime.arrays import Floats, Ink
from ..runtime.calibration import RULED_OUT, fitted, log_softmax
from ..runtime.model_files import model_path, read_model_file
from ..runtime.network import Network
from .classes import CLASSES, FIRST_DIGIT, NO_LETTER, OUTPUTS
from .features import features, gradient_directions
from .glyph import NETWORK_SIDE, reduced
from .hand import Hand
from .templates import correlations, patterns, unit_vectors

_LEFT_OUT = {"all": slice(0), "letters": slice(FIRST_DIGIT, NO_LETTER), "digits": slice(FIRST_DIGIT)}
_BATCH = 16  # glyphs at a time, which bounds the memory for their features
_CLOSE = 0.85  # a similarity above this gets a second vote
_LEAST_LOG_CHANCE = -6.0  # a taught hand can lift any letter from this floor


def template_pictures() -> Ink:
    """(outputs, templates for each, 16, 16)"""
    return read_model_file("templates.npy", np.load)


class Voters:
    """The template bank, the MLP, the CNN and a hand's own samples. Each scores 32x32 glyphs."""

    def __init__(self, hand: Hand | None = None) -> None:
        self._cnn, self._mlp = Network(model_path("cnn.tflite")), Network(model_path("mlp.tflite"))
        self.bank = unit_vectors(template_pictures()).reshape(-1, 256)
        if hand is not None and hand.letters:
            own = reduced(hand.glyphs, NETWORK_SIDE)
            self._own_labels = np.array([CLASSES.index(letter) for letter in hand.letters])
            self._own_patterns, self._own_hidden = patterns(own), self._see(own)[1]
            self._own_edges = np.concatenate(
                [_edges(some) for some in np.array_split(own, -(-len(own) // _BATCH))]
            )

    def votes(self, glyphs: Ink, names: list[str]) -> dict[str, Floats]:
        votes = {}
        if "ncc" in names:
            votes["ncc"] = correlations(glyphs, self.bank).reshape(len(glyphs), OUTPUTS, -1).max(axis=2)
        if "mlp" in names:
            votes["mlp"] = _in_batches(self._mlp, features(glyphs)[:, None, None])[0]
        if "cnn" in names or "own_hidden" in names:
            votes["cnn"], hidden = self._see(glyphs)
        if "own_hidden" in names:
            votes["own_hidden"] = self._best_own(hidden @ self._own_hidden.T)
            votes["own_hidden_close"] = (votes["own_hidden"] - _CLOSE).clip(0)
        if "own_ncc" in names:
            votes["own_ncc"] = self._best_own(correlations(glyphs, self._own_patterns))
            votes["own_ncc_close"] = (votes["own_ncc"] - _CLOSE).clip(0)
        if "own_edges" in names:
            votes["own_edges"] = self._best_own(_edges(glyphs) @ self._own_edges.T)
            votes["own_edges_close"] = (votes["own_edges"] - _CLOSE).clip(0)
        if "taught" in names:  # what a similarity must beat, so that letters not taught can still win
            votes["taught"] = self._best_own(np.ones((len(glyphs), len(self._own_labels)), np.float32))
        return votes

    def _see(self, glyphs: Ink) -> tuple[Floats, Floats]:
        scores, hidden = _in_batches(self._cnn, glyphs[..., None])
        return scores, hidden / np.maximum(np.linalg.norm(hidden, axis=1, keepdims=True), 1e-6)

    def _best_own(self, similarity: Floats) -> Floats:
        best = np.zeros((len(similarity), OUTPUTS), np.float32)
        for label in np.unique(self._own_labels):
            best[:, label] = similarity[:, self._own_labels == label].max(axis=1)
        return best


class Classifier:
    """A weighted sum of votes. The weights were fitted so that its softmax is the chance of being right."""

    def __init__(self, options: Options, hand: Hand | None = None) -> None:
        self.voters = Voters(hand)
        self._weights = fitted("letters.json")["alone"][options.classifier]
        self._with_hand = (
            fitted("letters.json")["with a hand"][options.classifier] if hand and hand.letters else {}
        )
        self._left_out = _LEFT_OUT[options.alphabet]

    def narrowed_to(self, alphabet: str) -> "Classifier":
        """The same voters, for another alphabet."""
        narrowed = copy.copy(self)
        narrowed._left_out = _LEFT_OUT[alphabet]
        return narrowed

    def log_chances(self, glyphs: Ink) -> Floats:
        """(glyphs, outputs), for 128x128 glyphs. A batch at a time, since features take much memory."""
        batches = np.array_split(glyphs, -(-len(glyphs) // _BATCH))
        return np.concatenate([self._judged(batch) for batch in batches])

    def _judged(self, glyphs: Ink) -> Floats:
        votes = self.voters.votes(reduced(glyphs, NETWORK_SIDE), [*self._weights, *self._with_hand])
        scores = weighted(votes, self._weights)
        if self._with_hand:
            scores = weighted(votes | {"verdict": open_verdict(scores)}, self._with_hand)
        scores[:, self._left_out] = RULED_OUT
        return log_softmax(scores)


def weighted(votes: dict[str, Floats], weights: dict[str, float]) -> Floats:
    """The sum of the named votes, each times its weight."""
    return np.sum([weight * votes[name] for name, weight in weights.items()], axis=0)


def open_verdict(scores: Floats) -> Floats:
    """Log chances that rule nothing out, since a writer may have a shape that nobody else uses."""
    return np.logaddexp(log_softmax(scores), _LEAST_LOG_CHANCE)


def _edges(glyphs: Ink) -> Floats:
    """Which way the strokes run. It keeps a writer's own manner, which the CNN has learnt to pass over."""
    return unit_vectors(gradient_directions(glyphs)[:, None])


def _in_batches(network: Network, inputs: Ink) -> list[Floats]:
    """A fixed batch keeps the interpreter's memory small and spares it from resizing."""
    size = _BATCH if len(inputs) > 2 else 1
    padded = np.pad(inputs, ((0, -len(inputs) % size), (0, 0), (0, 0), (0, 0)))
    batches = [network(padded[start : start + size]) for start in range(0, len(padded), size)]
    return [np.concatenate(outputs)[: len(inputs), 0, 0] for outputs in zip(*batches, strict=True)]
