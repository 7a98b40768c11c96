"""`warraq scan`: pictures in, text out."""

import argparse
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, OutputError, UsageError
from ..destinations import destinations_for
from ..destinations.checks import refuse_overwriting
from ..destinations.stems import stems_for
from ..destinations.together import Destinations
from ..formats import FORMATS, Scan, extensions_named
from ..reading.reader_factory import make_reader
from ..runtime.console import progress, say
from ..runtime.cues import CUES
from ..runtime.demo import SAMPLE
from ..runtime.events import Cue, Event, LineRead
from ..runtime.host import Host, Job
from ..runtime.page_warnings import advice_for
from ..settings import Settings
from ..sources import sources_for
from .flags import add_form_flag, add_handheld_flags, add_reading_flags, add_serial_flags

if TYPE_CHECKING:
    from ..reading.pages import Outcome
    from ..sources.source import Input


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "pictures", nargs="*", type=Path, metavar="PICTURE|FOLDER", help="what to read; - is standard input"
    )
    parser.add_argument("-r", "--recursive", action="store_true", help="read sub-folders too")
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
        help=f"may repeat; the extension picks the format: {' '.join(FORMATS)}",
    )
    out.add_argument(
        "--out-dir", type=Path, metavar="FOLDER", help="write each input's own files here; skip those done"
    )
    out.add_argument("--to", metavar="FORMATS", help="of those files, such as pdf,txt (default: txt)")
    out.add_argument("--format", choices=("text", "json"), help="of standard output (default: text)")
    add_serial_flags(out)
    out.add_argument("--explain", type=Path, metavar="FOLDER", help="save a picture of every stage")
    add_handheld_flags(parser).add_argument(
        "--sweep",
        action="append",
        default=[],
        nargs="?",
        type=Path,
        metavar="FOLDER|VIDEO",
        help="join these frames into one page; alone, sweep with the camera until space is pressed",
    )
    add_form_flag(parser)
    add_reading_flags(parser)


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    sample, form_files = _sample_and_form_files(settings)
    job = _job_of(arguments, settings, sample)
    host = Host()
    if not (sources := sources_for(job, lambda: host)):
        raise UsageError("There is nothing to scan. Give a picture, a folder, --camera or --demo.")
    destinations = Destinations(destinations_for(job, lambda: host))
    if job.is_aimed or job.camera_sweeps:
        host.events.listeners.append(_print_cue)
    if arguments.explain:
        from ..explain import check_folder

        check_folder(arguments.explain)
    inputs = [found for source in sources for found in source.inputs()]
    stems = stems_for([each.name for each in inputs])
    read = [*(each.path for each in inputs), *form_files, arguments.config, settings.word_list]
    own_files = (job.folder / (stem + each) for stem in stems for each in job.extensions if job.folder)
    written = chain(job.files, own_files, filter(None, [settings.keyboard.device]))
    refuse_overwriting(written, [*filter(None, read), *[0] * (Path("-") in job.inputs)])

    due = [pair for pair in zip(stems, inputs, strict=True) if not destinations.have(pair[0], pair[1].path)]
    if len(due) < len(inputs):
        say(f"{len(inputs) - len(due)} of {len(inputs)} inputs are done already, and are skipped.")
    with ExitStack() as held:
        for source in sources:
            held.enter_context(closing(source)).open()
        held.enter_context(destinations)
        on_line = host.events.send if settings.speech.speak else None
        all_read = _Run(destinations, arguments.explain, on_line).read_all(due, settings)
    if destinations.failed:
        return OutputError.exit_code
    return 0 if all_read else InputError.exit_code


def _job_of(arguments: argparse.Namespace, settings: Settings, sample: Path) -> Job:
    if arguments.demo and not sample.exists():
        raise UsageError("That form has no sample. Use --demo with --form sign-up or --form worksheet.")
    if arguments.to is not None and not arguments.out_dir:
        raise UsageError("--to names the formats for --out-dir. Give --out-dir too, or use -o FILE.")
    printed = {"text": ".txt", "json": ".json", None: "" if arguments.out_dir else ".txt"}[arguments.format]
    inputs, camera_sweeps = (*arguments.pictures, *[sample] * arguments.demo), None in arguments.sweep
    is_aimed = arguments.camera and settings.camera.aim != "off"
    keys = bool(inputs or arguments.camera or arguments.sweep) and Path("-") not in inputs
    keys = keys and bool(is_aimed or camera_sweeps or settings.speech.speak or settings.display.kind)
    if keys:
        from ..sources.keys import has_keys

        keys = has_keys()
    if camera_sweeps and not keys:
        raise UsageError(
            "A sweep with the camera ends at a key. Run it in a terminal, or give a FOLDER or VIDEO."
        )
    return Job(
        settings,
        inputs=inputs,
        recursive=arguments.recursive,
        camera=arguments.camera or camera_sweeps,
        sweeps=tuple(filter(None, arguments.sweep)),
        camera_sweeps=camera_sweeps,
        keys=keys,
        printed=printed,
        files=tuple(arguments.output),
        folder=arguments.out_dir,
        extensions=extensions_named((arguments.to or "").replace(",", " ").split() or ["txt"]),
    )


def _print_cue(event: Event) -> None:
    if isinstance(event, Cue):
        say(CUES[event.name][1])


def _sample_and_form_files(settings: Settings) -> tuple[Path, list[Path]]:
    """A bad form is refused here, before any page is read."""
    if settings.form is None:
        return SAMPLE, []
    from ..inputs.form_file import form_path, read_fields, read_form

    path = form_path(settings.form)
    read_form(path)
    return path.with_name(SAMPLE.name), [path, read_fields(path)[0]]


class _Run:
    """Sends on each page that can be read, and reports each that cannot."""

    def __init__(
        self,
        destinations: Destinations,
        explanations: Path | None,
        on_line: Callable[[LineRead], None] | None,
    ) -> None:
        self._destinations, self._explanations, self._on_line = destinations, explanations, on_line
        self._all_read = True

    def read_all(self, due: "list[tuple[str, Input]]", settings: Settings) -> bool:
        """Whether every page could be read."""
        from ..reading.pages import read_inputs

        wanted = self._destinations.need_pictures, bool(self._explanations), self._on_line
        outcomes = read_inputs((each for _, each in due), settings, make_reader, *wanted)
        with progress(len(due), "page") as step, closing(outcomes):
            for stem, _ in due:
                self._destinations.deliver(stem, self._pages_of_one(outcomes, step))
        return self._all_read

    def _pages_of_one(
        self, outcomes: "Iterator[Outcome]", step: Callable[..., None]
    ) -> Iterator[Scan | None]:
        done = 0
        for outcome in outcomes:
            if isinstance(outcome.scan, InputError):
                say(str(outcome.scan))
                self._all_read = False
                yield None
            else:
                yield outcome.scan
                self._comment_on(outcome.scan, outcome)
            step(more=0 if done else outcome.pages - 1)
            if (done := done + 1) == outcome.pages:
                return
            del outcome  # or its picture stays in memory while the next is read

    def _comment_on(self, scan: Scan, outcome: "Outcome") -> None:
        for code in scan.page.warnings:
            say(f"{scan.source}, page {scan.number}: {advice_for(code, scan.page)}")
        if self._explanations:
            from ..explain import write_explanation

            name = f"{scan.source}, page {scan.number}" if scan.number > 1 else scan.source
            try:
                write_explanation(self._explanations, name, scan.page, outcome.stages)
            except OutputError as error:
                say(str(error))
                self._destinations.failed = True
