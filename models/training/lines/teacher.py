"""The teacher: a line model too large for a Pi, from which the shipped one learns.

It sees a finer strip, and attends to the whole line. Its context blocks follow Gulati and others,
"Conformer", 2020, and run at half the frame rate, as in Kim and others, "Squeezeformer", 2022.
"""

import numpy as np
import torch
from torch import Tensor, nn
from torch.nn import functional

from ...networks.layers import Residual, convolution
from ..precision import LAYOUT
from .alphabet import LANGUAGES, TRAINING_SYMBOLS
from .batches import frame_by_frame
from .sample import Example

_PATCH = 3  # the strip is taken in squares of this many pixels
_WIDTH = 256
_HEADS = 4
_BLOCKS = 4
_DROPOUT = 0.1
_MASKED_SHARE = 0.05  # of pairs of frames, so that the blocks learn to lean on the rest of the line
# Each head favours near frames by its own amount, in nats for each step apart.
# Press, Smith and Lewis, "Train short, test long", 2022.
_SLOPES = (0.5, 0.125, 0.03, 0.008)


class Teacher(nn.Module):
    """Convolutions see a few letters at a time, and the blocks after them see whole lines."""

    def __init__(self) -> None:
        super().__init__()
        self.stem = nn.Sequential(convolution(_PATCH**2, 32), convolution(32, 64, stride=(2, 2)))
        self.fine = convolution(64, 64)
        self.halve = convolution(64, 96, stride=(2, 1))
        self.coarse = convolution(96, 96)
        self.coarser = convolution(96, 96)
        self.collapse = nn.Sequential(*_collapse(96, 6), nn.ReLU())
        self.deep = nn.Sequential(convolution(96, 192, stride=(2, 1)), Residual(192), *_collapse(192, 3))
        self.context = nn.ModuleList(
            convolution(_WIDTH, _WIDTH, (1, 3), dilation=step) for step in (1, 2, 4, 1, 2)
        )
        self.dropout = nn.Dropout(_DROPOUT)
        self.language = nn.Parameter(torch.zeros(len(LANGUAGES), _WIDTH))
        self.pair = nn.Sequential(nn.LayerNorm(2 * _WIDTH), nn.Linear(2 * _WIDTH, _WIDTH))
        self.blocks = nn.ModuleList(_Block() for _ in range(_BLOCKS))
        self.unpair = nn.Sequential(nn.LayerNorm(_WIDTH), nn.Linear(_WIDTH, 2 * _WIDTH))
        self.classifier = nn.Linear(_WIDTH, len(TRAINING_SYMBOLS))

    def forward(self, batch: list[Example]) -> tuple[Tensor, Tensor]:
        """(frames, symbols) for the examples set end to end: with the line's context, and without."""
        lengths = [example.frames for example in batch]
        frames = frame_by_frame(self._convolved, [example.fine_strip for example in batch], lengths)
        languages = [LANGUAGES.index(example.sample.language) for example in batch]
        frames = frames + self.language[np.repeat(languages, lengths)]
        pairs = self.pair(frames.reshape(-1, 2 * _WIDTH))
        if self.training:
            pairs = pairs * (torch.rand_like(pairs[:, :1]) > _MASKED_SHARE)
        halves = [length // 2 for length in lengths]
        places = torch.arange(max(halves), device=frames.device)
        nearness = -pairs.new_tensor(_SLOPES)[None, :, None, None] * (places - places[:, None]).abs()
        for block in self.blocks:
            pairs = block(pairs, halves, nearness)
        frames = self.dropout(frames)
        return self.classifier(frames + self.unpair(pairs).reshape(-1, _WIDTH)), self.classifier(frames)

    def _convolved(self, strips: Tensor, inside: Tensor) -> Tensor:
        patches = functional.pixel_unshuffle(strips, _PATCH).contiguous(memory_format=LAYOUT)
        shapes = self.stem(patches)
        shapes = self.halve(shapes + self.fine(shapes))
        shapes = shapes + self.coarse(shapes)
        shapes = shapes + self.coarser(shapes)
        frames = self.dropout(self.collapse(shapes) + self.deep(shapes)) * inside
        for layer in self.context:
            frames = (frames + layer(frames)) * inside
        return frames


def _collapse(channels: int, rows: int) -> tuple[nn.Module, nn.Module]:
    """Turns a column of shapes into a frame."""
    return nn.Conv2d(channels, _WIDTH, (rows, 1), bias=False), nn.BatchNorm2d(_WIDTH)


class _Block(nn.Module):
    def __init__(self) -> None:
        super().__init__()
        self.near = nn.Conv2d(_WIDTH, _WIDTH, (1, 5), padding=(0, 2), groups=_WIDTH)
        self.ask = nn.Sequential(nn.LayerNorm(_WIDTH), nn.Linear(_WIDTH, 3 * _WIDTH, bias=False))
        self.answer = nn.Linear(_WIDTH, _WIDTH)
        self.feed_forward = _FeedForward(4 * _WIDTH)

    def forward(self, pairs: Tensor, lengths: list[int], nearness: Tensor) -> Tensor:
        pairs = pairs + self.near(pairs[None, None].permute(0, 3, 1, 2))[0, :, 0].T
        answers = []
        for line in self.ask(pairs).split(lengths):
            count = len(line)
            query, key, value = line.view(1, count, 3, _HEADS, -1).permute(2, 0, 3, 1, 4)
            answer = functional.scaled_dot_product_attention(query, key, value, nearness[..., :count, :count])
            answers.append(answer[0].transpose(0, 1).flatten(1))
        pairs = pairs + self.answer(torch.cat(answers))
        return pairs + self.feed_forward(pairs)


class _FeedForward(nn.Sequential):
    def __init__(self, hidden: int) -> None:
        super().__init__(
            nn.LayerNorm(_WIDTH),
            nn.Linear(_WIDTH, hidden),
            nn.ReLU(inplace=True),
            nn.Linear(hidden, _WIDTH),
            nn.Dropout(_DROPOUT),
        )
