"""`warraq scan`: pictures in, text out."""

import argparse
from collections.abc import Callable
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, OutputError, UsageError
from ...core.page import at_size
from ..outputs import EXTENSIONS, Scan
from ..outputs.checks import check_outputs
from ..outputs.destinations import Destinations, to_file, to_serial_line, to_standard_output
from ..outputs.page_warnings import ADVICE, with_warning
from ..runtime.console import progress, say
from ..runtime.demo import SAMPLE
from ..runtime.reader_factory import make_reader
from ..settings import Settings
from .flags import add_form_flag, add_reading_flags, add_serial_flags

if TYPE_CHECKING:
    from ...core.explain.stages import Stage
    from ...core.reader import Reader
    from ..inputs.sources import Pending


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "pictures", nargs="*", type=Path, metavar="PICTURE|FOLDER", help="what to read; - is standard input"
    )
    parser.add_argument("--camera", action="store_true", help="take one picture with the camera")
    parser.add_argument("--demo", action="store_true", help="read the sample picture that comes with Warraq")
    out = parser.add_argument_group("output")
    out.add_argument(
        "-o",
        "--output",
        action="append",
        default=[],
        type=Path,
        metavar="FILE",
        help=f"may repeat; the extension picks the format: {' '.join(EXTENSIONS)}",
    )
    out.add_argument(
        "--format", choices=("text", "json"), default="text", help="of standard output (default: text)"
    )
    add_serial_flags(out)
    out.add_argument("--explain", type=Path, metavar="FOLDER", help="save a picture of every stage")
    add_form_flag(parser)
    add_reading_flags(parser)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..inputs.sources import STANDARD_INPUT, files_of, pages_of

    if not (arguments.pictures or arguments.camera or arguments.demo):
        raise UsageError("There is nothing to scan. Give a picture, a folder, --camera or --demo.")
    sample, form_files = _sample_and_form_files(settings)
    if arguments.demo and not sample.exists():
        raise UsageError("That form has no sample. Use --demo with --form sign-up or --form worksheet.")
    files = list(files_of([*arguments.pictures, *([sample] if arguments.demo else [])]))
    inputs = [
        file for file in (*files, *form_files, arguments.config, settings.word_list) if isinstance(file, Path)
    ]
    check_outputs(arguments.output, [0 if file == STANDARD_INPUT else file for file in inputs])
    if arguments.explain:
        from ..explain import check_folder

        check_folder(arguments.explain)

    wanted = [to_standard_output(".json" if arguments.format == "json" else ".txt", settings)]
    wanted += [to_file(path, settings) for path in arguments.output]
    wanted += [to_serial_line(settings)] if settings.serial.port else []
    with Destinations(wanted) as destinations:
        pages = [page for file in files for page in pages_of(file)]
        pages += [_photograph(settings)] if arguments.camera else []
        all_read = _read_all(pages, destinations, arguments, settings)
    if destinations.failed:
        return OutputError.exit_code
    return 0 if all_read else InputError.exit_code


def _sample_and_form_files(settings: Settings) -> tuple[Path, list[Path]]:
    """A bad form is refused here, before any page is read."""
    if settings.form is None:
        return SAMPLE, []
    from ..inputs.form_file import form_path, read_fields, read_form

    path = form_path(settings.form)
    read_form(path)
    return path.with_name(SAMPLE.name), [path, read_fields(path)[0]]


def _photograph(settings: Settings) -> "Pending":
    from ..camera import open_camera
    from ..camera.flaws import flaw_of
    from ..inputs.pictures import Picture

    with open_camera(settings) as camera:
        grey = camera.capture()
    return partial(Picture, grey, "camera", 1, (grey.shape[1], grey.shape[0]), flaw_of(grey, settings.camera))


def _read_all(
    pages: list["Pending"], destinations: Destinations, arguments: argparse.Namespace, settings: Settings
) -> bool:
    """Send on each page that can be read, report each that cannot, and say whether all could."""
    from ..runtime.parallel import in_order, share_cores, when_first_needed

    workers, settings = share_cores(settings, len(pages))
    keep_picture = any(path.suffix.lower() == ".pdf" for path in arguments.output)
    reader = when_first_needed(partial(make_reader, settings))  # refusing a bad file needs no models
    read = partial(_read, reader, keep_picture, bool(arguments.explain))
    all_read = True
    with progress(len(pages), "page") as step, closing(in_order(read, pages, workers)) as results:
        for result in results:
            if isinstance(result, str):
                say(result)
                all_read = False
            else:
                destinations.send(result[0])
                _warn(result[0])
                if arguments.explain:
                    destinations.failed |= not _explain(arguments.explain, *result)
            del result  # or its picture stays in memory while the next is read
            step()
    return all_read


def _read(
    reader: Callable[[], "Reader"], keep_picture: bool, explain: bool, pending: "Pending"
) -> tuple[Scan, list["Stage"]] | str:
    """One page and its stages, or the message that says why it cannot be read."""
    if isinstance(pending, InputError):
        return str(pending)
    try:
        picture = pending()
    except InputError as error:
        return str(error)
    page, stages = reader().explain(picture.grey) if explain else (reader().read(picture.grey), [])
    page = with_warning(at_size(page, picture.size), picture.flaw)
    return Scan(picture.source, picture.page, page, picture.grey if keep_picture else None), stages


def _warn(scan: Scan) -> None:
    for code in scan.page.warnings:
        say(f"{scan.source}, page {scan.number}: {ADVICE[code]}")


def _explain(folder: Path, scan: Scan, stages: list["Stage"]) -> bool:
    from ..explain import write_explanation

    name = f"{scan.source}, page {scan.number}" if scan.number > 1 else scan.source
    try:
        write_explanation(folder, name, scan.page, stages)
    except OutputError as error:
        say(str(error))
        return False
    return True
