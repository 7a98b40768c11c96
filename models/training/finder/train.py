"""Train the finder, resuming from its checkpoint: python -m warraq.models.training.finder.train"""

import argparse
import time
from functools import partial
from random import Random
from typing import Any

import cv2
import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn
from torch.nn.functional import binary_cross_entropy_with_logits, max_pool2d, pixel_shuffle

from ....core.find.maps import (
    AXIS,
    BLOCK,
    COARSE,
    CORE_THICKNESS,
    FINE,
    LOG_HEIGHT,
    UP,
    USUAL_HEIGHT_PX,
    in_blocks,
)
from ....core.runtime.arrays import Floats
from ..cache import cached
from ..folders import WORK
from ..precision import fast_arithmetic
from ..trainer import Trainer
from .network import FinderNetwork
from .scenes import SIDE, Scene, SceneMaker

_CROP, _BATCH = 256, 8
_SCENES_IN_A_LOT = 500
_UPRIGHT_SHARE = 0.45  # the other crops lie any of the four ways
_WEIGHT_BY_LENGTH = (1.5, 5), (2.2, 1)  # lengths in heights, and their weights
_GEOMETRY_WEIGHTS = torch.tensor([1.5, 1, 1, 0.5, 0.5, 0.7])[:, None, None]


def _scenes(lots: int, seed: int) -> list[Scene]:
    studio: list[SceneMaker] = []

    def lot(number: int) -> list[Scene]:
        studio[:] = studio or [SceneMaker()]
        random = Random(number)
        return [studio[0].scene(random) for _ in range(_SCENES_IN_A_LOT)]

    numbers = range(100 * seed, 100 * seed + lots)
    return [scene for number in numbers for scene in cached(f"scenes-{number}", partial(lot, number))]


def _crop(scene: Scene, random: Random) -> tuple[Floats, ...]:
    """The input, the two fine maps, whether the second is known, the coarse map, and how much that counts."""
    top, left = (random.randrange((SIDE - _CROP) // FINE + 1) for _ in range(2))
    turns = 0 if random.random() < _UPRIGHT_SHARE else random.randrange(4)

    def part(picture: NDArray[Any], cell: int) -> NDArray[Any]:
        y, x, side = top * FINE // cell, left * FINE // cell, _CROP // cell
        return np.rot90(picture[y : y + side, x : x + side], turns)

    gain = np.float32(np.exp(random.gauss(0, 0.2)))
    picture = ((part(scene.picture, 1) - np.float32(128)) * gain + 128).clip(0, 255)
    borders = np.zeros_like(scene.core) if scene.borders is None else scene.borders
    fine = np.stack([part(scene.core, FINE), part(borders, FINE)]) / np.float32(255)
    geometry = scene.geometry.copy()
    for _ in range(turns):
        geometry[:, UP] = geometry[:, UP][:, ::-1] * (1, -1)
        geometry[:, AXIS] *= -1
    lines = in_blocks(part(scene.lines, FINE), COARSE // FINE).max(axis=2)
    known = np.array([1, scene.borders is not None], np.float32)[:, None, None]
    counts = (_line_weights(scene)[lines] * (lines > 0))[None]
    return in_blocks(picture, BLOCK) / 255, fine, known, geometry[lines].transpose(2, 0, 1), counts


def _line_weights(scene: Scene) -> Floats:
    """A short line, such as a number, has few cells to speak for it, and is the likeliest to be missed."""
    areas = np.bincount(scene.lines.ravel(), minlength=len(scene.geometry)) * FINE**2
    heights = USUAL_HEIGHT_PX * 2 ** scene.geometry[:, LOG_HEIGHT]
    return np.interp(areas / (CORE_THICKNESS * heights**2), *_WEIGHT_BY_LENGTH).astype(np.float32)


def _losses(network: nn.Module, crops: list[tuple[Floats, ...]]) -> Tensor:
    """Of the cores, of the borders, and of each channel of the coarse map."""
    blocks, fine, known, geometry, counts = (
        torch.from_numpy(np.stack(each)) for each in zip(*crops, strict=True)
    )
    with fast_arithmetic():
        coarse, odds = network(blocks.permute(0, 3, 1, 2))
    odds = pixel_shuffle(odds.float(), BLOCK // FINE)
    # Tall lines cover many cells and are easy. Without this weight they would drown the small ones.
    smallness = counts * 2 ** (-0.7 * geometry[:, :1].clamp(-0.7, 2))
    near = (
        max_pool2d(smallness, 3, 1, 1)
        .repeat_interleave(COARSE // FINE, 2)
        .repeat_interleave(COARSE // FINE, 3)
    )
    weight = known * (0.7 + near)
    entropy = binary_cross_entropy_with_logits(odds, fine, weight, reduction="none").mean((0, 2, 3))
    chance = odds.sigmoid() * known
    dice = 1 - (2 * (chance * fine).sum((0, 2, 3)) + 1) / (
        (chance.square() + fine.square()).sum((0, 2, 3)) + 1
    )
    errors = ((coarse.float() - geometry).square() * _GEOMETRY_WEIGHTS * counts).sum((0, 2, 3)) / (
        counts.sum() + 1
    )
    return torch.cat([(3 * entropy + dice) * torch.tensor([1, 0.45]), 0.5 * errors])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=24_000)
    parser.add_argument("--lots", type=int, default=12, help=f"of {_SCENES_IN_A_LOT} scenes each")
    parser.add_argument("--rate", type=float, default=0.004)
    parser.add_argument("--seed", type=int, default=1)
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(arguments.seed)
    trainer = Trainer(FinderNetwork(), "finder", arguments.steps, arguments.rate, cooling=0.6)
    scenes, random = _scenes(arguments.lots, arguments.seed), Random(arguments.seed + trainer.step)
    np.save(
        WORK / "finder-examples.npy", np.stack([in_blocks(scene.picture, BLOCK) for scene in scenes[:64]])
    )
    started, recent = time.monotonic(), []
    while trainer.step < trainer.steps:
        losses = _losses(trainer.network, [_crop(random.choice(scenes), random) for _ in range(_BATCH)])
        trainer.learn(losses.sum())
        recent.append(losses.detach().numpy())
        if trainer.step % 500 == 0 or trainer.step == trainer.steps:
            trainer.save()
            print(
                f"step {trainer.step} {time.monotonic() - started:.0f} s",
                np.mean(recent, 0).round(3),
                flush=True,
            )
            recent = []


if __name__ == "__main__":
    main()
