"""The two letter networks. Both take channels-first input from 0 to 1."""

from torch import Tensor, nn

from ....core.letters.classes import OUTPUTS
from ....core.letters.features import FEATURES
from ...networks.layers import convolution

_HIDDEN = 192


class GlyphNetwork(nn.Module):
    """A 32x32 glyph to class scores, and the hidden layer by which a taught hand is matched."""

    def __init__(self) -> None:
        super().__init__()
        self.see = nn.Sequential(
            convolution(1, 32, (5, 5), (2, 2)),
            convolution(32, 48),
            convolution(48, 48),
            convolution(48, 96, stride=(2, 2)),
            convolution(96, 96),
            convolution(96, 128, stride=(2, 2)),
            convolution(128, 128),
            nn.Conv2d(128, _HIDDEN, 4, bias=False),
            nn.BatchNorm2d(_HIDDEN),
            nn.ReLU(),
        )
        self.name = nn.Sequential(nn.Dropout(0.15), nn.Conv2d(_HIDDEN, OUTPUTS, 1))

    def forward(self, glyphs: Tensor) -> tuple[Tensor, Tensor]:
        hidden = self.see(glyphs)
        return self.name(hidden), hidden


class FeatureNetwork(nn.Module):
    """The MLP. Its layers are 1x1 convolutions, so that it exports like the other models."""

    def __init__(self) -> None:
        super().__init__()
        self.layers = nn.Sequential(
            convolution(FEATURES, 512, (1, 1)),
            nn.Dropout(0.1),
            convolution(512, 256, (1, 1)),
            nn.Dropout(0.1),
            nn.Conv2d(256, OUTPUTS, 1),
        )

    def forward(self, features: Tensor) -> tuple[Tensor]:
        return (self.layers(features),)
