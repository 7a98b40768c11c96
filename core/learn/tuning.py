"""Fine-tune the line model's last layers in NumPy: the forward pass, its gradient, and Adam.

The layers before them stay in int8, and give the features. Kohút and Hradiš, "Fine-tuning is a surprisingly
effective domain adaptation baseline in handwriting recognition", 2023.
"""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from ..decode.align import label_chances
from ..runtime.arrays import Floats, Ints
from ..runtime.calibration import log_softmax
from ..runtime.weights import Layer

_DROPOUT = 0.1  # of the first and last layers' features, as in the model's own training
_FIRST_PACE, _LAST_PACE = 3.5, 0.3  # times the others'; a hand differs in its shapes, not in their names
_MOMENTUM, _SMOOTHING, _TINY = 0.9, 0.99, 1e-8  # Adam's


def tunable(layers: Sequence[Layer]) -> tuple[Layer, ...]:
    """The one that turns a column of shapes into a frame, and all after it, which see one row of frames."""
    first = max(place for place, layer in enumerate(layers) if layer.weights.shape[1] > 1)
    return tuple(layers[first:])


class Tuner:
    """A copy of some layers, with the state of the Adam optimiser that trains it."""

    def __init__(self, layers: Sequence[Layer], seed: int) -> None:
        self.layers = tuple(Layer(each.weights.copy(), each.bias.copy(), each.dilation) for each in layers)
        self._arrays = [array for layer in self.layers for array in (_matrix(layer), layer.bias)]
        # Each filter moves in proportion to its size, since folding batch norm in left their sizes uneven.
        sizes = [np.sqrt(np.square(_matrix(layer)).mean(axis=1)) for layer in self.layers]
        sizes[0] *= _FIRST_PACE
        sizes[-1] *= _LAST_PACE
        self._paces = [pace for size in sizes for pace in (size[:, None], size)]
        self._means, self._squares = ([np.zeros_like(array) for array in self._arrays] for _ in range(2))
        self._steps, self._noise = 0, np.random.default_rng(seed)

    def learn(self, features: Floats, labels: Ints, rate: float) -> None:
        """One step on one line. `features` are (rows, frames, channels)."""
        _, gradients = gradients_of(self.layers, features, labels, self._noise)
        self._steps += 1
        unbiased = float(rate * np.sqrt(1 - _SMOOTHING**self._steps) / (1 - _MOMENTUM**self._steps))
        for array, gradient, mean, square, pace in zip(
            self._arrays, gradients, self._means, self._squares, self._paces, strict=True
        ):
            mean += (1 - _MOMENTUM) * (gradient - mean)
            square += (1 - _SMOOTHING) * (gradient * gradient - square)
            array -= mean / (np.sqrt(square) + _TINY) * (unbiased * pace)


def gradients_of(
    layers: Sequence[Layer], features: Floats, labels: Ints, noise: np.random.Generator | None = None
) -> tuple[float, list[Floats]]:
    """The CTC loss, and its gradient for each layer's matrix and bias in turn. `noise` turns dropout on."""
    first, *context, last = layers
    columns = features.transpose(1, 0, 2).reshape(features.shape[1], -1)
    frames = (columns @ _matrix(first).T + first.bias).clip(0)
    first_gate = _dropout(frames, noise) * (frames > 0)
    frames *= first_gate
    remembered = []
    for block in _blocks(context):
        added, inputs = frames, []
        for layer in block:
            inputs.append(_with_neighbours(added, layer))
            added = inputs[-1] @ _matrix(layer).T + layer.bias
        remembered.append((block, inputs, added > 0))
        frames = frames + added.clip(0)
    last_gate = _dropout(frames, noise)
    frames *= last_gate
    log_chances = log_softmax(frames @ _matrix(last).T + last.bias)

    likelihood, wanted = label_chances(log_chances, labels)
    slope = np.exp(log_chances) - wanted
    gradients = [slope.T @ frames, slope.sum(axis=0)]
    slope = slope @ _matrix(last) * last_gate
    for block, inputs, was_on in reversed(remembered):
        through: Floats = slope * was_on
        for layer, seen in zip(reversed(block), reversed(inputs), strict=True):
            gradients[:0] = through.T @ seen, through.sum(axis=0)
            through = _back_to_neighbours(through @ _matrix(layer), layer)
        slope += through
    slope *= first_gate
    return -likelihood, [slope.T @ columns, slope.sum(axis=0), *gradients]


def _matrix(layer: Layer) -> Floats:
    return layer.weights.reshape(len(layer.weights), -1)


def _looks_along(layer: Layer) -> bool:
    return bool(layer.weights.shape[2] > 1)


def _blocks(context: Sequence[Layer]) -> list[Sequence[Layer]]:
    """Each block adds to the frames. It is a 1x3 convolution, and if factorised, a 1x1 before that."""
    ends = [place + 1 for place, layer in enumerate(context) if _looks_along(layer)]
    return [context[start:end] for start, end in pairwise([0, *ends])]


def _with_neighbours(frames: Floats, layer: Layer) -> Floats:
    """Each frame between the two others that `layer` sees: its convolution as a matrix product."""
    if not _looks_along(layer):
        return frames
    padded = np.pad(frames, ((layer.dilation, layer.dilation), (0, 0)))
    return np.hstack([padded[: len(frames)], frames, padded[2 * layer.dilation :]])


def _back_to_neighbours(slope: Floats, layer: Layer) -> Floats:
    """From the slope for what `_with_neighbours` gave, the slope for its frames."""
    if not _looks_along(layer):
        return slope
    to_earlier, to_own, to_later = np.split(slope, 3, axis=1)
    to_own[: -layer.dilation] += to_earlier[layer.dilation :]
    to_own[layer.dilation :] += to_later[: -layer.dilation]
    return to_own


def _dropout(frames: Floats, noise: np.random.Generator | None) -> Floats:
    if noise is None:
        return np.ones_like(frames)
    return (noise.random(frames.shape, np.float32) > _DROPOUT) * np.float32(1 / (1 - _DROPOUT))
