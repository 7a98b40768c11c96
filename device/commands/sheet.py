"""`warraq sheet`: the page to print and fill in for `warraq teach`."""

import argparse
from pathlib import Path

from ..runtime.console import say
from ..settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf or .png")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..runtime.whole_files import write_whole
    from ..teaching.sheet_file import sheet_files

    first, files = arguments.output, sheet_files(arguments.output.suffix)
    paths = [first, first.with_stem(f"{first.stem}-2")][: len(files)]
    for path, content in zip(paths, files, strict=True):
        write_whole(path, content)
    names = " and ".join(map(str, paths))
    say(f"Print {names}, fill in one page or both, and give their photographs to `warraq teach NAME`.")
    return 0
