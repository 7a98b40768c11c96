"""The shipped line model, while it learns from labels or from the teacher.

Hinton, Vinyals and Dean, "Distilling the knowledge in a neural network", 2015.
"""

from collections import deque
from collections.abc import Callable, Sequence
from random import Random

import numpy as np
import torch
from torch import Tensor, nn

from ....core.decode.codec import SYMBOLS
from ...networks.lines import LineNetwork, Ranks, Widths
from ..factorising import factorise_into, multiplied_out
from ..precision import fast_arithmetic
from ..pruning import prune_into
from .alphabet import LANGUAGES, TRAINING_SYMBOLS
from .batches import frame_by_frame
from .loss import ctc_loss
from .sample import Example

_TEMPERATURE = 2.0  # brings out which wrong letters the teacher finds near
_LABEL_SHARE = 0.25  # of the loss; the rest is for matching the teacher
_FRAMES_A_LABEL = 4  # about; it brings the two losses to one scale
_SILENT_BIAS = -15.0  # of the other languages' symbols; random scores for them upset the first steps
_KEPT_LESSONS = 20_000  # some 2 GB

Lesson = tuple[Example, Tensor]  # with the teacher's scores for each frame

# The sets of channels that each convolution takes and gives.
_WIRING = {
    "stem.0.0": ("", "edges"),
    "stem.1.0": ("edges", "fine"),
    "fine.0": ("fine", "fine"),
    "halve.0": ("fine", "coarse"),
    "coarse.0": ("coarse", "coarse"),
    "collapse.0": ("coarse", "frames"),
    **{f"context.{place}.0": ("frames", "frames") for place in range(5)},
    "name": ("frames", ""),
}


class Student(nn.Module):
    """A `LineNetwork` that also spells the other languages, and is told which one a line is in."""

    def __init__(self, widths: Sequence[int], ranks: Sequence[int] = ()) -> None:
        super().__init__()
        self._widths = Widths(*widths)
        self.reader = LineNetwork(len(TRAINING_SYMBOLS), self._widths, Ranks(*ranks))
        self.language = nn.Parameter(torch.zeros(len(LANGUAGES), len(TRAINING_SYMBOLS)))

    def forward(self, batch: list[Example]) -> Tensor:
        """(frames, symbols) for the examples set end to end."""
        lengths = [example.frames for example in batch]
        scores = frame_by_frame(self.reader, [example.strip for example in batch], lengths)
        languages = [LANGUAGES.index(example.sample.language) for example in batch]
        return scores + self.language[np.repeat(languages, lengths)]

    def start_from(self, larger: dict[str, Tensor]) -> None:
        whole = LineNetwork(len(TRAINING_SYMBOLS), self._widths, Ranks())
        assert whole.name.bias is not None
        nn.init.zeros_(whole.name.weight[len(SYMBOLS) :])
        nn.init.constant_(whole.name.bias[len(SYMBOLS) :], _SILENT_BIAS)
        prune_into(whole, multiplied_out(larger), _WIRING)
        factorise_into(self.reader, whole.state_dict())

    def blend_with(self, origin: nn.Module, share: float) -> None:
        """Go that `share` of the way back to the weights of a student that it comes from.

        Wortsman and others, "Robust fine-tuning of zero-shot models", 2022.
        """
        for own, earlier in zip(self.state_dict().values(), origin.state_dict().values(), strict=True):
            if own.is_floating_point():
                own.lerp_(earlier, share)

    def for_arabic(self) -> LineNetwork:
        weights = self.reader.state_dict()
        bias = weights["name.bias"] + self.language.detach()[LANGUAGES.index("arabic")]
        own = {"name.weight": weights["name.weight"][: len(SYMBOLS)], "name.bias": bias[: len(SYMBOLS)]}
        return LineNetwork.holding(weights | own)


class Lessons:
    """Examples that the teacher has read. That and drawing cost more than learning, so each serves again."""

    def __init__(self, teacher: Callable[[list[Example]], Tensor], random: Random) -> None:
        self._teacher, self._random = teacher, random
        self._kept: deque[Lesson] = deque(maxlen=_KEPT_LESSONS)

    def among_earlier_ones(self, batch: list[Example], repeats: int) -> list[Lesson]:
        """The lessons for `batch`, and `repeats` times as many earlier ones."""
        with torch.no_grad(), fast_arithmetic():
            scores = self._teacher(batch)
        new = list(zip(batch, scores.half().cpu().split([each.frames for each in batch]), strict=True))
        earlier = self._random.sample(self._kept, min(repeats * len(new), len(self._kept)))
        self._kept += new
        return new + earlier


def student_loss(student: nn.Module, lessons: list[Lesson]) -> Tensor:
    batch = [example for example, _ in lessons]
    with fast_arithmetic():
        scores = student(batch).float()
    taught = torch.cat([taught for _, taught in lessons]).to(scores)
    own, wanted = ((each / _TEMPERATURE).log_softmax(1) for each in (scores, taught))
    divergence = nn.functional.kl_div(own, wanted, reduction="batchmean", log_target=True)
    return torch.lerp(divergence * _TEMPERATURE**2 * _FRAMES_A_LABEL, ctc_loss(scores, batch), _LABEL_SHARE)
