"""The building blocks of every convolutional network here."""

from torch import Tensor, nn


def convolution(
    inputs: int,
    outputs: int,
    kernel: tuple[int, int] = (3, 3),
    stride: tuple[int, int] = (1, 1),
    dilation: int = 1,
) -> nn.Sequential:
    """Convolution, batch norm and ReLU, which export folds into one int8 operation."""
    padding = (kernel[0] // 2, kernel[1] // 2 * dilation)
    return nn.Sequential(
        nn.Conv2d(inputs, outputs, kernel, stride, padding, (1, dilation), bias=False),
        nn.BatchNorm2d(outputs),
        nn.ReLU(inplace=True),
    )


class Residual(nn.Sequential):
    """`depth` convolutions, whose result is added to what they were given."""

    def __init__(self, channels: int, depth: int = 1) -> None:
        super().__init__(*(convolution(channels, channels) for _ in range(depth)))

    def forward(self, shapes: Tensor) -> Tensor:
        return shapes + super().forward(shapes)
