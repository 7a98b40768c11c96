"""Models that teach together, since they make different mistakes."""

from collections.abc import Sequence

import torch
from torch import Tensor, nn

from .loss import line_loss
from .sample import Example

_PARTNER_SHARES = 0, 0.3  # of the scores; on `dev`, 0.3 does better than a half, or a mean of the chances


class Ensemble(nn.Module):
    """The teachers, and a release's model as their partner. All have one ancestor, so their frames agree.

    The partner has a say only in the lines that it brings nearer to their labels. So it does not pass on its
    faults with signs, print and languages that it never learnt.
    """

    def __init__(self, teachers: Sequence[nn.Module], partner: nn.Module) -> None:
        super().__init__()
        self.teachers, self.partner = nn.ModuleList(teachers), partner

    def forward(self, batch: list[Example]) -> Tensor:
        """(frames, symbols) for the examples set end to end."""
        lengths = [example.frames for example in batch]
        mean = torch.stack([teacher(batch)[0].float() for teacher in self.teachers]).mean(0)
        taught, second = mean.split(lengths), self.partner(batch).float().split(lengths)
        return torch.cat([_nearest_mean(*line) for line in zip(taught, second, batch, strict=True)])


def _nearest_mean(taught: Tensor, second: Tensor, example: Example) -> Tensor:
    means = (torch.lerp(taught, second, share) for share in _PARTNER_SHARES)
    return min(means, key=lambda scores: line_loss(scores, example.sample).item())
