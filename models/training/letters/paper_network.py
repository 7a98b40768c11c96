"""Sahlol and Suen's own recipe, to compare the shipped MLP with. It ships nothing.

python -m warraq.models.training.letters.paper_network

A 133-70-28 network of logistic units, mean squared error, and Møller's scaled conjugate gradient
("A scaled conjugate gradient algorithm for fast supervised learning", Neural Networks 6, 1993).
"""

from collections.abc import Callable

import numpy as np

from ....core.letters.features import PAPER_FEATURES, paper_features
from ....core.letters.glyph import NETWORK_SIDE, normalise, reduced
from ....core.papers.binarisation import otsu
from ....core.papers.noise import dilate, fill_bridge_clean, median
from ....core.papers.slant import slant_by_shear
from ....core.papers.straighten import sheared
from ....core.runtime.arrays import Floats, Ints
from . import sets

_HIDDEN, _LETTERS = 70, 28
_STEPS = 400


def scaled_conjugate_gradient(
    error_and_slope: Callable[[Floats], tuple[float, Floats]], weights: Floats, steps: int
) -> Floats:
    """Conjugate directions with no line search: the step comes from the curvature, damped as needed."""
    error, slope = error_and_slope(weights)
    direction, damping = -slope, 1e-6
    curvature = None
    for step in range(1, steps + 1):
        length = float(direction @ direction)
        if length < 1e-24:
            break
        if curvature is None:
            nudge = 1e-4 / np.sqrt(length)
            curvature = float(direction @ (error_and_slope(weights + nudge * direction)[1] - slope)) / nudge
        if curvature + damping * length <= 0:
            damping = -2 * curvature / length
        damped, descent = curvature + damping * length, float(-direction @ slope)
        tried = weights + descent / damped * direction
        new_error, new_slope = error_and_slope(tried)
        fit = 2 * damped * (error - new_error) / max(descent**2, 1e-300)  # 1 where the error is a parabola
        if fit >= 0:
            carried = 0 if step % len(weights) == 0 else new_slope @ (new_slope - slope) / descent
            weights, error, slope, curvature = tried, new_error, new_slope, None
            direction = carried * direction - slope
        if fit >= 0.75:
            damping /= 4
        elif fit < 0.25:
            damping += damped * (1 - fit) / length
    return weights


def _layers(weights: Floats) -> tuple[Floats, Floats]:
    first, second = np.split(weights, [(PAPER_FEATURES + 1) * _HIDDEN])
    return first.reshape(-1, _HIDDEN), second.reshape(-1, _LETTERS)


def _forward(weights: Floats, inputs: Floats) -> tuple[Floats, Floats]:
    first, second = _layers(weights)
    hidden = 0.5 + 0.5 * np.tanh((inputs @ first[1:] + first[0]) / 2)
    return hidden, 0.5 + 0.5 * np.tanh((hidden @ second[1:] + second[0]) / 2)


def _error_and_slope(weights: Floats, inputs: Floats, targets: Floats) -> tuple[float, Floats]:
    hidden, outputs = _forward(weights, inputs)
    at_output = 2 * (outputs - targets) * outputs * (1 - outputs) / len(inputs)
    at_hidden = at_output @ _layers(weights)[1][1:].T * hidden * (1 - hidden)
    slopes = [at_hidden.sum(axis=0), inputs.T @ at_hidden, at_output.sum(axis=0), hidden.T @ at_output]
    return float(((outputs - targets) ** 2).sum() / len(inputs)), np.concatenate(
        [each.ravel() for each in slopes]
    )


def _prepared(split: str) -> tuple[Floats, Ints]:
    """The paper's steps: median, Otsu, slant, fill, bridge, clean, dilate, size."""
    inks, letters, _, _ = sets.cells("ahcd", split)
    glyphs = []
    for ink in inks:
        ink = 255 * otsu(median(ink.repeat(2, axis=0).repeat(2, axis=1)))
        upright = otsu(sheared(ink, -slant_by_shear(ink)))
        glyphs.append(normalise(255 * dilate(fill_bridge_clean(upright))))
    return paper_features(reduced(np.stack(glyphs), NETWORK_SIDE)).astype(float), np.unique(
        letters, return_inverse=True
    )[1]


def main() -> None:
    (inputs, labels), (dev_inputs, dev_labels) = _prepared("train"), _prepared("dev")
    low, span = inputs.min(axis=0), np.ptp(inputs, axis=0).clip(1e-6)
    inputs, dev_inputs = (2 * (each - low) / span - 1 for each in (inputs, dev_inputs))
    start = np.random.default_rng(1).normal(0, 0.1, (PAPER_FEATURES + 1) * _HIDDEN + (_HIDDEN + 1) * _LETTERS)
    _layers(start)[1][0] = -np.log(_LETTERS)
    targets = np.eye(_LETTERS)[labels]
    weights = scaled_conjugate_gradient(lambda each: _error_and_slope(each, inputs, targets), start, _STEPS)
    print(
        f"AHCD dev: {100 * np.mean(_forward(weights, dev_inputs)[1].argmax(axis=1) == dev_labels):.1f}% right"
    )


if __name__ == "__main__":
    main()
