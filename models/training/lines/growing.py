"""Start the teacher from a release's line model, so that it reads as well as that from its first step.

Chen, Goodfellow and Shlens, "Net2Net", 2016.
"""

import torch
from torch import Tensor

from ..factorising import multiplied_out
from .sample import FINENESS
from .teacher import Teacher

_QUIET = 0.02  # the scale of a new layer's output; at zero, a ReLU would pass no gradient
_UNSEEN_BIAS = -4.0  # of a new symbol


def grow(teacher: Teacher, released: dict[str, Tensor]) -> None:
    old, new = multiplied_out(released), teacher.state_dict()
    weight, bias = old.pop("name.weight").flatten(1), old.pop("name.bias")
    new["classifier.weight"][: len(weight)] = weight
    new["classifier.bias"].fill_(_UNSEEN_BIAS)[: len(bias)] = bias
    old["stem.0.0.weight"] = _for_the_fine_strip(old["stem.0.0.weight"])
    for name in ("coarser.1.weight", "deep.3.weight", "unpair.0.weight", "unpair.1.bias"):
        new[name] *= _QUIET
    teacher.load_state_dict(new | old)


def _for_the_fine_strip(filters: Tensor) -> Tensor:
    """5x5 filters, spread over the 9x9 finer pixels that three patches by three hold."""
    starts, fine = torch.arange(5)[:, None] * FINENESS, torch.arange(9)
    shares = (torch.minimum(starts + FINENESS, fine + 1) - torch.maximum(starts, fine)).clamp(
        min=0
    ) / FINENESS
    spread = shares.T @ filters[:, 0] @ shares
    return spread.reshape(-1, 3, 3, 3, 3).permute(0, 2, 4, 1, 3).flatten(1, 2)
