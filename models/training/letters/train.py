"""Train one letter classifier: python -m warraq.models.training.letters.train cnn|mlp|ncc"""

import argparse
from collections.abc import Iterator

import cv2
import numpy as np
import torch
from torch import Tensor, nn

from ....core.letters.features import features
from ....core.runtime.arrays import Bools, Ink
from ... import FOLDER
from ..folders import WORK
from ..precision import fast_arithmetic
from ..trainer import Trainer, trained
from .bank import learnt_templates
from .loss import cross_entropy
from .network import FeatureNetwork, GlyphNetwork
from .pool import Pool

STEPS = {"cnn": 10_000, "mlp": 12_000, "ncc": 3000}
_BATCH, _RATE = 256, 0.003
_STEPS_BETWEEN_SAVES = 250
_EASING = {
    0.5: 1.0,
    0.9: 0.55,
}  # by the share of the run that is done, how much the CNN's glyphs are distorted
_MLP_DISTORTION = 0.7
_MLP_BATCHES = 3000  # features cost more than a step does, so this many batches are kept and dealt anew
_EXAMPLES = 2048  # inputs from which export learns the range of each layer


def as_input(batch: Ink) -> Tensor:
    """Glyphs or features as a network takes them."""
    shape = (len(batch), 1, *batch.shape[1:]) if batch.ndim == 3 else (*batch.shape, 1, 1)
    return torch.from_numpy(batch).view(shape) / 255


def trained_network(kind: str, name: str, pool: Pool, steps: int, rate: float = _RATE) -> nn.Module:
    """Train a "cnn" or an "mlp". `name` is that of the run's checkpoint."""
    network = GlyphNetwork() if kind == "cnn" else FeatureNetwork()
    # The shipped networks go on from their kept weights. Any other run, such as a fold, starts afresh.
    trainer = Trainer(
        trained(network, name).train() if name == kind else network, name, steps, rate, cooling=0.7
    )
    batches = _glyph_batches(pool, trainer) if kind == "cnn" else _feature_batches(pool, steps)
    while trainer.step < trainer.steps:
        inputs, allowed = next(batches)
        with fast_arithmetic():
            loss = cross_entropy(trainer.network(as_input(inputs))[0], allowed)
        trainer.learn(loss)
        if trainer.step % _STEPS_BETWEEN_SAVES == 0 or trainer.step == trainer.steps:
            trainer.save()
            print(f"{name} step {trainer.step} loss {loss.item():.3f}", flush=True)
    return trainer.averaged


def _glyph_batches(pool: Pool, trainer: Trainer) -> Iterator[tuple[Ink, Bools]]:
    while True:
        yield pool.draw(
            _BATCH, float(np.interp(trainer.step / trainer.steps, list(_EASING), list(_EASING.values())))
        )


def _feature_batches(pool: Pool, steps: int) -> Iterator[tuple[Ink, Bools]]:
    drawn = (pool.draw(_BATCH, _MLP_DISTORTION) for _ in range(min(steps, _MLP_BATCHES)))
    rows, allowed = map(
        np.concatenate, zip(*((features(glyphs), each) for glyphs, each in drawn), strict=True)
    )
    while True:
        for batch in torch.randperm(len(rows)).view(-1, _BATCH).numpy():
            yield rows[batch], allowed[batch]


def _save_examples(kind: str, pool: Pool) -> None:
    glyphs, _ = pool.draw(_EXAMPLES, strength=0.5)
    examples = glyphs[..., None] if kind == "cnn" else features(glyphs)[:, None, None]
    np.save(WORK / f"{kind}-examples.npy", examples)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("classifier", choices=STEPS)
    parser.add_argument("--steps", type=int)
    parser.add_argument("--rate", type=float, default=_RATE)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(arguments.seed)
    kind, pool = arguments.classifier, Pool(arguments.seed)
    steps = arguments.steps or STEPS[kind]
    if kind == "ncc":
        np.save(FOLDER / "templates.npy", learnt_templates(pool, steps))
    else:
        _save_examples(kind, pool)
        trained_network(kind, kind, pool, steps, arguments.rate)


if __name__ == "__main__":
    main()
