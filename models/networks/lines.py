"""The line model: 2-D convolutions see shapes, 1-D ones see their neighbours along the line."""

from collections.abc import Mapping
from typing import NamedTuple, cast

import torch
from torch import Tensor, nn

from ...core.lines.strip import ROWS
from ...core.runtime.arrays import Floats, Ink
from .layers import convolution

_DILATIONS = (1, 2, 4, 1, 2)


class Widths(NamedTuple):
    """The channels at each depth."""

    edges: int
    fine: int
    coarse: int
    frames: int


class Ranks(NamedTuple):
    """The channels between the halves of each factorised convolution. At 0, it is whole."""

    fine: int = 0
    halve: int = 0
    coarse: int = 0
    context: int = 0


class LineNetwork(nn.Module):
    """(batch, 1, 48, columns) to (batch, symbols, 1, columns / 4), with no reshape on the way."""

    def __init__(self, symbols: int, widths: Widths, ranks: Ranks) -> None:
        super().__init__()
        edges, fine, coarse, frames = widths
        self.stem = nn.Sequential(
            convolution(1, edges, (5, 5), (2, 2)), convolution(edges, fine, stride=(2, 2))
        )
        self.fine = convolution(fine, fine, rank=ranks.fine)
        self.halve = convolution(fine, coarse, stride=(2, 1), rank=ranks.halve)
        self.coarse = convolution(coarse, coarse, rank=ranks.coarse)
        self.collapse = nn.Sequential(
            nn.Conv2d(coarse, frames, (ROWS // 8, 1), bias=False), nn.BatchNorm2d(frames), nn.ReLU()
        )
        self.context = nn.ModuleList(
            convolution(frames, frames, (1, 3), dilation=step, rank=ranks.context) for step in _DILATIONS
        )
        self.dropout = nn.Dropout(0.1)
        self.name = nn.Conv2d(frames, symbols, 1)

    @classmethod
    def holding(cls, weights: Mapping[str, Tensor]) -> "LineNetwork":
        """Ready to read, and of whatever size `weights` are."""
        layers = "name", "stem.0.1", "fine.1", "coarse.1", "collapse.1"
        symbols, *widths = (len(weights[f"{layer}.weight"]) for layer in layers)
        halves = (f"{layer}.0.down.weight" for layer in ("fine", "halve", "coarse", "context.0"))
        network = cls(symbols, Widths(*widths), Ranks(*(len(weights.get(half, ())) for half in halves)))
        network.load_state_dict(weights)
        return network.eval()

    def forward(self, strips: Tensor, inside: Tensor | None = None) -> Tensor:
        """Where strips hold several lines, `inside` is 0 for the frames between them, and else 1.

        Each line then meets zeros at its ends, as it does when it is read alone.
        """

        def parted(features: Tensor) -> Tensor:
            if inside is None:
                return features
            return features * inside.repeat_interleave(features.shape[3] // inside.shape[3], 3)

        shapes = parted(self.stem[1](parted(self.stem[0](strips))))
        shapes = parted(self.halve(parted(shapes + self.fine(shapes))))
        frames = parted(self.dropout(self.collapse(shapes + self.coarse(shapes))))
        for layer in self.context:
            frames = parted(frames + layer(frames))
        return self.name(self.dropout(frames))

    def take_stacked_rows(self) -> None:
        """Rewrite the first convolution to give the same result from what `strip.stacked` makes."""
        layers = cast(nn.Sequential, self.stem[0])
        weight = cast(Tensor, layers[0].weight)
        layers[0] = nn.Conv2d(5, len(weight), (1, 5), (1, 2), (0, 2), bias=False)
        layers[0].weight = nn.Parameter(weight.transpose(1, 2).contiguous())


def log_probabilities(network: nn.Module, strip: Ink) -> Floats:
    """(frames, symbols) for one strip, in floating point."""
    with torch.no_grad():
        scores = network(torch.from_numpy(strip)[None, None] / 255)
    return scores[0, :, 0].T.log_softmax(1).numpy()
