"""The finder: a small U-Net (Ronneberger, Fischer and Brox, 2015) of plain convolutions."""

from torch import Tensor, nn

from ....core.find.maps import BLOCK, COARSE_CHANNELS, FINE, FINE_MAPS
from ...networks.layers import convolution

_HALVING = (2, 2)

# The sets of channels that each convolution takes and gives, for starting from a wider network.
WIRING = {
    "down_4.0": ("", "4"),
    "down_8.0.0": ("4", "8 inner"),
    "down_8.1.0": ("8 inner", "8"),
    "down_16.0.0": ("8", "16 inner"),
    "down_16.1.0": ("16 inner", "16"),
    "down_32.0.0": ("16", "32 inner"),
    "down_32.1.0": ("32 inner", "32"),
    "down_32.2.0": ("32", "16"),
    "up_16.0": ("16", "8"),
    "up_8.0": ("8", "4"),
    "up_4.0": ("4", "fine"),
    "coarse.0.0": ("8", "coarse"),
    "coarse.1": ("coarse", ""),
    "fine": ("fine", ""),
}


class FinderNetwork(nn.Module):
    """(batch, 16, height / 4, width / 4) to the coarse map and the fine ones. Layers are named by stride."""

    def __init__(self) -> None:
        super().__init__()
        self.down_4 = convolution(BLOCK**2, 24)
        self.down_8 = nn.Sequential(convolution(24, 40, stride=_HALVING), convolution(40, 40))
        self.down_16 = nn.Sequential(convolution(40, 64, stride=_HALVING), convolution(64, 64))
        self.down_32 = nn.Sequential(
            convolution(64, 80, stride=_HALVING), convolution(80, 80), convolution(80, 64)
        )
        self.up_16 = convolution(64, 40)
        self.up_8 = convolution(40, 24, (1, 1))
        self.up_4 = convolution(24, 16)
        self.enlarge = nn.Upsample(scale_factor=2)
        self.coarse = nn.Sequential(convolution(40, 48, (1, 1)), nn.Conv2d(48, COARSE_CHANNELS, 1))
        self.fine = nn.Conv2d(16, FINE_MAPS * (BLOCK // FINE) ** 2, 1)

    def forward(self, blocks: Tensor) -> tuple[Tensor, Tensor]:
        at_4 = self.down_4(blocks)
        at_8 = self.down_8(at_4)
        at_16 = self.down_16(at_8)
        at_16 = self.up_16(at_16 + self.enlarge(self.down_32(at_16)))
        at_8 = at_8 + self.enlarge(at_16)
        return self.coarse(at_8), self.fine(self.up_4(at_4 + self.enlarge(self.up_8(at_8))))
