"""Compare a stage with the shipped model on `dev`: python -m warraq.models.training.lines.compare STAGE

Both read the same lines, so the interval comes from resampling their differences, line by line.
"""

import argparse

import numpy as np
import torch
from rapidfuzz.distance import Levenshtein
from torch import nn

from ....core.decode.codec import SYMBOLS
from ....core.lines.reader import LinesReader
from ....core.options import Options
from ....core.runtime.arrays import Floats
from ....core.text.scoring import fold
from ..data import ink_of, labelled
from ..recipe import recipe, stage_named
from ..trainer import trained
from .mix import strips_of
from .sample import Example, Sample
from .student import Student
from .teacher import Teacher

_SETS = "khatt-lines", "news-lines", "muharaf-lines", "nasrallah-lines", "ahawp-lines", "adab-lines"
_RESAMPLINGS = 2000


def _log_chances(network: nn.Module, example: Example) -> Floats:
    with torch.no_grad():
        scores = network([example])
    informed = scores[0] if isinstance(network, Teacher) else scores
    return informed[:, : len(SYMBOLS)].log_softmax(1).numpy()


def _errors(network: nn.Module, reader: LinesReader, name: str) -> list[tuple[int, int, int]]:
    """For each line: its characters, the shipped model's errors, and the network's."""
    rows = []
    for line in labelled(f"handwriting/{name}", "dev"):
        ink, truth = ink_of(line), fold(line.text)
        example = Example(Sample(ink, line.text), *strips_of(ink))
        outputs = reader.one_look(example.strip), _log_chances(network, example)
        texts = (fold(" ".join(word.text for word in reader.words(output))) for output in outputs)
        shipped, own = (Levenshtein.distance(truth, text) for text in texts)
        rows.append((len(truth), shipped, own))
    return rows


def summary(rows: list[tuple[int, int, int]]) -> str:
    counts = np.array(rows)
    characters, shipped, own = counts.sum(axis=0)
    resampled = counts[np.random.default_rng(0).integers(len(rows), size=(_RESAMPLINGS, len(rows)))].sum(1)
    low, high = np.quantile(resampled[:, 2] / resampled[:, 1].clip(1) - 1, (0.025, 0.975))
    return f"CER {shipped / characters:.2%} to {own / characters:.2%}; 95% interval {low:+.1%} to {high:+.1%}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stage", choices=recipe()["stage"])
    stage = stage_named(parser.parse_args().stage)
    torch.set_num_threads(1)
    network = trained(Student(stage.widths, stage.ranks) if stage.widths else Teacher(), stage.name)
    reader, everything = LinesReader(Options(layout="line")), []
    for name in _SETS:
        if rows := _errors(network, reader, name):
            print(f"{name}, {len(rows)} lines: {summary(rows)}", flush=True)
            everything += rows
    print(f"all: {summary(everything)}")


if __name__ == "__main__":
    main()
