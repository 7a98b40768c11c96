"""The line model: 2-D convolutions see shapes, 1-D ones see their neighbours along the line."""

from torch import Tensor, nn

from ....core.lines.codec import SYMBOLS
from ....core.lines.strip import ROWS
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
