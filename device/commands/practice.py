"""`warraq practice`: filled-in practice sheets in, stars and hints out."""

import argparse
import json
from collections.abc import Callable
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

from ..runtime.console import bar_aside
from ..runtime.whole_files import failing_as_output, whole_file
from ..settings import Settings
from .piles import Pile

if TYPE_CHECKING:
    from ...core.options import Options
    from ...core.practice.marking import MarkedSheet
    from ..inputs.pictures import Picture


def add_arguments(parser: argparse.ArgumentParser) -> None:
    explanation = "pages from `warraq sheet --practice`"
    parser.add_argument("pictures", nargs="+", type=Path, metavar="PICTURE|FOLDER", help=explanation)
    parser.add_argument("-o", "--output", type=Path, metavar="FILE", help="a .pdf of the pages to hand back")
    parser.add_argument("--format", choices=("text", "json"), help="of standard output (default: text)")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..formats.picture_pdf import PicturePdf
    from ..practice.marked_sheet import marked_sheet
    from ..practice.report import sheet_json, sheet_text

    pile, path = Pile(arguments.pictures, settings), arguments.output
    pile.check_outputs([path] if path else [], [".pdf"], arguments.config)
    with ExitStack() as held:
        pdf = PicturePdf(held.enter_context(whole_file(path))) if path else None
        for picture, sheet in pile.marked(_make_marker):
            report = sheet_json(picture.source, picture.page, sheet)
            shown = (
                json.dumps(report, ensure_ascii=False) if arguments.format == "json" else sheet_text(report)
            )
            with bar_aside():
                print(shown, flush=True)
            if pdf:
                with failing_as_output(path):
                    pdf.add(marked_sheet(sheet))
        if pdf:
            with failing_as_output(path):
                pdf.close()
    return pile.exit_code


def _make_marker(options: "Options") -> "Callable[[Picture], MarkedSheet]":
    from ...core.practice.marking import PracticeMarker

    marker = PracticeMarker(options)
    return lambda picture: marker.mark(picture.grey)
