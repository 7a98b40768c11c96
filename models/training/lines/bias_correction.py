"""Take the mean of int8's rounding errors out of each layer's bias.

Most of a strip is blank paper. A layer gives one value for all of that, so its rounding error does not
average out. Nagel and others, "Data-free quantization through weight equalization and bias correction", 2019.
"""

from dataclasses import replace
from pathlib import Path

import numpy as np
import torch
from torch import Tensor, nn

from ....core.runtime.arrays import Floats, Ink
from ....core.runtime.network import Network
from ....core.runtime.weights import layers_of, with_last_layers, without_last_layers
from ...networks.lines import LineNetwork


def with_corrected_biases(model: bytes, network: LineNetwork, inputs: Ink) -> bytes:
    """`model` is `network` in int8, and `inputs` are a batch that both take."""
    wanted, layers = _mean_inputs(network, inputs), layers_of(model)
    for place in range(1, len(layers)):  # in order, since each correction changes what the next layer sees
        (seen,) = Network(Path("lines.tflite"), without_last_layers(model, len(layers) - place))(inputs)
        means, count = wanted[place]
        error = seen.sum(axis=(0, 1, 2), dtype=np.float64) / count - means  # `seen` may be padded with zeros
        layer = layers[place]
        layers[place] = replace(layer, bias=layer.bias - layer.weights.sum(axis=(1, 2)) @ error)
        model = with_last_layers(model, layers[place:])
    return model


def _mean_inputs(network: LineNetwork, inputs: Ink) -> list[tuple[Floats, int]]:
    """For each convolution, the mean of each channel of its input, and the number of places in that."""
    means = []

    def note(_: nn.Module, given: tuple[Tensor]) -> None:
        means.append((given[0].mean((0, 2, 3)).numpy(), given[0][:, 0].numel()))

    hooks = [
        layer.register_forward_pre_hook(note) for layer in network.modules() if isinstance(layer, nn.Conv2d)
    ]
    with torch.no_grad():
        network(torch.from_numpy(inputs).permute(0, 3, 1, 2) / 255)
    for hook in hooks:
        hook.remove()
    return means
