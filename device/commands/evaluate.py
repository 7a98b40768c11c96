"""`warraq eval`: how well labelled pictures are read."""

import argparse
import json
from collections.abc import Callable
from contextlib import ExitStack, closing
from dataclasses import asdict, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar

from ...core.errors import InputError, UsageError
from ...core.page import at_size
from ..destinations.checks import refuse_overwriting
from ..reading.reader_factory import make_reader
from ..runtime.console import progress, say
from ..runtime.whole_files import failing_as_output, whole_file
from ..settings import Settings
from .flags import add_reading_flags, overrides_in

if TYPE_CHECKING:
    from ...core.reader import Reader
    from ..evaluation.box_scores import ReadWord
    from ..evaluation.examples import Example
    from ..inputs.boxed_folder import BoxedPicture

_Sample = TypeVar("_Sample")
_Reading = TypeVar("_Reading")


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
    from ..inputs.boxed_folder import is_boxed

    return (_run_boxed if is_boxed(arguments.labelled) else _run_labelled)(arguments, settings)


def _run_labelled(arguments: argparse.Namespace, settings: Settings) -> int:
    from ...core.letters.classes import CLASSES
    from ...core.text.scoring import fold_letters
    from ..evaluation.confusion_matrix import draw_confusions
    from ..evaluation.examples import read_samples
    from ..evaluation.figures import by_letter, score_letters, score_text
    from ..evaluation.report import as_table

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
        pairs = [(sample.text, text) for sample, text in _read_all(samples, _read_text, settings)]
        rates, confusions = (score_letters if single_letters else score_text)(pairs)
        if arguments.output:
            with failing_as_output(arguments.output):
                picture.write(draw_confusions(confusions))
    unreadable = len(samples) - len(pairs)
    report = {"samples": len(pairs), "unreadable": unreadable, **rates, "letters": by_letter(confusions)}
    return _show(report, arguments.format, as_table)


def _run_boxed(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..evaluation.box_scores import score_boxed
    from ..evaluation.report import as_boxed_table
    from ..inputs.boxed_folder import read_boxed

    if arguments.split or arguments.output:
        raise UsageError(
            f"{arguments.labelled}: Boxed pages have no splits and no confusions. Leave out --split and -o."
        )
    pictures = read_boxed(arguments.labelled)
    read = _read_all(pictures, _read_words, settings)
    scores = score_boxed((picture.labels, words) for picture, words in read)
    report = {
        "samples": len(read),
        "unreadable": len(pictures) - len(read),
        **{name: share.rate for name, share in scores.items()},
        "counts": {name: asdict(share) for name, share in scores.items()},
    }
    return _show(report, arguments.format, as_boxed_table)


def _show(report: dict[str, Any], form: str, as_table: Callable[[dict[str, Any]], str]) -> int:
    """Print the report, and give the exit code."""
    with failing_as_output("Standard output"):
        print(json.dumps(report, ensure_ascii=False) if form == "json" else as_table(report), flush=True)
    return InputError.exit_code if report["unreadable"] else 0


def _read_all(
    samples: list[_Sample], read: Callable[["Reader", _Sample], _Reading], settings: Settings
) -> list[tuple[_Sample, _Reading]]:
    """Each sample whose file can be read, with its reading. The others are reported."""
    from ..runtime.parallel import in_order, share_cores

    workers, settings = share_cores(settings, len(samples))
    reader = make_reader(settings)

    def attempt(sample: _Sample) -> _Reading | InputError:
        try:
            return read(reader, sample)
        except InputError as error:
            return error

    pairs: list[tuple[_Sample, _Reading]] = []
    with progress(len(samples), "sample") as step, closing(in_order(attempt, samples, workers)) as readings:
        for sample, reading in zip(samples, readings, strict=True):
            if isinstance(reading, InputError):
                say(str(reading))
            else:
                pairs.append((sample, reading))
            step()
    if not pairs:
        raise InputError("None of the pictures could be read. Check each `file` in the labels.")
    return pairs


def _read_text(reader: "Reader", sample: "Example") -> str:
    return "\n".join(reader.read(grey).text for grey in sample.pages())


def _read_words(reader: "Reader", boxed: "BoxedPicture") -> list["ReadWord"]:
    from ..evaluation.box_scores import words_on
    from ..inputs.pictures import page_loaders

    load, *others = page_loaders(boxed.path)
    if others:
        raise InputError(f"{boxed.path}: Boxes belong to one page. Save each page as a file of its own.")
    picture = load()
    return words_on(at_size(reader.read(picture.grey), picture.size))
