"""The building blocks of every convolutional network here."""

from torch import Tensor, nn


def convolution(
    inputs: int,
    outputs: int,
    kernel: tuple[int, int] = (3, 3),
    stride: tuple[int, int] = (1, 1),
    dilation: int = 1,
    rank: int = 0,
) -> nn.Sequential:
    """Convolution, batch norm and ReLU, which export folds into one operation; with a `rank`, into two."""
    padding = (kernel[0] // 2, kernel[1] // 2 * dilation)
    whole = nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, dilation), bias=False)
    return nn.Sequential(
        Factorised(whole, rank) if rank else whole, nn.BatchNorm2d(outputs), nn.ReLU(inplace=True)
    )


class Factorised(nn.Module):
    """Stands for a convolution with two cheaper ones: down each column to `rank` channels, then along."""

    def __init__(self, whole: nn.Conv2d, rank: int) -> None:
        super().__init__()
        (rows, columns), (row_step, column_step) = whole.kernel_size, whole.stride
        dilation = whole.dilation[1]
        self.down = nn.Conv2d(whole.in_channels, rank, (rows, 1), (row_step, 1), (rows // 2, 0), bias=False)
        padding = 0, columns // 2 * dilation
        self.along = nn.Conv2d(
            rank, whole.out_channels, (1, columns), (1, column_step), padding, (1, dilation), bias=False
        )

    def forward(self, features: Tensor) -> Tensor:
        return self.along(self.down(features))


class Residual(nn.Sequential):
    """`depth` convolutions, whose result is added to what they were given."""

    def __init__(self, channels: int, depth: int = 1) -> None:
        super().__init__(*(convolution(channels, channels) for _ in range(depth)))

    def forward(self, shapes: Tensor) -> Tensor:
        return shapes + super().forward(shapes)
