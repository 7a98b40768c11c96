"""`warraq export`: the pages that were corrected on the web page, as a labelled folder with PAGE XML."""

import argparse
from contextlib import closing
from pathlib import Path

from ...core.errors import InputError, UsageError
from ...core.page import at_size
from ..settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="FOLDER", help="made if need be; an earlier export is added to"
    )


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..formats import Scan, render
    from ..formats.labels import write_labels
    from ..inputs.kept_copy import from_kept_copy
    from ..inputs.labelled import Labelled, has_labels, read_labelled
    from ..runtime.whole_files import failing_as_output, write_whole
    from ..store.journal import Journal
    from ..store.journal_schema import JOURNAL, open_journal

    folder = arguments.folder
    nothing = InputError(
        f"There is no corrected page in {settings.state}. Correct one on the web page first."
    )
    if settings.web.kiosk:
        raise UsageError("A kiosk keeps nothing of its visitors'. Export from a scanner without `web.kiosk`.")
    if not (settings.state / JOURNAL.file).exists():
        raise nothing
    rows = {row.path: row for row in (read_labelled(folder) if has_labels(folder) else [])}
    with closing(open_journal(settings.state)) as database:
        journal = Journal(database)
        if not (pages := journal.corrected_pages()):
            raise nothing
        with failing_as_output(folder):
            folder.mkdir(parents=True, exist_ok=True)
        for scan, number in pages:
            path = folder / f"{journal.stem(scan)}-{number}.jpg"
            picture, page = journal.picture(scan, number), journal.page(scan, number)
            write_whole(path, picture)
            height, width = from_kept_copy(picture).shape[:2]
            in_the_copy = Scan(path.name, 1, at_size(page, (width, height)))
            write_whole(path.with_suffix(".xml"), render(".page.xml", [in_the_copy], settings))
            rows[path] = Labelled(
                path, page.text, journal.get(scan).hand, rows[path].split if path in rows else "train"
            )
    write_labels(folder, rows.values())
    print(f"{folder}: wrote {len(pages)} corrected pages; it now holds {len(rows)}.")
    return 0
