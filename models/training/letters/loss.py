"""What all three letter classifiers are trained to make small."""

import torch
from torch import Tensor

from ....core.runtime.arrays import Bools

_SMOOTHING = 0.03  # of each label is spread over all classes, since the sets have slips


def cross_entropy(scores: Tensor, allowed: Bools) -> Tensor:
    """Any allowed class counts as right."""
    log_chances = scores.flatten(1).float().log_softmax(1)
    right = log_chances.masked_fill(~torch.from_numpy(allowed), -1e4).logsumexp(1)
    return -((1 - _SMOOTHING) * right.mean() + _SMOOTHING * log_chances.mean())
