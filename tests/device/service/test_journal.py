import io
import random
import sqlite3
from contextlib import closing

import pytest
from warraq.core import Line, Page, Word
from warraq.core.errors import InputError, OutputError, UsageError
from warraq.device.service import DiskFull
from warraq.device.service.database import Database
from warraq.device.service.journal import Arrival, Journal
from warraq.device.service.outbox import Outbox

PAGE = Page((Line((Word("secret-word", 0.5, (1, 2, 3, 4), (5, 6, 7, 8)),)),), 90.0, (10, 20), (20, 10))


@pytest.fixture
def database(tmp_path):
    with closing(Database(tmp_path)) as database:
        yield database


def add(journal, data=b"picture", outputs=(), read=True, **facts):
    arrival = Arrival(name="secret-name.png", origin="upload", **facts)
    scan = journal.add(arrival, io.BytesIO(data), len(data), outputs)
    if read:
        journal.keep_page(scan, 1, PAGE, data)
        journal.finish(scan, blank=False)
    return scan


def after_limits(journal, hours, megabytes):
    while journal.erase_one(hours, megabytes):
        pass
    return sorted(record.id for record in journal.recent(100))


def test_limits_erase_the_oldest_and_never_what_is_unread_or_owed(database):
    journal, data = Journal(database), random.Random(0).randbytes(100_000)
    unread, owed = add(journal, read=False), add(journal, outputs=["serial"])
    old, middle, new = (add(journal, data) for _ in range(3))
    assert after_limits(journal, 1, 10) == [unread, owed, old, middle, new]
    assert after_limits(journal, 1, 0.6) == [unread, owed, middle, new]
    assert after_limits(journal, 0, 0) == [unread, owed]
    assert journal.page(owed, 1) == PAGE
    Outbox(database).mark_delivered(Outbox(database).oldest("serial"))
    assert after_limits(journal, 0, 10) == [unread]


def test_an_erased_scan_leaves_no_trace_in_the_files(database, tmp_path):
    def stored():
        return b"".join(path.read_bytes() for path in tmp_path.iterdir())

    journal = Journal(database)
    scan = add(journal, b"secret-picture" * 5000)
    assert b"secret" in stored()
    journal.delete(scan)
    assert b"secret" not in stored()


def test_only_an_unasked_blank_picture_is_forgotten(database):
    journal = Journal(database)
    scans = [add(journal, outputs=[".txt"], read=False, unasked=unasked) for unasked in (True, False)]
    assert [journal.finish(scan, blank=True) for scan in scans] == [False, True]
    assert Outbox(database).count_unsent() == 1


def test_a_picture_is_kept_whole_or_not_at_all(database):
    journal = Journal(database)
    with pytest.raises(InputError, match="shrank"):
        journal.add(Arrival(name="a.png", origin="folder", fingerprint="a"), io.BytesIO(b"half"), 8, [".txt"])
    database.rows("PRAGMA max_page_count = 40")
    with pytest.raises(DiskFull):
        add(journal, bytes(10**6), fingerprint="b")
    assert journal.recent(10) == database.rows("SELECT * FROM taken_files") == []
    assert journal.get(add(journal)).state == "done"


def test_a_newer_or_damaged_journal_is_refused_and_left_alone(tmp_path):
    path = tmp_path / "journal.sqlite"
    with closing(sqlite3.connect(path)) as newer:
        newer.execute("PRAGMA user_version = 3")
    with pytest.raises(UsageError, match="version 2"):
        Database(tmp_path)
    path.write_bytes(b"damaged" * 1000)
    with pytest.raises(OutputError, match="Move it aside"):
        Database(tmp_path)
    assert path.read_bytes() == b"damaged" * 1000
