"""Run or resume the line model's stages: python -m warraq.models.training.lines.train [STAGE...]"""

import argparse
import time
from random import Random

import cv2
import numpy as np
import torch
from torch import Tensor, nn

from ..folders import WORK
from ..helpers import Helpers, LossOf
from ..precision import DEVICE, fast_arithmetic
from ..recipe import Stage, recipe, stages_up_to
from ..trainer import FLOAT_WEIGHTS, Trainer, keep_float_weights, released_weights, trained
from .agreement import agreement_loss
from .batches import Batches
from .ensemble import Ensemble
from .growing import grow
from .loss import ctc_loss
from .mix import Mix
from .sample import Example
from .student import Lessons, Student, student_loss
from .teacher import Teacher

_STEPS_BETWEEN_SAVES = 50
# Of the teacher's loss, for reading without the line's context. It keeps each label at its letter's ink.
# Lee and Watanabe, "Intermediate loss regularization for CTC-based speech recognition", 2021.
_LOCAL_SHARE = 0.3
_EXAMPLES, _EXAMPLE_COLUMNS = 256, 512  # from which export learns the range of each layer


def _teacher_loss(teacher: nn.Module, batch: list[Example]) -> Tensor:
    with fast_arithmetic():
        informed, local = teacher(batch)
    return torch.lerp(ctc_loss(informed, batch), ctc_loss(local, batch), _LOCAL_SHARE)


def _label_loss(student: nn.Module, batch: list[Example]) -> Tensor:
    with fast_arithmetic():
        scores = student(batch)
    return ctc_loss(scores, batch)


def _network_from(source: str, widths: tuple[int, ...], ranks: tuple[int, ...] = ()) -> nn.Module:
    """With the weights of a stage or a release, if `source` names one."""
    network = Student(widths, ranks) if widths else Teacher()
    if source in recipe()["stage"]:
        trained(network, source).train()
    elif source and isinstance(network, Student):
        network.start_from(released_weights(source, "lines"))
    elif source and isinstance(network, Teacher):
        grow(network, released_weights(source, "lines"))
    return network


def _started(stage: Stage) -> nn.Module:
    network = _network_from(stage.start, stage.widths, stage.ranks)
    if stage.blend and isinstance(network, Student):
        network.blend_with(_network_from(stage.blend[0], stage.widths, stage.ranks), stage.blend[1])
    return network


def _loss_for(stage: Stage, mix: Mix, random: Random) -> LossOf:
    batches = Batches(mix, stage.stretches, random)

    def draw(step: int) -> list[Example]:
        return batches.draw(float(np.interp(step, (0, stage.steps), stage.roughness)))

    if stage.agreement:
        return lambda student, step: agreement_loss(student, draw(step), stage.agreement, random)
    if not stage.teachers:
        loss = _label_loss if stage.widths else _teacher_loss
        return lambda network, step: loss(network, draw(step))
    teachers = [trained(Teacher(), name) for name in stage.teachers]
    ensemble = Ensemble(teachers, _network_from(stage.partner, stage.widths))
    lessons = Lessons(ensemble.eval().to(DEVICE), random)
    return lambda student, step: student_loss(student, lessons.among_earlier_ones(draw(step), stage.repeats))


def _save_examples(mix: Mix, roughness: float) -> None:
    random, columns = Random(0), _EXAMPLES * _EXAMPLE_COLUMNS
    strips = [mix.draw(random, roughness).strip]
    while sum(strip.shape[1] for strip in strips) < columns:
        strips.append(mix.draw(random, roughness).strip)
    pieces = np.split(np.hstack(strips)[:, :columns], _EXAMPLES, axis=1)
    np.save(WORK / "lines-examples.npy", np.stack(pieces)[..., None])


def train(stage: Stage, cores: int) -> None:
    cv2.setNumThreads(1)
    torch.manual_seed(1)
    trainer = Trainer(_started(stage), stage.name, stage.steps, stage.rate, stage.cooling)
    if not stage.steps:
        trainer.save()
    if trainer.step < stage.steps:
        _take_steps(trainer, stage, cores)
    if stage.kept:
        keep_float_weights(trainer.averaged.cpu(), stage.name)


def _take_steps(trainer: Trainer, stage: Stage, cores: int) -> None:
    mix = Mix(stage.shares)
    if stage.widths and not trainer.step:
        _save_examples(mix, stage.roughness[1])
    seeds = (f"{stage.name} {trainer.step} {core}" for core in range(cores))
    own_loss, *others = (_loss_for(stage, mix, Random(seed)) for seed in seeds)
    helpers, losses, before = Helpers(trainer.network), [], trainer.core_seconds - time.process_time()
    with helpers.at_work(others):
        while trainer.step < stage.steps:
            loss = own_loss(trainer.network, trainer.step)
            trainer.learn(loss, helpers)
            losses.append(loss.item())
            if trainer.step % _STEPS_BETWEEN_SAVES == 0 or trainer.step == stage.steps:
                trainer.core_seconds = before + time.process_time() + helpers.core_seconds
                trainer.save()
                hours = trainer.core_seconds / 3600
                print(f"step {trainer.step}, {hours:.2f} core-hours, loss {np.mean(losses):.3f}", flush=True)
                losses.clear()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stages", nargs="*", metavar="STAGE", help="by default, the one that ships")
    parser.add_argument("--cores", type=int, default=1, help="each adds a batch to every step")
    arguments = parser.parse_args()
    if unknown := set(arguments.stages) - set(recipe()["stage"]):
        parser.error(f"recipe.toml has no stage {', '.join(unknown)}")
    kept = {path.stem for path in FLOAT_WEIGHTS.glob("*.npz")}
    for wanted in arguments.stages or [recipe()["lines"]["ships"]]:
        for stage in stages_up_to(wanted, done=kept - {wanted}):
            train(stage, arguments.cores)


if __name__ == "__main__":
    main()
