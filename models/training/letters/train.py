"""Train one letter classifier: python -m warraq.models.training.letters.train cnn|mlp|ncc"""

import argparse
from collections.abc import Callable
from random import Random

import cv2
import numpy as np
import torch
from scipy.cluster.vq import kmeans2
from torch import Tensor, nn

from ....core.letters.classes import OUTPUTS
from ....core.letters.features import features
from ....core.letters.glyph import NETWORK_SIDE, TEMPLATE_SIDE, reduced
from ....core.letters.templates import patterns
from ....core.runtime.arrays import Ink, Ints
from ... import FOLDER
from ..data import WORK
from ..precision import fast_arithmetic
from ..trainer import Trainer
from . import sets
from .from_words import glyphs_from_words
from .made_up import made_up_glyphs
from .network import FeatureNetwork, GlyphNetwork

_SHARES = {"ahcd": 13, "hmbd": 23, "hijja": 24, "dhad": 18, "madbase": 3, "made up": 7, "from words": 12}
_TEMPLATES_PER_CLASS = 32
_FROM_CENTRE = np.dstack(
    np.meshgrid(*[np.arange(sets.STORED_SIDE, dtype=np.float32) - sets.STORED_SIDE / 2] * 2)
)


class Pool:
    """All training glyphs, drawn by set and distorted."""

    def __init__(self, seed: int) -> None:
        parts = [
            *(sets.glyphs(name, "train") for name in sets.NAMES),
            made_up_glyphs(seed=1),
            glyphs_from_words(),
        ]
        self._pictures = np.concatenate([part.pictures for part in parts])
        self._allowed = np.concatenate([part.allowed for part in parts])
        sizes = [len(part.pictures) for part in parts]
        self._cumulative = np.cumsum(np.repeat(np.array(list(_SHARES.values())) / sizes, sizes))
        self._random = Random(seed)
        self._noise = np.random.default_rng(seed)

    def draw(self, count: int, strength: float) -> tuple[Ink, Ints]:
        chosen = np.searchsorted(self._cumulative, self._noise.random(count) * self._cumulative[-1])
        pictures = np.stack([self._distorted(self._pictures[each], strength) for each in chosen])
        return reduced(pictures, NETWORK_SIDE), self._allowed[chosen]

    def _distorted(self, picture: Ink, strength: float) -> Ink:
        side = sets.STORED_SIDE
        turn = np.eye(2) + strength * self._noise.normal(0, [[0.06, 0.1], [0.1, 0.06]])
        wobble = self._noise.normal(side / 2, 1.6 * strength, (4, 4, 2)).astype(np.float32)
        places = cv2.transform(_FROM_CENTRE, turn) + cv2.resize(wobble, (side, side))
        picture = cv2.remap(picture, places[..., 0], places[..., 1], cv2.INTER_LINEAR)
        choice = self._random.random() / max(strength, 1e-6)
        if choice < 0.15:
            return cv2.dilate(picture, np.ones((3, 3), np.uint8))
        if choice < 0.3:  # a sharper camera makes soft strokes thin and hard
            return cv2.convertScaleAbs(
                cv2.subtract(picture, np.full_like(picture, self._random.randint(30, 90))), alpha=2
            )
        return cv2.blur(picture, (4, 4)) if choice < 0.4 else picture


def as_input(batch: Ink) -> Tensor:
    """Glyphs or features as a network takes them."""
    shape = (len(batch), 1, *batch.shape[1:]) if batch.ndim == 3 else (*batch.shape, 1, 1)
    return torch.from_numpy(batch).view(shape) / 255


def _loss(scores: Tensor, allowed: Ints) -> Tensor:
    """Cross-entropy in which any allowed class is right, with a little label smoothing."""
    log_chances = scores.flatten(1).float().log_softmax(1)
    right = log_chances.masked_fill(~torch.from_numpy(allowed), -1e4).logsumexp(1)
    return -(0.97 * right.mean() + 0.03 * log_chances.mean())


def _train_network(
    name: str, network: nn.Module, prepare: Callable[[Ink], Ink], steps: int, seed: int
) -> None:
    trainer = Trainer(network, name, steps, rate=0.003, cooling=0.7)
    pool = Pool(seed + trainer.step)
    # Inputs from which export learns the range of each layer.
    examples = as_input(prepare(pool.draw(64 * 32, strength=0.5)[0])).permute(0, 2, 3, 1)
    np.save(WORK / f"{name}-examples.npy", (examples * 255).round().byte().numpy())
    while trainer.step < trainer.steps:
        easing = float(np.interp(trainer.step / steps, [0.5, 0.9], [1.0, 0.55]))
        glyphs, allowed = pool.draw(256, strength=easing if name == "cnn" else 0.6)
        with fast_arithmetic():
            loss = _loss(trainer.network(as_input(prepare(glyphs)))[0], allowed)
        trainer.learn(loss)
        if trainer.step % 250 == 0 or trainer.step == trainer.steps:
            trainer.save()
            print(f"{name} step {trainer.step} loss {loss.item():.3f}", flush=True)


def _train_bank(seed: int) -> None:
    """Average each class into clusters, then move the averages apart where classes are confused."""
    glyphs, allowed = Pool(seed).draw(150_000, strength=0.3)
    vectors = np.concatenate([patterns(chunk) for chunk in np.array_split(glyphs, 100)])
    clusters = [
        kmeans2(
            vectors[allowed.argmax(axis=1) == label][:3000], _TEMPLATES_PER_CLASS, minit="points", seed=seed
        )[0]
        for label in range(OUTPUTS)
    ]
    bank = torch.tensor(np.stack(clusters), requires_grad=True)
    optimiser = torch.optim.Adam([bank], 0.002)
    batches = np.array_split(np.tile(np.arange(len(vectors)), 2), 600)
    schedule = torch.optim.lr_scheduler.LinearLR(optimiser, 1, 0, len(batches))
    for batch in batches:
        unit = nn.functional.normalize(bank - bank.mean(2, keepdim=True), dim=2)
        matches = torch.einsum("np,ctp->nct", torch.from_numpy(vectors[batch]), unit)
        optimiser.zero_grad()
        _loss(40 * matches.amax(2), allowed[batch]).backward()
        optimiser.step()
        schedule.step()
    learnt = bank.detach().numpy()
    low, high = learnt.min(axis=2, keepdims=True), learnt.max(axis=2, keepdims=True)
    pictures = np.rint(255 * (learnt - low) / (high - low)).astype(np.uint8)
    np.save(FOLDER / "templates.npy", pictures.reshape(OUTPUTS, -1, TEMPLATE_SIDE, TEMPLATE_SIDE))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classifier", choices=["cnn", "mlp", "ncc"])
    parser.add_argument("--steps", type=int)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(arguments.seed)
    if arguments.classifier == "cnn":
        _train_network("cnn", GlyphNetwork(), lambda glyphs: glyphs, arguments.steps or 6500, arguments.seed)
    elif arguments.classifier == "mlp":
        _train_network("mlp", FeatureNetwork(), features, arguments.steps or 3200, arguments.seed)
    else:
        _train_bank(arguments.seed)


if __name__ == "__main__":
    main()
