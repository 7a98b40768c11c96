"""The line model's batches, drawn by a second process while the first one learns."""

from collections.abc import Iterator
from random import Random

import numpy as np
from torch.utils.data import DataLoader, Dataset

from .samples import Mix, Sample

BATCH_COLUMNS = 8160
_SPARE = 1.3  # batches' worth of samples to choose from, so that short ones can fill the row's end
# By the share of the run that is done. Distortion eases off, so that the model settles on real writing.
_ROUGHNESS = {0.3: 1.0, 0.85: 0.6}
_DRAWN_AHEAD = 200  # batches, so that learning goes on while the other core is busy


def batches(mix: Mix, steps: range, splicing_from: int, seed: int) -> Iterator[list[Sample]]:
    """One batch for each of `steps`, which run to the end of training."""
    drawn = _Batches(mix, steps.stop, Random(seed + steps.start))
    for is_spliced in (False, True):
        stage = [step for step in steps if (step >= splicing_from) == is_spliced]
        if stage and is_spliced:
            mix.start_splicing()
        yield from DataLoader(drawn, None, sampler=stage, num_workers=1, prefetch_factor=_DRAWN_AHEAD)


class _Batches(Dataset[list[Sample]]):
    def __init__(self, mix: Mix, last_step: int, random: Random) -> None:
        self._mix, self._last_step, self._random = mix, last_step, random
        self._waiting: list[Sample] = []

    def __getitem__(self, step: int) -> list[Sample]:
        """Samples that fill one long row. Those that do not fit wait for the next."""
        roughness = float(np.interp(step / self._last_step, list(_ROUGHNESS), list(_ROUGHNESS.values())))
        while sum(sample.ink.shape[1] for sample in self._waiting) < _SPARE * BATCH_COLUMNS:
            sample = self._mix.draw(self._random, roughness)
            if sample.ink.shape[1] < BATCH_COLUMNS / 3:
                self._waiting.append(sample)
        offered, self._waiting = self._waiting, []
        batch, room = [], BATCH_COLUMNS
        for sample in offered:
            if sample.ink.shape[1] <= room:
                batch.append(sample)
                room -= sample.ink.shape[1]
            else:
                self._waiting.append(sample)
        return batch
