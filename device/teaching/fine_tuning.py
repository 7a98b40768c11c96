"""Fine-tune the whole line model on a user's own lines, for `warraq train`.

Batch norm stays frozen. So each layer's outputs keep their range, and the new weights can be written into a
copy of the shipped int8 file, with no converter.
"""

import pickle
import zipfile
import zlib
from collections.abc import Iterator, Sequence
from pathlib import Path
from random import Random

import numpy as np
import torch
from torch import nn

from ...core.decode.codec import encode
from ...core.errors import UsageError
from ...core.learn.distort import strip_of_another_try
from ...core.learn.label_matching import TaughtLine
from ...core.lines.model import line_model_path
from ...core.lines.strip import COLUMNS_PER_FRAME
from ...core.runtime.weights import Layer, layers_of, with_last_layers
from ...models.networks.lines import LineNetwork

_RATE = 0.004  # of each layer's usual weight
_LINES_A_STEP = 2
_WARM_UP_STEPS = 20
_STEPS_BETWEEN_SAVES = 25
_SAME_WEIGHTS = 0.02  # of a layer's largest weight; int8 rounding differs by less


class FineTuning:
    """It resumes from `checkpoint` if that was made from the same lines and number of rounds."""

    def __init__(self, weights: Path, lines: Sequence[TaughtLine], rounds: int, checkpoint: Path) -> None:
        self._shipped = line_model_path(None).read_bytes()
        self._network = _network_from(weights, self._shipped)
        # Export moved each bias a little, to make up for int8's rounding.
        pairs = zip(layers_of(self._shipped), _folded(self._network), strict=True)
        self._corrections = [shipped.bias - ours.bias for shipped, ours in pairs]
        self._lines, self._checkpoint = lines, checkpoint
        random = Random(1)
        self._order = [index for _ in range(rounds) for index in random.sample(range(len(lines)), len(lines))]
        self.step, self.steps = 0, -(-len(self._order) // _LINES_A_STEP)
        groups = [
            {"params": [weight], "size": float(weight.detach().square().mean().sqrt())}
            for weight in self._network.parameters()
            if weight.requires_grad
        ]
        self._optimiser = torch.optim.Adam(groups)
        content = b"".join(line.text.encode() + line.ink.tobytes() for line in lines)
        self._run = [zlib.crc32(content), zlib.crc32(self._shipped), rounds]
        self._resume()

    def remaining_steps(self) -> Iterator[None]:
        while self.step < self.steps:
            self._learn()
            self.step += 1
            if self.step % _STEPS_BETWEEN_SAVES == 0:
                self._save()
            yield

    def as_int8(self) -> bytes:
        pairs = zip(_folded(self._network), self._corrections, strict=True)
        return with_last_layers(self._shipped, [Layer(each.weights, each.bias + by) for each, by in pairs])

    def _learn(self) -> None:
        random = Random(self.step)
        torch.manual_seed(self.step)
        self._optimiser.zero_grad()
        for index in self._order[self.step * _LINES_A_STEP :][:_LINES_A_STEP]:
            line = self._lines[index]
            ink = strip_of_another_try(line.ink, random)
            # A few fixed widths, since the convolution library prepares itself anew for each.
            scores = self._network(
                torch.from_numpy(np.pad(ink, ((0, 0), (0, -ink.shape[1] % 128))))[None, None] / 255
            )
            log_chances = scores[0, :, 0, : ink.shape[1] // COLUMNS_PER_FRAME].T.log_softmax(1)
            labels = torch.tensor(encode(line.text, known=log_chances.shape[1]))
            lengths = torch.tensor(len(log_chances)), torch.tensor(len(labels))
            nn.functional.ctc_loss(
                log_chances, labels, *lengths, reduction="sum", zero_infinity=True
            ).backward()
        share = min((self.step + 1) / _WARM_UP_STEPS, 1 - self.step / self.steps)
        for group in self._optimiser.param_groups:
            group["lr"] = _RATE * share * group["size"]
        self._optimiser.step()

    def _save(self) -> None:
        state = {"run": self._run, "step": self.step, "network": self._network.state_dict()}
        torch.save(state | {"optimiser": self._optimiser.state_dict()}, self._checkpoint.with_suffix(".part"))
        self._checkpoint.with_suffix(".part").replace(self._checkpoint)

    def _resume(self) -> None:
        try:
            saved = torch.load(self._checkpoint)
        except (OSError, RuntimeError, EOFError, pickle.UnpicklingError):
            return
        if saved.get("run") == self._run:
            self.step = saved["step"]
            self._network.load_state_dict(saved["network"])
            self._optimiser.load_state_dict(saved["optimiser"])


def _network_from(weights: Path, shipped: bytes) -> LineNetwork:
    cure = "Give --weights the file models/float/lines.npz of this release."
    try:
        with np.load(weights) as arrays:
            network = LineNetwork.holding({key: torch.from_numpy(arrays[key]) for key in arrays})
    except (OSError, ValueError, RuntimeError, EOFError, TypeError, KeyError, zipfile.BadZipFile) as error:
        raise UsageError(
            f"{weights} does not hold the line model's floating-point weights. {cure}"
        ) from error
    for ours, theirs in zip(_folded(network), layers_of(shipped), strict=True):
        leeway = _SAME_WEIGHTS * np.abs(theirs.weights).max()
        if ours.weights.shape != theirs.weights.shape or np.abs(ours.weights - theirs.weights).max() > leeway:
            raise UsageError(f"{weights} belongs to another release's line model. {cure}")
    # Its answer to blank paper must stay as it is, since the later layers' biases were set by that.
    network.stem[0].requires_grad_(False)
    network.dropout.train()
    return network.to(memory_format=torch.channels_last)  # type: ignore[call-overload]


def _folded(network: LineNetwork) -> list[Layer]:
    """The layers as the int8 file has them: batch norm folded in, and the first taking rows as channels."""
    folded: list[nn.Conv2d] = []
    for module in network.modules():
        if isinstance(module, nn.Conv2d):
            folded.append(module)
        elif isinstance(module, nn.BatchNorm2d):
            folded[-1] = nn.utils.fuse_conv_bn_eval(folded[-1], module)
    layers: list[Layer] = []
    for convolution in folded:
        weights = convolution.weight.permute(0, 2, 3, 1) if layers else convolution.weight.transpose(2, 3)
        bias = torch.zeros(len(weights)) if convolution.bias is None else convolution.bias
        layers.append(Layer(weights.detach().numpy(), bias.detach().numpy(), convolution.dilation[1]))
    return layers
