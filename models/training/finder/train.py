"""Train the finder, resuming from its checkpoint: python -m warraq.models.training.finder.train"""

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
from ..precision import DEVICE, fast_arithmetic
from ..pruning import prune_into
from ..recipe import recipe
from ..trainer import Trainer, released_weights
from .network import WIRING, FinderNetwork
from .scenes import SIDE, Scene, SceneMaker
from .validation import validate

_CROP, _BATCH = 256, 8
_SCENES_IN_A_LOT, _HELD_OUT = 500, 200
_UPRIGHT_SHARE = 0.45  # the other crops lie any of the four ways
_WEIGHT_BY_LENGTH = (1.5, 5), (2.2, 1)  # lengths in heights, and their weights
_GEOMETRY_WEIGHTS = torch.tensor([1.5, 1, 1, 0.5, 0.5, 0.7, 0.5], device=DEVICE)[:, None, None]
_MAP_WEIGHTS = torch.tensor([1, 0.45, 0.2], device=DEVICE)  # of the cores, the borders and the pictures
_CRUCIAL_WEIGHT = 1.5  # added at a line's ends, at vowel marks and at holes
_STEPS_BETWEEN_SAVES, _STEPS_BETWEEN_SCORES = 500, 3000


def _scenes(lots: int) -> list[Scene]:
    studio: list[SceneMaker] = []

    def lot(number: int) -> list[Scene]:
        studio[:] = studio or [SceneMaker()]
        random = Random(number)
        return [studio[0].scene(random) for _ in range(_SCENES_IN_A_LOT)]

    return [scene for number in range(lots) for scene in cached(f"scenes-{number}", partial(lot, number))]


def _crop(scene: Scene, random: Random) -> tuple[Floats, ...]:
    """The input, the fine maps, which are known, their crucial places, the coarse map, and its weights."""
    top, left = (random.randrange((SIDE - _CROP) // FINE + 1) for _ in range(2))
    turns = 0 if random.random() < _UPRIGHT_SHARE else random.randrange(4)

    def part(picture: NDArray[Any], cell: int) -> NDArray[Any]:
        y, x, side = top * FINE // cell, left * FINE // cell, _CROP // cell
        return np.rot90(picture[y : y + side, x : x + side], turns)

    gain = np.float32(np.exp(random.gauss(0, 0.2)))
    picture = ((part(scene.picture, 1) - np.float32(128)) * gain + 128).clip(0, 255)
    fine = np.stack([part(each, FINE) for each in scene.maps]) / np.float32(255)
    crucial = part(scene.crucial, FINE)[None] / np.float32(255)
    geometry = scene.geometry.copy()
    for _ in range(turns):
        geometry[:, UP] = geometry[:, UP][:, ::-1] * (1, -1)
        geometry[:, AXIS] *= -1
    lines = in_blocks(part(scene.lines, FINE), COARSE // FINE).max(axis=2)
    known = np.array([1, not scene.is_real, not scene.is_real], np.float32)[:, None, None]
    counts = (_line_weights(scene)[lines] * (lines > 0))[None]
    return in_blocks(picture, BLOCK) / 255, fine, known, crucial, geometry[lines].transpose(2, 0, 1), counts


def _line_weights(scene: Scene) -> Floats:
    """A short line, such as a number, has few cells to speak for it, and is the likeliest to be missed."""
    areas = np.bincount(scene.lines.ravel(), minlength=len(scene.geometry)) * FINE**2
    heights = USUAL_HEIGHT_PX * 2 ** scene.geometry[:, LOG_HEIGHT]
    return np.interp(areas / (CORE_THICKNESS * heights**2), *_WEIGHT_BY_LENGTH).astype(np.float32)


def _losses(network: nn.Module, crops: list[tuple[Floats, ...]]) -> Tensor:
    """Of each fine map, and of each channel of the coarse map."""
    blocks, fine, known, crucial, geometry, counts = (
        torch.from_numpy(np.stack(each)).to(DEVICE) for each in zip(*crops, strict=True)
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
    weight = known * (0.7 + near + _CRUCIAL_WEIGHT * crucial)
    entropy = binary_cross_entropy_with_logits(odds, fine, weight, reduction="none").mean((0, 2, 3))
    chance = odds.sigmoid() * known
    dice = 1 - (2 * (chance * fine).sum((0, 2, 3)) + 1) / (
        (chance.square() + fine.square()).sum((0, 2, 3)) + 1
    )
    errors = ((coarse.float() - geometry).square() * _GEOMETRY_WEIGHTS * counts).sum((0, 2, 3)) / (
        counts.sum() + 1
    )
    return torch.cat([(3 * entropy + dice) * _MAP_WEIGHTS, 0.5 * errors])


def main() -> None:
    plan, network = recipe()["finder"], FinderNetwork()
    cv2.setNumThreads(1)
    torch.manual_seed(1)
    prune_into(network, released_weights(plan["start"], "finder"), WIRING)
    trainer = Trainer(network, "finder", plan["steps"], plan["rate"], plan["cooling"])
    scenes, random = _scenes(plan["lots"]), Random(trainer.step)
    held_out, scenes = scenes[:_HELD_OUT], scenes[_HELD_OUT:]
    np.save(WORK / "finder-examples.npy", np.stack([in_blocks(each.picture, BLOCK) for each in scenes[:64]]))
    before, recent = trainer.core_seconds - time.process_time(), []
    while trainer.step < trainer.steps:
        losses = _losses(trainer.network, [_crop(random.choice(scenes), random) for _ in range(_BATCH)])
        trainer.learn(losses.sum())
        recent.append(losses.detach().cpu().numpy())
        if trainer.step % _STEPS_BETWEEN_SAVES == 0 or trainer.step == trainer.steps:
            trainer.core_seconds = before + time.process_time()
            trainer.save()
            hours = trainer.core_seconds / 3600
            print(
                f"step {trainer.step}, {hours:.2f} core-hours, losses",
                np.mean(recent, 0).round(3),
                flush=True,
            )
            recent.clear()
        if trainer.step % _STEPS_BETWEEN_SCORES == 0 or trainer.step == trainer.steps:
            print(validate(trainer.averaged, held_out), flush=True)


if __name__ == "__main__":
    main()
