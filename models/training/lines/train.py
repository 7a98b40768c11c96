"""Train the line model, resuming from its checkpoint: python -m warraq.models.training.lines.train"""

import argparse
import time
from random import Random

import cv2
import numpy as np
import torch
from torch import Tensor, nn

from ....core.lines.align import likeliest_path
from ....core.lines.codec import BLANK, LABELS, decode, encode
from ....core.lines.strip import COLUMNS_PER_FRAME, make_strip
from ....core.runtime.arrays import Ink
from ....core.text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS
from ....core.text.scoring import character_error_rate
from ..data import WORK, ink_of, labelled
from ..helpers import Helpers, LossOf
from ..precision import fast_arithmetic
from ..trainer import Trainer
from .batches import BATCH_COLUMNS, Batches
from .network import LineNetwork, log_probabilities
from .samples import Mix, Sample

# The row of a batch is folded into stretches that overlap, which runs a third faster than one long picture.
_STRETCH, _OVERLAP = BATCH_COLUMNS // 6, 40
_SPLICING_FROM = 2000  # steps; before that, a new model cannot find the letters to cut at
_ARABIC = [LABELS[digit] for digit in ARABIC_DIGITS]
_EUROPEAN = [LABELS[digit] for digit in EUROPEAN_DIGITS]
_AS_EUROPEAN = str.maketrans(ARABIC_DIGITS, EUROPEAN_DIGITS)
_NEVER = -100.0  # a score that takes a symbol out of the running
_STEPS_BETWEEN_SAVES, _STEPS_BETWEEN_SCORES = 100, 1000
_SCORED = {  # and of how many lines each one is taken
    "handwriting/khatt-lines": 1,
    "handwriting/news-lines": 1,
    "handwriting/muharaf-lines": 1,
    "handwriting/copiste-lines": 6,
    "handwriting/form-numbers": 1,
    "handwriting/orand-numbers": 1,
    "print/openiti_books": 15,
}
_EXAMPLES, _EXAMPLE_COLUMNS = 64, 1024


def _loss(network: nn.Module, batch: list[Sample]) -> Tensor:
    row = np.hstack([sample.ink for sample in batch])
    row = np.pad(row, ((0, 0), (_OVERLAP, BATCH_COLUMNS + _OVERLAP - row.shape[1])))
    folded = torch.from_numpy(row).unfold(1, _STRETCH + 2 * _OVERLAP, _STRETCH).transpose(0, 1).contiguous()
    with fast_arithmetic():
        scores = network(folded[:, None] / 255).float()
    spare = _OVERLAP // COLUMNS_PER_FRAME
    scores = scores[:, :, 0, spare:-spare].transpose(1, 2).flatten(0, 1)
    frames = [sample.ink.shape[1] // COLUMNS_PER_FRAME for sample in batch]
    parts, targets = [], []
    for sample, part in zip(batch, scores[: sum(frames)].split(frames), strict=True):
        text = sample.text
        if not sample.digits_as_written and any(map(str.isdigit, text)):
            part, text = _either_kind_of_digit(part), text.translate(_AS_EUROPEAN)
        if sample.unlabelled:
            part = _as_blank(part, [LABELS[sign] for sign in sample.unlabelled])
        parts.append(part)
        targets.append(torch.tensor(encode(text), dtype=torch.long))
    lengths = [len(target) for target in targets]
    padded = nn.utils.rnn.pad_sequence(parts).log_softmax(2)
    total = nn.functional.ctc_loss(padded, torch.cat(targets), frames, lengths, BLANK, "sum", True)  # type: ignore[arg-type]
    return total / sum(lengths)


def _either_kind_of_digit(scores: Tensor) -> Tensor:
    """Count ٣ and 3 as one symbol, for labels that do not say which was written."""
    merged = scores.clone()
    merged[:, _EUROPEAN] = torch.logaddexp(scores[:, _EUROPEAN], scores[:, _ARABIC])
    merged[:, _ARABIC] = _NEVER
    return merged


def _as_blank(scores: Tensor, labels: list[int]) -> Tensor:
    """Let the model write `labels` or not, for pictures whose text leaves them out."""
    merged = scores.clone()
    merged[:, BLANK] = scores[:, [BLANK, *labels]].logsumexp(1)
    merged[:, labels] = _NEVER
    return merged


def _greedy_error(network: nn.Module, lines: list[tuple[Ink, str]]) -> float:
    paths = [(text, likeliest_path(log_probabilities(network, strip))) for strip, text in lines]
    return character_error_rate((text, decode(path.tolist())) for text, path in paths)


def _save_examples(mix: Mix, random: Random) -> None:
    """Inputs from which export learns the range of each layer."""
    row = mix.draw(random).ink
    while row.shape[1] < _EXAMPLES * _EXAMPLE_COLUMNS:
        row = np.hstack([row, mix.draw(random).ink])
    pieces = np.split(row[:, : _EXAMPLES * _EXAMPLE_COLUMNS], _EXAMPLES, axis=1)
    np.save(WORK / "lines-examples.npy", np.stack(pieces)[..., None])


def _dev_lines() -> dict[str, list[tuple[Ink, str]]]:
    return {
        name: [(make_strip(ink_of(line)).ink, line.text) for line in labelled(name, "dev")[::every]]
        for name, every in _SCORED.items()
    }


def _train_until(last: int, trainer: Trainer, mix: Mix, seed: int, cores: int) -> None:
    def loss_on(core: int) -> LossOf:
        batches = Batches(mix, Random(f"{seed} {trainer.step} {core}"))
        return lambda network, step: _loss(network, batches.draw(step / trainer.steps))

    own_loss, *others = map(loss_on, range(cores))
    helpers, dev = Helpers(trainer.network), _dev_lines()
    started, losses = time.monotonic(), []
    with helpers.at_work(others):
        while trainer.step < last:
            loss = own_loss(trainer.network, trainer.step)
            trainer.learn(loss, helpers)
            losses.append(loss.item())
            if trainer.step % _STEPS_BETWEEN_SAVES == 0 or trainer.step == last:
                trainer.save()
                seconds = time.monotonic() - started
                print(f"step {trainer.step} {seconds:.0f} s loss {np.mean(losses):.3f}", flush=True)
                losses.clear()
            if trainer.step % _STEPS_BETWEEN_SCORES == 0:
                errors = {name: _greedy_error(trainer.averaged, lines) for name, lines in dev.items()}
                print({name: round(100 * error, 2) for name, error in errors.items()}, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--steps", type=int, default=14_000)
    parser.add_argument("--rate", type=float, default=0.0015)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--cores", type=int, default=1, help="each adds a batch to every step")
    arguments = parser.parse_args()
    cv2.setNumThreads(1)
    torch.manual_seed(arguments.seed)
    network = LineNetwork()
    trainer = Trainer(network, "lines", arguments.steps, arguments.rate, cooling=0.8)
    # The first layers' edge filters are soon settled, and training them takes a fifth of the time.
    network.stem.requires_grad_(not trainer.started_warm)
    mix = Mix()
    _save_examples(mix, Random(0))
    if not trainer.started_warm:
        _train_until(min(_SPLICING_FROM, trainer.steps), trainer, mix, arguments.seed, arguments.cores)
    mix.start_splicing()
    _train_until(trainer.steps, trainer, mix, arguments.seed, arguments.cores)


if __name__ == "__main__":
    main()
