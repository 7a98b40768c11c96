"""Start a network from a larger one's most telling channels.

Liu and others, "Learning efficient convolutional networks through network slimming", 2017.
"""

from collections import defaultdict
from collections.abc import Mapping

import torch
from torch import Tensor, nn

Weights = dict[str, Tensor]
_OF_A_NORM = "weight", "bias", "running_mean", "running_var"


def prune_into(network: nn.Module, larger: Weights, wiring: Mapping[str, tuple[str, str]]) -> None:
    """`wiring` names the sets of channels that each convolution takes and gives; "" is a set that stays.

    A convolution `x.0` has its batch norm in `x.1`.
    """
    own, kept = network.state_dict(), {}
    strength: dict[str, Tensor | int] = defaultdict(int)
    use: dict[str, Tensor | int] = defaultdict(int)
    for name, (takes, gives) in wiring.items():
        weight = larger[f"{name}.weight"]
        if takes:
            use[takes] += (weight / weight.norm()).square().sum((0, 2, 3))
        if gives:
            strength[gives] += larger[f"{name[:-1]}1.weight"].square()
    for name, (_, gives) in wiring.items():
        if gives:
            kept[gives] = (
                torch.as_tensor(strength[gives] * use[gives]).topk(len(own[f"{name}.weight"])).indices
            )
    for name, (takes, gives) in wiring.items():
        outputs, target = kept.get(gives, slice(None)), own[f"{name}.weight"]
        weight = larger[f"{name}.weight"][outputs][:, kept.get(takes, slice(None))][: len(target)]
        target[: len(weight)] = weight if weight.shape[2:] == target.shape[2:] else weight.sum((2, 3), True)
        for key in [f"{name[:-1]}1.{part}" for part in _OF_A_NORM] if gives else [f"{name}.bias"]:
            own[key][: len(weight)] = larger[key][outputs][: len(weight)]
