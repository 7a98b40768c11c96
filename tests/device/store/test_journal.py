import io
import random
import sqlite3
from contextlib import closing

import pytest
from warraq.core import Line, Page, Word
from warraq.core.errors import InputError, OutputError, UsageError
from warraq.device.store.journal import Journal
from warraq.device.store.journal_schema import open_journal
from warraq.device.store.outbox import Outbox
from warraq.device.store.records import Arrival, DiskFull

PAGE = Page((Line((Word("secret-word", 0.5, (1, 2, 3, 4), (5, 6, 7, 8)),)),), 90.0, (10, 20), (20, 10))


@pytest.fixture
def database(tmp_path):
    with closing(open_journal(tmp_path)) as database:
        yield database


def add(journal, data=b"picture", outputs=(), read=True, **facts):
    arrival = Arrival(name="secret-name.png", origin="upload", **facts)
    scan = journal.add(arrival, io.BytesIO(data), len(data), outputs)
    if read:
        journal.keep_page(scan, 1, PAGE, data)
        journal.finish(scan, blank=False)
    return scan


def test_a_large_file_is_read_back_from_any_place(database):
    journal, data = Journal(database), random.Random(0).randbytes(1_700_000)
    with journal.original(add(journal, data, read=False)).open() as file:
        assert file.seek(0, io.SEEK_END) == len(data)
        for start, count in ((0, 10), (2**19 - 3, 7), (100, 1_200_000), (len(data) - 5, 50)):
            file.seek(start)
            assert file.read(count) == data[start : start + count]
        file.seek(0)
        assert file.read() == data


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
        newer.execute("PRAGMA user_version = 5")
    with pytest.raises(UsageError, match="version 4"):
        open_journal(tmp_path)
    path.write_bytes(b"damaged" * 1000)
    with pytest.raises(OutputError, match="Move it aside"):
        open_journal(tmp_path)
    assert path.read_bytes() == b"damaged" * 1000
