import random
from contextlib import closing
from types import SimpleNamespace

import pytest
from warraq.device.store import clock
from warraq.device.store.documents import DocumentStore
from warraq.device.store.erasing import SPARE_BYTES, SPARE_FILE, keep_spare_room
from warraq.device.store.journal import Journal
from warraq.device.store.journal_schema import open_journal
from warraq.device.store.outbox import Outbox
from warraq.device.store.records import DiskFull
from warraq.device.store.retention import Limits, Retention
from warraq.device.store.tables import TableStore

from tests.device.store.test_journal import PAGE, add

HOUR = 3600
PICTURE = random.Random(0).randbytes(100_000)  # A scan holds it twice.


class Shelf:
    """A journal with a day's limit, on a machine whose clocks the test moves."""

    def __init__(self, database, times):
        self.database, self.times = database, times
        self.journal, self.outbox = Journal(database), Outbox(database)
        self.start()

    def start(self, megabytes=100, has_page=True):
        self.retention = Retention(self.database, Limits(24 * HOUR, megabytes * 1e6, has_page))

    def delivered(self, **facts):
        scan = add(self.journal, PICTURE, ["serial"], **facts)
        self.database.rows("DELETE FROM debts WHERE scan = ?", scan)
        return scan

    def after(self, hours):
        """The scans that are left."""
        self.retention.stamp_touches()
        self.times.date += hours * HOUR
        self.times.running += hours * HOUR
        self.retention.clock.tick()
        while self.retention.erase_one():
            pass
        return sorted(record.id for record in self.journal.recent(100))


@pytest.fixture
def shelf(tmp_path, monkeypatch):
    times = SimpleNamespace(date=1.8e9, running=5.0)
    monkeypatch.setattr(
        clock, "time", SimpleNamespace(time=lambda: times.date, monotonic=lambda: times.running)
    )
    with closing(open_journal(tmp_path)) as database:
        yield Shelf(database, times)


def test_a_document_goes_whole_a_day_after_its_last_touch_and_says_when(shelf):
    first, other = shelf.delivered(), shelf.delivered()
    shelf.after(20)
    second = shelf.delivered(document=first)
    assert shelf.after(20) == [first, second] and not shelf.journal.has(other)
    shelf.journal.correct(first, 1, PAGE)
    assert shelf.after(23) == [first, second]
    assert shelf.retention.fate(first) == ("until_erased", pytest.approx(shelf.times.date + HOUR, abs=1))
    assert shelf.after(1.01) == []


def test_what_is_unread_or_owed_stays_and_its_day_starts_once_it_is_sent(shelf):
    unread, held = add(shelf.journal, read=False), add(shelf.journal, outputs=["serial"], held=True)
    shelf.start(megabytes=0)
    assert shelf.after(100) == [unread, held] and shelf.retention.fate(held).kept == "until_sent"
    shelf.start()
    shelf.journal.release(held)
    assert shelf.after(100) == [unread, held]
    shelf.outbox.mark_delivered(shelf.outbox.oldest("serial"))
    assert shelf.after(23) == [unread, held]
    assert shelf.after(2) == [unread]


def test_room_is_made_only_from_what_an_output_has_and_nobody_has_worked_on(shelf):
    corrected, named, joined, plain, newer, newest = (shelf.delivered() for _ in range(6))
    shelf.journal.correct(corrected, 1, PAGE)
    DocumentStore(shelf.database, shelf.journal).rename(named, "letters")
    kept = [corrected, named, joined, shelf.delivered(document=joined)]
    shelf.start(megabytes=1.4)
    assert shelf.after(0) == sorted([*kept, newer, newest]) and shelf.retention.has_room()
    only_copy = add(shelf.journal, PICTURE)
    shelf.start(megabytes=0.5)
    assert shelf.after(0) == [*kept, only_copy] and not shelf.retention.has_room()
    assert not shelf.journal.has(plain)


def test_a_table_stays_until_it_is_cleared_or_its_form_is_removed(shelf):
    rows, other = [shelf.delivered(form="quiz") for _ in range(2)], shelf.delivered(form="club")
    shelf.start(megabytes=0)
    assert shelf.after(1000) == [*rows, other] and shelf.retention.fate(other).kept == "until_cleared"
    shelf.start()
    TableStore(shelf.database).clear("quiz")
    TableStore(shelf.database).disband("club")
    assert (shelf.after(23), shelf.after(2)) == ([other], [])


def test_with_no_page_to_clear_it_from_only_a_corrected_table_stays(shelf):
    rows, _ = [shelf.delivered(form="quiz") for _ in range(2)], shelf.delivered(form="club")
    shelf.journal.correct(rows[0], 1, PAGE)
    shelf.start(has_page=False)
    assert shelf.after(25) == rows


@pytest.mark.parametrize("days", [400, -400])
def test_a_jump_of_the_date_is_noticed_and_ages_nothing(shelf, days):
    scan = shelf.delivered()
    shelf.after(1)
    shelf.times.date += days * 24 * HOUR
    assert shelf.retention.clock.tick() == pytest.approx(days * 24 * HOUR)
    assert shelf.retention.fate(scan).erased == pytest.approx(shelf.times.date + 23 * HOUR, abs=1)
    shelf.start()
    assert (shelf.after(22), shelf.after(2)) == ([scan], [])


def test_a_stop_however_long_counts_as_half_a_day(shelf):
    scan = shelf.delivered()
    shelf.after(0)
    shelf.times.date, shelf.times.running = shelf.times.date + 9000 * HOUR, 0.0
    shelf.start()
    assert (shelf.after(11), shelf.after(2)) == ([scan], [])


def test_on_a_full_disk_a_scan_is_erased_piece_by_piece_in_the_spare_room(shelf, tmp_path, monkeypatch):
    def rows(query, *values):
        """As SQLite does, it needs as much free disk as it changes."""
        free = 0 if (tmp_path / SPARE_FILE).exists() else SPARE_BYTES
        (held,) = real_rows("SELECT total(length(data)) FROM pieces")[0]
        if not query.startswith("SELECT") and free <= (held if "DELETE FROM scans" in query else 0):
            raise DiskFull("The disk is full.")
        return real_rows(query, *values)

    scan, real_rows = add(shelf.journal, bytes(2 * SPARE_BYTES), read=False), shelf.database.rows
    keep_spare_room(tmp_path)
    monkeypatch.setattr(shelf.database, "rows", rows)
    shelf.journal.delete(scan)
    assert sum(path.stat().st_size for path in tmp_path.iterdir()) < 200_000
