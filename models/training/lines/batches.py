"""The line models' batches: examples side by side in one long row."""

from collections.abc import Callable
from random import Random
from typing import TYPE_CHECKING

import numpy as np
import torch
from torch import Tensor

from ....core.runtime.arrays import Ink
from ..precision import DEVICE
from .sample import Example

if TYPE_CHECKING:  # export needs this module, and has none of the libraries that draw samples
    from .mix import Mix

# The row is folded into stretches that overlap, which runs a third faster than one long picture.
STRETCH_FRAMES = 340
_OVERLAP_FRAMES = 10
_LONGEST_FRAMES = 680  # of an example
_SPARE = 1.2  # batches' worth of examples to choose from, so that short ones can fill the row's end


class Batches:
    def __init__(self, mix: "Mix", stretches: int, random: Random) -> None:
        self._mix, self._frames, self._random = mix, stretches * STRETCH_FRAMES, random
        self._waiting: list[Example] = []

    def draw(self, roughness: float) -> list[Example]:
        """Examples that do not fit wait for the next batch."""
        while sum(example.frames for example in self._waiting) < _SPARE * self._frames:
            example = self._mix.draw(self._random, roughness)
            if example.frames <= _LONGEST_FRAMES:
                self._waiting.append(example)
        offered, self._waiting = self._waiting, []
        batch, room = [], self._frames
        for example in offered:
            if example.frames <= room:
                batch.append(example)
                room -= example.frames
            else:
                self._waiting.append(example)
        return batch


def frame_by_frame(convolutions: Callable[[Tensor], Tensor], strips: list[Ink], frames: int) -> Tensor:
    """(frames, channels): what `convolutions` give for `strips` of that many frames, set end to end."""
    row = np.hstack(strips)
    columns = row.shape[1] // frames
    stretch, overlap = STRETCH_FRAMES * columns, _OVERLAP_FRAMES * columns
    row = np.pad(row, ((0, 0), (overlap, overlap + -row.shape[1] % stretch)))
    folded = torch.from_numpy(row).to(DEVICE).unfold(1, stretch + 2 * overlap, stretch).transpose(0, 1)
    outputs = convolutions(folded.contiguous()[:, None] / 255)
    return outputs[:, :, 0, _OVERLAP_FRAMES:-_OVERLAP_FRAMES].transpose(1, 2).flatten(0, 1)[:frames]
