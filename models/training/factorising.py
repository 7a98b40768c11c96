"""Turn whole convolutions into factorised ones, and back.

Jaderberg, Vedaldi and Zisserman, "Speeding up convolutional neural networks with low rank expansions", 2014.
"""

import torch
from torch import Tensor, nn

from ..networks.layers import Factorised


def factorise_into(network: nn.Module, whole: dict[str, Tensor]) -> None:
    """`whole` are the weights of the same network with no convolution factorised."""
    weights = dict(whole)
    for name, module in network.named_modules():
        if isinstance(module, Factorised):
            factors = _factors(weights.pop(f"{name}.weight"), module.down.out_channels)
            weights[f"{name}.down.weight"], weights[f"{name}.along.weight"] = factors
    network.load_state_dict(weights)


def multiplied_out(weights: dict[str, Tensor]) -> dict[str, Tensor]:
    """The weights of a network with no convolution factorised, that gives the same results."""
    whole = dict(weights)
    for name in (key.removesuffix(".down.weight") for key in weights if key.endswith(".down.weight")):
        down, along = whole.pop(f"{name}.down.weight"), whole.pop(f"{name}.along.weight")
        whole[f"{name}.weight"] = torch.einsum("orx,riy->oiyx", along[:, :, 0], down[..., 0])
    return whole


def _factors(filters: Tensor, rank: int) -> tuple[Tensor, Tensor]:
    """The pair whose product is nearest to `filters`."""
    outputs, inputs, rows, columns = filters.shape
    matrix = filters.permute(0, 3, 1, 2).reshape(outputs * columns, inputs * rows)
    directions = torch.linalg.svd(matrix, full_matrices=False).Vh[:rank]
    # Any rotation gives the same product. A random one evens out the channels, which share one range in int8.
    down = torch.linalg.qr(torch.randn(rank, rank)).Q @ directions
    along = matrix @ down.T
    # Muon's steps have one size in every layer, so both factors get weights of one size.
    balance = (along.std() / down.std()).sqrt()
    return (
        (down * balance).reshape(rank, inputs, rows, 1),
        (along / balance).reshape(outputs, 1, columns, rank).permute(0, 3, 1, 2),
    )
