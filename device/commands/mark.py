"""`warraq mark`: pupils' pages and the text that was read out in, marks out."""

import argparse
import json
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.page import at_size
from ...core.text.mistakes import MISTAKES
from ..runtime.console import bar_aside, say
from ..runtime.page_warnings import ADVICE
from ..runtime.text_file import read_typed
from ..runtime.whole_files import failing_as_output, whole_file
from ..settings import Settings
from .flags import add_setting_flag
from .piles import Pile

if TYPE_CHECKING:
    from ...core.dictation.records import DictationPage
    from ...core.options import Options
    from ..inputs.pictures import Picture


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

    words, files = checked_words(read_typed(arguments.text)), list(dict.fromkeys(arguments.output))
    pile = Pile(arguments.pictures, settings)
    pile.check_outputs(files, WRITERS, arguments.text, arguments.config)
    with ExitStack() as held:
        writers = {path: WRITERS[path.suffix.lower()](held.enter_context(whole_file(path))) for path in files}
        for own in by_pupil(_read_all(pile, words), lambda pair: pair[1]):
            pages, sources = [page for _, page in own], [(picture.source, picture.page) for picture, _ in own]
            pupil = Pupil(pages[0].heading, sources, pages, mark(words, pages, settings.dictation.ignore))
            is_json = arguments.format == "json"
            shown = json.dumps(pupil_json(pupil), ensure_ascii=False) if is_json else pupil_text(pupil)
            with bar_aside():
                print(shown, flush=True)
            for path, writer in writers.items():
                with failing_as_output(path):
                    writer.add(pupil, (picture.grey for picture, _ in own))
        for path, writer in writers.items():
            with failing_as_output(path):
                writer.close()
    return pile.exit_code


def _read_all(pile: Pile, words: Sequence[str]) -> "Iterator[tuple[Picture, DictationPage]]":
    from ..dictation.pupil import OTHER_TEXT
    from ..dictation.reading import DictationReader

    def make_reader(options: "Options") -> "Callable[[Picture], DictationPage]":
        reader = DictationReader(options)
        return lambda picture: reader.read(picture.grey, words)

    for picture, found in pile.marked(make_reader):
        for note in [ADVICE[code] for code in found.page.warnings] if found.words else [OTHER_TEXT]:
            say(f"{picture.source}, page {picture.page}: {note}")
        yield picture, replace(found, page=at_size(found.page, picture.size))
