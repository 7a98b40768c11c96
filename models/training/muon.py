"""Muon: momentum whose step is made orthogonal. Jordan and others, 2024.

torch's own always computes in bfloat16, which is slow on a processor that lacks it.
"""

from collections.abc import Sequence

import torch
from torch import Tensor

from .precision import fast_arithmetic

_MOMENTUM, _WEIGHT_DECAY = 0.95, 0.1
_NEWTON_SCHULZ, _ROUNDS = (3.4445, -4.775, 2.0315), 4
_ADAM_STEP = 0.2  # the usual size of AdamW's step, so that one rate serves both


class Muon(torch.optim.Optimizer):
    """A convolution counts as a matrix with a row for each filter."""

    def __init__(self, weights: Sequence[Tensor]) -> None:
        super().__init__(weights, {"lr": 0.0})

    @torch.no_grad()
    def step(self) -> None:  # type: ignore[override]
        (group,) = self.param_groups
        for weight in (each for each in group["params"] if each.grad is not None):
            momentum = self.state[weight].setdefault("momentum", torch.zeros_like(weight))
            momentum.lerp_(weight.grad, 1 - _MOMENTUM)
            step = _orthogonal(weight.grad.lerp(momentum, _MOMENTUM).flatten(1))
            weight.mul_(1 - group["lr"] * _WEIGHT_DECAY)
            weight.add_(step.reshape_as(weight), alpha=-group["lr"] * _ADAM_STEP * max(step.shape) ** 0.5)


def _orthogonal(matrix: Tensor) -> Tensor:
    if len(matrix) > matrix.shape[1]:
        return _orthogonal(matrix.T).T
    a, b, c = _NEWTON_SCHULZ
    matrix = matrix / matrix.norm().clamp(min=1e-7)
    with fast_arithmetic():
        for _ in range(_ROUNDS):
            gram = matrix @ matrix.T
            matrix = torch.addmm(matrix, torch.addmm(gram, gram, gram, beta=b, alpha=c), matrix, beta=a)
    return matrix.float()
