"""The line model's batches: samples side by side in one long row."""

from random import Random

import numpy as np

from .samples import Mix, Sample

BATCH_COLUMNS = 8160
_SPARE = 1.3  # batches' worth of samples to choose from, so that short ones can fill the row's end
# By the share of the run that is done. Distortion eases off, so that the model settles on real writing.
_ROUGHNESS = {0.3: 1.0, 0.9: 0.5}


class Batches:
    def __init__(self, mix: Mix, random: Random) -> None:
        self._mix, self._random = mix, random
        self._waiting: list[Sample] = []

    def draw(self, done: float) -> list[Sample]:
        """For when that share of the run is `done`. Samples that do not fit wait for the next batch."""
        roughness = float(np.interp(done, list(_ROUGHNESS), list(_ROUGHNESS.values())))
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
