"""Write the `labels.tsv` of a labelled folder."""

import csv
import io
import os
from collections.abc import Iterable
from pathlib import Path

from ..inputs.labelled import TABLES, Labelled
from ..runtime.whole_files import write_whole


def write_labels(folder: Path, rows: Iterable[Labelled]) -> None:
    table = io.StringIO()
    writer = csv.writer(table, delimiter="\t", lineterminator="\n")
    writer.writerow(["file", "text", "writer", "split"])
    for row in rows:
        text = row.text.replace("\n", "\\n").replace("\t", " ")
        # The space keeps a spreadsheet from running the text as a formula, and is dropped on reading.
        text = f" {text}" if text.startswith(("=", "+", "-", "@")) else text
        writer.writerow([Path(os.path.relpath(row.path, folder)).as_posix(), text, row.writer, row.split])
    write_whole(folder / TABLES[0], table.getvalue().encode())
