"""`warraq train`: fine-tune the line model on labelled folders, on a laptop."""

import argparse
import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, UsageError
from ...core.options import Options, usable_cores
from ...models import FOLDER
from ..runtime.console import progress, say
from ..runtime.whole_files import failing_as_output, write_whole
from ..settings import Settings

if TYPE_CHECKING:
    from ...core.learn.label_matching import TaughtLine
    from ..teaching.fine_tuning import FineTuning

_CHECKPOINT = "checkpoint.pt"
_ONE_IN = 8  # lines is kept aside, where the labels name no split for that
_ASIDE_SPLITS = ("dev", "test", "val", "validation")


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folders", nargs="+", type=Path, metavar="LABELLED_FOLDER", help="of lines or pages")
    parser.add_argument(
        "-o", "--output", type=Path, required=True, metavar="MODELS", help="the folder to write"
    )
    parser.add_argument(
        "--weights",
        type=Path,
        default=FOLDER / "float" / "lines.npz",
        metavar="FILE",
        help="the line model's floating-point weights (default: models/float/lines.npz of a checkout)",
    )
    parser.add_argument("--rounds", type=int, default=15, metavar="N", help="over the lines (default: 15)")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ...core.lines.model import DESCRIPTION, DESCRIPTION_FILE, FILE, line_model_path

    try:
        import torch

        from ..teaching.fine_tuning import FineTuning
    except ImportError as error:
        raise UsageError("Training is an extra. Install it with: pip install '.[train]'") from error
    if arguments.rounds < 1:
        raise UsageError(f"--rounds cannot be {arguments.rounds}. Give 1 or more.")
    if not arguments.weights.is_file():
        raise UsageError(
            f"There is no file {arguments.weights}. Give --weights the repository's models/float/lines.npz."
        )
    if arguments.output.resolve() == FOLDER.resolve():
        raise UsageError(f"{arguments.output} holds the shipped models. Give -o another folder.")
    torch.set_num_threads(settings.options.threads or usable_cores())
    shipped, folder = replace(settings.options, models=None), arguments.output
    lines, aside, failed = _gathered(arguments.folders, shipped)
    with failing_as_output(folder):
        folder.mkdir(parents=True, exist_ok=True)
        tuning = FineTuning(arguments.weights, lines, arguments.rounds, folder / _CHECKPOINT)
        say(f"Learning from {len(lines)} lines, with {len(aside)} kept aside.")
        _finish(tuning)
    model, before = tuning.as_int8(), _error(aside, line_model_path(None).read_bytes())
    after = _error(aside, model)
    print(f"Character error rate on {len(aside)} lines kept aside: {before:.2%} before, {after:.2%} after.")
    if after > before:
        say("That is worse, so the folder gets the shipped model. Check the labels, or add more lines.")
        model = line_model_path(None).read_bytes()
    write_whole(folder / FILE, model)
    write_whole(folder / DESCRIPTION_FILE, json.dumps(DESCRIPTION).encode())
    (folder / _CHECKPOINT).unlink(missing_ok=True)
    say(f"Use it with --set models={folder}")
    return InputError.exit_code if failed else 0


def _gathered(folders: list[Path], options: Options) -> "tuple[list[TaughtLine], list[TaughtLine], bool]":
    """The lines to learn, those to keep aside, and whether any file failed."""
    from ..inputs.labelled import read_labelled
    from ..teaching.gathering import Gatherer

    gatherer = Gatherer(options)
    lines: list[TaughtLine] = []
    aside: list[TaughtLine] = []
    for row, found in gatherer.labelled([row for folder in folders for row in read_labelled(folder)]):
        (aside if row.split in _ASIDE_SPLITS else lines).extend(
            line for each in found.rows for line in each.lines
        )
    if not (lines and aside):
        lines += aside
        aside = lines[_ONE_IN - 1 :: _ONE_IN]
        del lines[_ONE_IN - 1 :: _ONE_IN]
    if not aside:
        raise InputError(
            f"Only {len(lines)} lines can be learnt from. Give at least {_ONE_IN}, or use `warraq teach`."
        )
    return lines, aside, gatherer.failed


def _finish(tuning: "FineTuning") -> None:
    if tuning.step:
        say(f"Resuming from step {tuning.step} of {tuning.steps}.")
    with progress(tuning.steps - tuning.step, "step") as step:
        for _ in tuning.remaining_steps():
            step()
            if not sys.stderr.isatty() and tuning.step % -(-tuning.steps // 10) == 0:
                say(f"Step {tuning.step} of {tuning.steps}.")


def _error(lines: "Sequence[TaughtLine]", model: bytes) -> float:
    from ...core.lines.reader import LinesReader
    from ...core.runtime.weights import layers_of
    from ...core.text.scoring import character_error_rate

    reader = LinesReader(Options(layout="line"), layers=layers_of(model))
    return character_error_rate((line.text, reader.read(line.ink).text) for line in lines)
