"""Two models that teach together, since they make different mistakes."""

import torch
from torch import Tensor, nn

from .loss import line_loss
from .sample import Example

_START_SHARES = 0, 0.3  # of the scores; on `dev`, 0.3 does better than a half, or a mean of the chances


class Ensemble(nn.Module):
    """The teacher, and the student as it starts. Both come from one release, so their frames agree.

    The start has a say only in the lines that it brings nearer to their labels. So it does not pass on its
    faults with signs, print and languages that it never learnt.
    """

    def __init__(self, teacher: nn.Module, start: nn.Module) -> None:
        super().__init__()
        self.teacher, self.start = teacher, start

    def forward(self, batch: list[Example]) -> Tensor:
        """(frames, symbols) for the examples set end to end."""
        lengths = [example.frames for example in batch]
        taught, own = (
            scores.float().split(lengths) for scores in (self.teacher(batch)[0], self.start(batch))
        )
        return torch.cat([_nearest_mean(*line) for line in zip(taught, own, batch, strict=True)])


def _nearest_mean(taught: Tensor, own: Tensor, example: Example) -> Tensor:
    means = (torch.lerp(taught, own, share) for share in _START_SHARES)
    return min(means, key=lambda scores: line_loss(scores, example.sample).item())
