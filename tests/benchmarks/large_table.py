"""A table of 1,000 rows and 500 fields: its routes' memory and time, and the time to add one row.

python -m tests.benchmarks.large_table [adding] [routes]
"""

import io
import random
import re
import statistics
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

from warraq.core import Field, Page
from warraq.core.forms.form import FormField
from warraq.core.forms.marking import mark, with_fields
from warraq.device.destinations.table_files import TableFiles
from warraq.device.formats import Scan
from warraq.device.formats.page_rows import row_of
from warraq.device.inputs.form_file import as_toml
from warraq.device.store.journal import Journal
from warraq.device.store.journal_schema import open_journal
from warraq.device.store.records import Arrival

from tests.device.service.rig import Serving
from tests.device.service.stand_ins import picture
from tests.device.web.rig import Client

ROWS, BOX = 1000, (0, 0, 4, 4)
FIELDS = [FormField(f"سؤال {number}", "number", BOX, answer="7") for number in range(500)]


def page(seed):
    values = map(str, random.Random(seed).choices(range(100), k=len(FIELDS)))
    fields = [
        Field(each.name, value, 0.99, BOX, BOX, mark(each, value), answer=each.answer)
        for each, value in zip(FIELDS, values, strict=True)
    ]
    return with_fields(Page((), 0.0, (8, 8), (8, 8)), fields)


def fill(state):
    form = state / "forms/large/form.toml"
    form.parent.mkdir(parents=True)
    form.write_text(as_toml("blank.png", FIELDS), "utf-8")
    with closing(open_journal(state)) as database, database.transaction():
        journal, arrival = Journal(database), Arrival(name="a.png", origin="upload", form=str(form))
        journal.keep_page(journal.add(arrival, io.BytesIO(), 0, []), 1, page(0), picture(8))
        for _ in range(ROWS - 1):
            database.rows(
                "INSERT INTO pages (scan, number, reading, picture) "
                "SELECT ?, 1, reading, picture FROM pages LIMIT 1",
                journal.add(arrival, io.BytesIO(), 0, []),
            )
        database.rows("UPDATE scans SET state = 'done'")


def routes(folder):
    """Times are the service's own use of the processor, which other work on the machine does not lengthen."""

    def used():
        facts = Path(f"/proc/{serving.process.pid}")
        seconds = sum(map(int, (facts / "stat").read_text().split()[13:15])) / 100
        return seconds, int(re.search(r"VmHWM:\s+(\d+)", (facts / "status").read_text())[1]) / 1024

    fill(folder / "state")
    with Serving(folder, "--web", "127.0.0.1:0") as serving:
        serving.wait_until_ready()
        client = Client(serving.log.partition("The page is at ")[2].split()[0])
        client.patience = 600
        for route in ("rows?limit=6", "table.csv", "table.xlsx", "rows"):
            before = used()[0]
            assert client("GET", f"/api/forms/large/{route}").status == 200
            print(f"{route:14} {used()[0] - before:6.2f} s   the service's peak so far: {used()[1]:.0f} MiB")


def adding(folder):
    def timed(files, number):
        row, started = row_of(Scan("a.png", 1, page(number)), str(number)), time.process_time()
        files.add_rows(path, [row])
        return time.process_time() - started

    rows = [row_of(Scan("a.png", 1, page(seed))) for seed in range(20)]
    for path in (folder / "table.csv", folder / "table.xlsx"):
        files = TableFiles()
        early = statistics.median(timed(files, number) for number in range(10))
        files.add_rows(path, rows * (ROWS // len(rows)))
        late = statistics.median(timed(files, number) for number in range(10, 20))
        print(
            f"{path.name}: a row takes {early:.3f} s at first, and {late:.3f} s after {ROWS} rows;", end=" "
        )
        print(f"{timed(TableFiles(), 20):.1f} s once after a restart, or after someone has saved it")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        for part in (adding, routes):
            if part.__name__ in sys.argv[1:] or not sys.argv[1:]:
                part(Path(temporary))
