"""The line model: 2-D convolutions see shapes, 1-D ones see their neighbours along the line."""

from typing import cast

import numpy as np
import torch
from torch import Tensor, nn

from ....core.lines.codec import SYMBOLS
from ....core.lines.strip import COLUMNS_PER_FRAME, ROWS
from ....core.runtime.arrays import Floats, Ink
from ..layers import convolution

_WIDTH = 256
_DILATIONS = (1, 2, 4, 1, 2)


class LineNetwork(nn.Module):
    """(batch, 1, 48, columns) to (batch, symbols, 1, columns / 4), with no reshape on the way."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = nn.Sequential(convolution(1, 32, (5, 5), (2, 2)), convolution(32, 64, stride=(2, 2)))
        self.fine = convolution(64, 64)
        self.halve = convolution(64, 96, stride=(2, 1))
        self.coarse = convolution(96, 96)
        self.collapse = nn.Sequential(
            nn.Conv2d(96, _WIDTH, (ROWS // 8, 1), bias=False), nn.BatchNorm2d(_WIDTH), nn.ReLU()
        )
        self.context = nn.ModuleList(
            convolution(_WIDTH, _WIDTH, (1, 3), dilation=step) for step in _DILATIONS
        )
        self.dropout = nn.Dropout(0.1)
        self.name = nn.Conv2d(_WIDTH, len(SYMBOLS), 1)

    def forward(self, strips: Tensor) -> Tensor:
        shapes = self.stem(strips)
        shapes = self.halve(shapes + self.fine(shapes))
        frames = self.dropout(self.collapse(shapes + self.coarse(shapes)))
        for layer in self.context:
            frames = frames + layer(frames)
        return self.name(self.dropout(frames))

    def take_stacked_rows(self) -> None:
        """Rewrite the first convolution to give the same result from what `strip.stacked` makes."""
        layers = cast(nn.Sequential, self.stem[0])
        weight = cast(Tensor, layers[0].weight)
        layers[0] = nn.Conv2d(5, len(weight), (1, 5), (1, 2), (0, 2), bias=False)
        layers[0].weight = nn.Parameter(weight.transpose(1, 2).contiguous())


def log_probabilities(network: nn.Module, strip: Ink) -> Floats:
    """(frames, symbols) for one strip, in floating point."""
    # A few fixed widths, since the convolution library prepares itself anew for each.
    padded = np.pad(strip, ((0, 0), (0, -strip.shape[1] % 128)))
    with torch.no_grad():
        scores = network(torch.from_numpy(padded)[None, None] / 255)
    return scores[0, :, 0].T.log_softmax(1).numpy()[: strip.shape[1] // COLUMNS_PER_FRAME]
