"""What all training runs share: optimisers, schedule, averaged weights and checkpoints."""

import copy
import io
import subprocess
from pathlib import Path
from typing import TypeVar

import numpy as np
import torch
from torch import Tensor, nn

from .. import FOLDER
from .folders import WORK
from .helpers import Helpers
from .muon import Muon
from .precision import DEVICE, LAYOUT

FLOAT_WEIGHTS = FOLDER / "float"  # in the repository, and not in the wheel
_WARM_UP_STEPS = 100
_LONGEST_GRADIENT = 2.0  # a batch with a wrong label may not throw the weights far
_AVERAGED_STEPS = 200  # the shipped weights are a running mean over about this many, which evens out noise
_NARROWEST_MATRIX = 8  # a narrower one is a table or a filter for each channel, which Muon does not suit
_EARLY_MEMORY = 10  # at the start, the mean covers only the last tenth of the steps

AnyNetwork = TypeVar("AnyNetwork", bound=nn.Module)


class Trainer:
    """Muon for the hidden layers and AdamW for the rest.

    It resumes from the run's checkpoint. The rate holds, then falls to zero over the last `cooling` of the
    steps, so a run can be lengthened.
    """

    def __init__(self, network: nn.Module, name: str, steps: int, rate: float, cooling: float) -> None:
        torch.set_num_threads(1)  # beside any other busy process, more threads are far slower
        checkpoint = _checkpoint(name)
        self.network = network.to(DEVICE, memory_format=LAYOUT)  # type: ignore[call-overload]
        self.averaged = copy.deepcopy(network).eval()
        self.step, self.steps = 0, steps
        self.core_seconds = 0.0
        self._checkpoint, self._rate, self._cooling = checkpoint, rate, cooling
        inner = [weight for weight in network.parameters() if weight.ndim > 1][1:-1]
        hidden = [weight for weight in inner if min(weight.flatten(1).shape) >= _NARROWEST_MATRIX]
        others = [weight for weight in network.parameters() if not any(weight is each for each in hidden)]
        self._optimisers = [Muon(hidden), torch.optim.AdamW(others, weight_decay=0.01)]
        if checkpoint.exists():
            saved = torch.load(checkpoint, DEVICE)
            self.step, self.core_seconds = saved["step"], saved["core_seconds"]
            network.load_state_dict(saved["network"])
            self.averaged.load_state_dict(saved["averaged"])
            for optimiser, state in zip(self._optimisers, saved["optimisers"], strict=True):
                optimiser.load_state_dict(state)

    def learn(self, loss: Tensor, helpers: Helpers | None = None) -> None:
        self.network.zero_grad()
        loss.backward()
        if helpers:
            helpers.join_in(self.step)
        nn.utils.clip_grad_norm_(self.network.parameters(), _LONGEST_GRADIENT)
        self.step += 1
        left = 1 - (self.step - 1) / self.steps
        share = min(self.step / _WARM_UP_STEPS, left / max(self._cooling, left))
        for optimiser in self._optimisers:
            optimiser.param_groups[0]["lr"] = self._rate * share
            optimiser.step()
        states = self.averaged.state_dict().values(), self.network.state_dict().values()
        for average, now in zip(*states, strict=True):
            if average.is_floating_point():
                average.lerp_(now, max(1 / _AVERAGED_STEPS, _EARLY_MEMORY / (self.step + _EARLY_MEMORY)))

    def save(self) -> None:
        state = {
            "step": self.step,
            "core_seconds": self.core_seconds,
            "network": self.network.state_dict(),
            "averaged": self.averaged.state_dict(),
            "optimisers": [optimiser.state_dict() for optimiser in self._optimisers],
        }
        self._checkpoint.parent.mkdir(parents=True, exist_ok=True)
        torch.save(state, self._checkpoint.with_suffix(".part"))
        self._checkpoint.with_suffix(".part").replace(self._checkpoint)


def trained(network: AnyNetwork, name: str) -> AnyNetwork:
    """`network`, ready to use, with the averaged weights of its run, or else with the kept ones."""
    if _checkpoint(name).exists():
        network.load_state_dict(torch.load(_checkpoint(name), "cpu")["averaged"])
    else:
        network.load_state_dict(float_weights(name))
    return network.eval()


def keep_float_weights(network: nn.Module, name: str) -> None:
    """In half precision, which is still far finer than int8."""
    FLOAT_WEIGHTS.mkdir(exist_ok=True)
    arrays = {
        key: (value.half() if value.ndim > 1 else value).numpy()
        for key, value in network.state_dict().items()
    }
    np.savez(FLOAT_WEIGHTS / f"{name}.npz", **arrays)


def float_weights(name: str) -> dict[str, Tensor]:
    return _weights_in((FLOAT_WEIGHTS / f"{name}.npz").read_bytes())


def released_weights(release: str, name: str) -> dict[str, Tensor]:
    """From the repository's history."""
    command = ["git", "show", f"{release}:models/float/{name}.npz"]
    return _weights_in(subprocess.run(command, capture_output=True, check=True).stdout)


def _weights_in(archive: bytes) -> dict[str, Tensor]:
    with np.load(io.BytesIO(archive)) as arrays:
        return {key: torch.from_numpy(arrays[key]).float() for key in arrays}


def _checkpoint(name: str) -> Path:
    return WORK / f"{name}.pt"
