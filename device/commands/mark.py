"""`warraq mark`: pupils' pages and the text that was read out in, marks out."""

import argparse
import json
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from ...core.errors import InputError, UsageError
from ...core.page import at_size
from ...core.text.mistakes import MISTAKES
from ..destinations.checks import refuse_overwriting
from ..runtime.console import bar_aside, progress, say
from ..runtime.host import Host, Job
from ..runtime.page_warnings import ADVICE
from ..runtime.parallel import in_order, share_cores, when_first_needed
from ..runtime.text_file import read_typed
from ..runtime.whole_files import failing_as_output, whole_file
from ..settings import Settings
from .flags import add_setting_flag

if TYPE_CHECKING:
    from ...core.dictation.records import DictationPage
    from ..inputs.pictures import Picture
    from ..sources.source import Input, Pending


class _Read(NamedTuple):
    picture: "Picture"
    page: "DictationPage"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    explanation = "the pupils' pages; a pupil's second page follows the first"
    parser.add_argument("pictures", nargs="+", type=Path, metavar="PICTURE|FOLDER", help=explanation)
    parser.add_argument("--text", type=Path, required=True, metavar="FILE", help="the text that was read out")
    explanation = "may repeat; .pdf is the marked pages, .xlsx the class's table, .json as --format json"
    parser.add_argument(
        "-o", "--output", action="append", default=[], type=Path, metavar="FILE", help=explanation
    )
    parser.add_argument("--format", choices=("text", "json"), help="of standard output (default: text)")
    explanation = f"kinds of mistake that do not count, with commas between: {', '.join(MISTAKES)}"
    add_setting_flag(parser, "--ignore", "dictation.ignore", metavar="KINDS", help=explanation)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ...core.dictation.pupils import by_pupil, mark
    from ..dictation.outputs import WRITERS
    from ..dictation.pupil import Pupil, pupil_json, pupil_text
    from ..dictation.text import checked_words
    from ..sources.files import Files

    words, files = checked_words(read_typed(arguments.text)), list(dict.fromkeys(arguments.output))
    for path in (path for path in files if path.suffix.lower() not in WRITERS):
        raise UsageError(f"{path}: Marks cannot be written in this format. Use one of: {' '.join(WRITERS)}.")
    inputs = Files(Job(settings, inputs=tuple(arguments.pictures)), Host()).inputs()
    refuse_overwriting(
        files, filter(None, [arguments.text, arguments.config, *(each.path for each in inputs)])
    )
    failures: list[InputError] = []
    with ExitStack() as held:
        writers = {path: WRITERS[path.suffix.lower()](held.enter_context(whole_file(path))) for path in files}
        count = 0
        for pile in by_pupil(_read_all(inputs, words, settings, failures), lambda each: each.page):
            pages, sources = (
                [each.page for each in pile],
                [(each.picture.source, each.picture.page) for each in pile],
            )
            pupil, count = (
                Pupil(pages[0].heading, sources, pages, mark(words, pages, settings.dictation.ignore)),
                count + 1,
            )
            with bar_aside():
                is_json = arguments.format == "json"
                print(
                    json.dumps(pupil_json(pupil), ensure_ascii=False) if is_json else pupil_text(pupil),
                    flush=True,
                )
            for path, writer in writers.items():
                with failing_as_output(path):
                    writer.add(pupil, (each.picture.grey for each in pile))
        if not count:  # An earlier file of the same name is left as it was.
            raise InputError("No page could be read, so nothing was marked.")
        for path, writer in writers.items():
            with failing_as_output(path):
                writer.close()
    return InputError.exit_code if failures else 0


def _read_all(
    inputs: "Sequence[Input]", words: Sequence[str], settings: Settings, failures: list[InputError]
) -> Iterator[_Read]:
    """A page that cannot be read is reported and added to `failures`, and stops nothing."""
    from ..dictation.pupil import OTHER_TEXT
    from ..dictation.reading import DictationReader

    pending = [page for each in inputs for page in each.pages()]
    workers, settings = share_cores(settings, len(pending))
    reader = when_first_needed(partial(DictationReader, settings.options))

    def read(load: "Pending") -> _Read | InputError:
        try:
            if isinstance(load, InputError):
                return load
            picture = load()
        except InputError as error:
            return InputError(str(error))
        found = reader().read(picture.grey, words)
        return _Read(picture, replace(found, page=at_size(found.page, picture.size)))

    with progress(len(pending), "page") as step, closing(in_order(read, pending, workers)) as results:
        for result in results:
            step()
            if isinstance(result, InputError):
                say(str(result))
                failures.append(result)
                continue
            notes = (
                [ADVICE[code] for code in result.page.page.warnings] if result.page.words else [OTHER_TEXT]
            )
            for note in notes:
                say(f"{result.picture.source}, page {result.picture.page}: {note}")
            yield result
