"""`warraq sheet`: the page to print and fill in for `warraq teach`."""

import argparse
from pathlib import Path

from ..console import say
from ..settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("-o", "--output", type=Path, required=True, metavar="FILE", help="a .pdf or .png")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..outputs import write_whole
    from ..teaching import sheet_file

    write_whole(arguments.output, sheet_file(arguments.output.suffix))
    say(f"Print {arguments.output}, fill it in, and give a photograph of it to `warraq teach NAME`.")
    return 0
