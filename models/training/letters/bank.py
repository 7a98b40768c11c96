"""Learn the templates: average each class into clusters, then move them apart where classes are confused."""

import numpy as np
import torch
from scipy.cluster.vq import kmeans2
from torch import nn

from ....core.letters.classes import OUTPUTS
from ....core.letters.glyph import TEMPLATE_SIDE
from ....core.letters.templates import patterns
from ....core.runtime.arrays import Ink
from .loss import cross_entropy
from .pool import Pool

_TEMPLATES_PER_CLASS = 64
_BATCH, _BATCHES = 500, 800
_DISTORTION = 0.45
_MOST_TO_CLUSTER = 3000  # glyphs of a class
_RATE = 0.004
_SHARPNESS = (
    40  # turns a correlation into a score; at 100, with half the rate, a fifth more glyphs were wrong
)
# A class scores by its best template. At first its runners-up learn too, so that none is left idle.
_SOFTNESS = 1.0, 0.25


def learnt_templates(pool: Pool, steps: int) -> Ink:
    """(outputs, templates for each, 16, 16)"""
    drawn = [pool.draw(_BATCH, _DISTORTION) for _ in range(min(steps, _BATCHES))]
    batches = [(torch.from_numpy(patterns(glyphs)), allowed) for glyphs, allowed in drawn]
    vectors = np.concatenate([each for each, _ in batches])
    labels = np.concatenate([allowed.argmax(axis=1) for _, allowed in batches])
    clusters = [
        kmeans2(vectors[labels == label][:_MOST_TO_CLUSTER], _TEMPLATES_PER_CLASS, minit="points", seed=1)[0]
        for label in range(OUTPUTS)
    ]
    bank = torch.tensor(np.concatenate(clusters), requires_grad=True)
    optimiser = torch.optim.Adam([bank], _RATE)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0, steps)
    for step, softness in enumerate(np.linspace(*_SOFTNESS, steps)):
        seen, allowed = batches[step % len(batches)]
        unit = nn.functional.normalize(bank - bank.mean(1, keepdim=True))
        matches = (seen @ (unit.T * (_SHARPNESS / softness))).view(len(seen), OUTPUTS, -1)
        optimiser.zero_grad()
        cross_entropy(softness * matches.logsumexp(2), allowed).backward()
        optimiser.step()
        schedule.step()
    learnt = bank.detach().numpy()
    low, high = learnt.min(axis=1, keepdims=True), learnt.max(axis=1, keepdims=True)
    pictures = np.rint(255 * (learnt - low) / (high - low)).astype(np.uint8)
    return pictures.reshape(OUTPUTS, -1, TEMPLATE_SIDE, TEMPLATE_SIDE)
