"""`warraq eval`: how well labelled pictures are read."""

import argparse
import json
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, UsageError
from ..console import progress, say
from ..flags import add_reading_flags, overrides_in
from ..outputs.checks import refuse_overwriting
from ..outputs.whole import failing_as_output, whole_file
from ..reading import make_reader
from ..settings import Settings

if TYPE_CHECKING:
    from ...core.reader import Reader
    from ..evaluation.samples import Sample


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "labelled", type=Path, metavar="LABELLED_FOLDER|FILE.npz", help="pictures and their true texts"
    )
    parser.add_argument("--split", metavar="NAME", help="score only this part, such as dev")
    parser.add_argument(
        "--format", choices=("text", "json"), default="text", help="of standard output (default: text)"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE.svg", help="save a picture of the confusions"
    )
    add_reading_flags(parser)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ...core.letters.classes import CLASSES
    from ...core.text.scoring import fold_letters
    from ..evaluation.figures import by_letter, score_letters, score_text
    from ..evaluation.picture import draw_confusions
    from ..evaluation.samples import read_samples
    from ..evaluation.table import as_table

    samples = read_samples(arguments.labelled, arguments.split)
    single_letters = {fold_letters(sample.text) for sample in samples} <= set(map(fold_letters, CLASSES))
    if single_letters and "layout" not in overrides_in(arguments):
        settings = replace(settings, options=replace(settings.options, layout="glyph"))

    with ExitStack() as outputs:
        if arguments.output:
            if arguments.output.suffix.lower() != ".svg":
                raise UsageError(
                    f"{arguments.output}: The confusions are drawn as SVG. End the name in .svg."
                )
            refuse_overwriting([arguments.output], {sample.path for sample in samples})
            picture = outputs.enter_context(whole_file(arguments.output))
        pairs = _read_all(samples, settings)
        if not pairs:
            raise InputError(
                f"{arguments.labelled}: None of the pictures could be read. Check the `file` column."
            )
        rates, confusions = (score_letters if single_letters else score_text)(pairs)
        if arguments.output:
            with failing_as_output(arguments.output):
                picture.write(draw_confusions(confusions))
    unreadable = len(samples) - len(pairs)
    report = {"samples": len(pairs), "unreadable": unreadable, **rates, "letters": by_letter(confusions)}
    with failing_as_output("Standard output"):
        shown = json.dumps(report, ensure_ascii=False) if arguments.format == "json" else as_table(report)
        print(shown, flush=True)
    return InputError.exit_code if unreadable else 0


def _read_all(samples: list["Sample"], settings: Settings) -> list[tuple[str, str]]:
    """The true text and the reading of each sample whose file can be read."""
    from ..workers import in_order, share_cores

    workers, settings = share_cores(settings, len(samples))
    readings = in_order(partial(_read, make_reader(settings)), samples, workers)
    pairs: list[tuple[str, str]] = []
    with progress(len(samples), "sample") as step, closing(readings):
        for sample, reading in zip(samples, readings, strict=True):
            if isinstance(reading, InputError):
                say(str(reading))
            else:
                pairs.append((sample.text, reading))
            step()
    return pairs


def _read(reader: "Reader", sample: "Sample") -> str | InputError:
    try:
        return "\n".join(reader.read(grey).text for grey in sample.pages())
    except InputError as error:
        return error
