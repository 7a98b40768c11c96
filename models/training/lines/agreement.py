"""Teach a model to read two views of a line alike, so that a shift of one pixel changes no letter.

Yao and others, "CR-CTC: consistency regularization on CTC for improved speech recognition", 2025.
"""

from dataclasses import replace
from random import Random

import cv2
import numpy as np
from torch import Tensor, nn

from ....core.learn.distort import smooth_noise, with_another_pen
from ..precision import fast_arithmetic
from .loss import ctc_loss, label_count
from .sample import Example

# Standard deviations, in the fine strip's pixels. Along the line, a letter mostly stays in its frame.
_SHIFT_PX, _SWAY_PX, _SHIFT_CELL_PX = 1.2, 1.6, 70
_WOBBLE_PX, _WOBBLE_CELL_PX = 0.7, 14
_SLANT, _TALLNESS = 0.08, 0.06  # in pixels across for each pixel up, and in log height


def another_view(example: Example, random: Random) -> Example:
    """The same frames, with the ink a little moved and in another pen."""
    rows, columns = shape = example.fine_strip.shape
    up = np.arange(rows, dtype=np.float32)[:, None] - (rows - 1) / 2
    xs = np.arange(columns, dtype=np.float32) + random.gauss(0, _SLANT) * up
    ys = up * float(np.exp(random.gauss(0, _TALLNESS))) + (rows - 1) / 2
    xs, ys = (
        place
        + smooth_noise((1, columns), _SHIFT_CELL_PX, random) * drift
        + smooth_noise(shape, _WOBBLE_CELL_PX, random) * _WOBBLE_PX
        for place, drift in ((xs, _SHIFT_PX), (ys, _SWAY_PX))
    )
    moved = cv2.remap(with_another_pen(example.fine_strip, random), xs, ys, cv2.INTER_LINEAR)
    return replace(example, strip=cv2.resize(moved, example.strip.shape[::-1]))


def agreement_loss(network: nn.Module, batch: list[Example], weight: float, random: Random) -> Tensor:
    """The labels' loss on both views, and `weight` times how far each view's scores are from the other's."""
    both = batch + [another_view(example, random) for example in batch]
    with fast_arithmetic():
        scores = network(both).float()
    own = scores.log_softmax(1)
    others = own.detach().roll(len(own) // 2, 0)
    divergence = nn.functional.kl_div(own, others, reduction="sum", log_target=True)
    return ctc_loss(scores, both) + weight * divergence / label_count(both)
