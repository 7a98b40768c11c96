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
_GAP_FRAMES = 4  # between examples; no layer reaches further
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
            if example.frames + _GAP_FRAMES <= room:
                batch.append(example)
                room -= example.frames + _GAP_FRAMES
            else:
                self._waiting.append(example)
        return batch


def frame_by_frame(
    convolutions: Callable[[Tensor, Tensor], Tensor], strips: list[Ink], lengths: list[int]
) -> Tensor:
    """(frames, channels): what `convolutions` give for `strips` of those `lengths` in frames, end to end.

    They also get a mask of the frames that lie inside a strip.
    """
    columns = strips[0].shape[1] // lengths[0]
    row = np.hstack([np.pad(strip, ((0, 0), (0, _GAP_FRAMES * columns))) for strip in strips])
    inside = np.hstack([np.arange(length + _GAP_FRAMES) < length for length in lengths])
    mask = _folded(inside.view(np.uint8)[None], 1)
    outputs = convolutions(_folded(row, columns) / 255, mask)
    frames = outputs[:, :, 0, _OVERLAP_FRAMES:-_OVERLAP_FRAMES].transpose(1, 2).flatten(0, 1)
    return frames[np.flatnonzero(inside)]


def _folded(row: Ink, columns: int) -> Tensor:
    """(stretches, 1, rows, columns), for a row with that many `columns` to a frame."""
    stretch, overlap = STRETCH_FRAMES * columns, _OVERLAP_FRAMES * columns
    row = np.pad(row, ((0, 0), (overlap, overlap + -row.shape[1] % stretch)))
    folded = torch.from_numpy(row).to(DEVICE).unfold(1, stretch + 2 * overlap, stretch).transpose(0, 1)
    return folded.contiguous()[:, None]
