"""`warraq sheet`: the pages to print and fill in, for `warraq teach` or `warraq practice`."""

import argparse
from pathlib import Path

from ..runtime.console import say
from ..settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf or .png")
    explanation = "Arabic letters, digits or words for a child to practise, in place of the teaching sheet"
    parser.add_argument("--practice", nargs="+", metavar="TEXT", help=explanation)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..runtime.whole_files import write_whole
    from ..teaching.sheet_file import sheet_files

    first, practice = arguments.output, arguments.practice and " ".join(arguments.practice)
    files = sheet_files(first.suffix, practice)
    paths = [first, *(first.with_stem(f"{first.stem}-{number}") for number in range(2, len(files) + 1))]
    for path, content in zip(paths, files, strict=True):
        write_whole(path, content)
    names = " and ".join(map(str, paths))
    if practice:
        say(f"Print {names}, and give photographs of the filled-in pages to `warraq practice`.")
    else:
        say(f"Print {names}, fill in one page or both, and give their photographs to `warraq teach NAME`.")
    return 0
