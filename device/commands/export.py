"""`warraq export`: the pages that were corrected on the web page, as a labelled folder."""

import argparse
from contextlib import closing
from pathlib import Path

from ...core.errors import InputError, UsageError
from ..settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder", type=Path, metavar="FOLDER", help="made if need be; an earlier export is added to"
    )


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..formats.labels import write_labels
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
            write_whole(path, journal.picture(scan, number))
            text, hand = journal.page(scan, number).text, journal.get(scan).hand
            rows[path] = Labelled(path, text, hand, rows[path].split if path in rows else "train")
    write_labels(folder, rows.values())
    print(f"{folder}: wrote {len(pages)} corrected pages; it now holds {len(rows)}.")
    return 0
