"""The finder: a small U-Net (Ronneberger, Fischer and Brox, 2015) of plain convolutions."""

from torch import Tensor, nn

from ....core.find.maps import BLOCK, FINE, LIGHT
from ...networks.layers import convolution

_HALVING = (2, 2)


class FinderNetwork(nn.Module):
    """(batch, 16, height / 4, width / 4) to the coarse map and the fine ones. Layers are named by stride."""

    def __init__(self) -> None:
        super().__init__()
        self.down_4 = convolution(BLOCK**2, 32)
        self.down_8 = nn.Sequential(convolution(32, 48, stride=_HALVING), convolution(48, 48))
        self.down_16 = nn.Sequential(convolution(48, 64, stride=_HALVING), convolution(64, 64))
        self.down_32 = nn.Sequential(
            convolution(64, 80, stride=_HALVING), convolution(80, 80), convolution(80, 64)
        )
        self.up_16 = convolution(64, 48)
        self.up_8 = convolution(48, 32)
        self.up_4 = convolution(32, 16)
        self.enlarge = nn.Upsample(scale_factor=2)
        self.coarse = nn.Sequential(convolution(48, 48, (1, 1)), nn.Conv2d(48, LIGHT + 1, 1))
        self.fine = nn.Conv2d(16, 2 * (BLOCK // FINE) ** 2, 1)

    def forward(self, blocks: Tensor) -> tuple[Tensor, Tensor]:
        at_4 = self.down_4(blocks)
        at_8 = self.down_8(at_4)
        at_16 = self.down_16(at_8)
        at_16 = self.up_16(at_16 + self.enlarge(self.down_32(at_16)))
        at_8 = at_8 + self.enlarge(at_16)
        return self.coarse(at_8), self.fine(self.up_4(at_4 + self.enlarge(self.up_8(at_8))))
