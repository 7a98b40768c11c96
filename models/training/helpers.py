"""Train on every core. Each further core works out gradients of its own, which join the next step.

Nobody waits for anybody, so a helper's gradient is about one step old (Recht and others, "Hogwild!", 2011).
"""

import copy
import multiprocessing
import os
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import torch
from torch import Tensor, nn

LossOf = Callable[[nn.Module, int], Tensor]  # of a network, on a new batch for the step with that number
_OLDEST = 3  # steps; a helper that other work has held up for longer throws its gradient away


class Helpers:
    def __init__(self, network: nn.Module) -> None:
        self._network = network.share_memory()
        self._sums = [torch.zeros_like(weight).share_memory_() for weight in _learning(network)]
        self._batches, self._step = multiprocessing.Value("i"), multiprocessing.Value("i")
        self._seconds = multiprocessing.Value("d")

    @property
    def core_seconds(self) -> float:
        """Spent on the gradients that were used."""
        return float(self._seconds.value)

    @contextmanager
    def at_work(self, losses: list[LossOf]) -> Iterator[None]:
        """One process for each of `losses`. Forking lets them share the training data."""
        context = multiprocessing.get_context("fork")
        processes = [context.Process(target=self._help, args=(loss_of, os.getpid())) for loss_of in losses]
        try:
            for process in processes:
                process.start()
            yield
        finally:
            for process in processes:
                process.kill()
                process.join()

    def join_in(self, step: int) -> None:
        """Make the network's gradients the mean of its own and of those that came since the last step."""
        with self._batches.get_lock():
            for weight, total in zip(_learning(self._network), self._sums, strict=True):
                assert weight.grad is not None
                weight.grad.add_(total).div_(1 + self._batches.value)
                total.zero_()
            self._batches.value, self._step.value = 0, step

    def _help(self, loss_of: LossOf, parent: int) -> None:
        torch.manual_seed(os.getpid())
        own = copy.deepcopy(self._network)
        while os.getppid() == parent:
            own.load_state_dict(self._network.state_dict())
            step, started = self._step.value, time.process_time()
            gradients = torch.autograd.grad(loss_of(own, step), _learning(own))
            if self._step.value > step + _OLDEST:
                continue
            with self._batches.get_lock():
                for total, gradient in zip(self._sums, gradients, strict=True):
                    total += gradient
                self._batches.value += 1
                self._seconds.value += time.process_time() - started


def _learning(network: nn.Module) -> list[Tensor]:
    return [weight for weight in network.parameters() if weight.requires_grad]
