import os
import sys

import pytest

from tests.device.service.rig import documents, drop, eventually, running
from tests.device.service.stand_ins import picture, text_of


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


def test_files_are_taken_once_in_order_whenever_they_came(tmp_path, inbox):
    changes = {"service.watch": inbox, "service.queue": 2, "service.keep_hours": 0}
    for number in (10, 2, 3):
        drop(inbox, f"{number}.PNG", picture(number))
    for stray in (".hidden.png", "copy.png.part"):
        (inbox / stray).write_bytes(picture(99))
    (inbox / "notes.txt").write_text("no picture")
    (inbox / "folder").mkdir()
    (inbox / "dangling.png").symlink_to("nowhere")
    with running(tmp_path, changes) as service:
        eventually(lambda: len(documents(tmp_path)) == 3 and service.journal.recent() == [])
    drop(inbox, os.fsdecode(b"\xd5\xdd\xcd\xc9"), picture(4))  # a name in Windows-1256, with no extension
    drop(inbox, "2.PNG", picture(500))
    with running(tmp_path, changes):
        eventually(lambda: text_of(4) in documents(tmp_path))
    assert documents(tmp_path) == [text_of(number) for number in (2, 3, 10, 500, 4)]


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells that a file is open for writing")
def test_a_file_is_not_taken_while_its_writer_pauses(tmp_path, inbox):
    with running(tmp_path, {"service.watch": inbox}) as service:
        with (inbox / "1.png").open("wb", buffering=0) as slow:
            slow.write(picture(5)[:40])
            drop(inbox, "2.png", picture(6))
            assert eventually(lambda: documents(tmp_path)) == [text_of(6)]
            slow.write(picture(5)[40:])
        eventually(lambda: text_of(5) in documents(tmp_path))
        assert [record.state for record in service.journal.recent()] == ["done", "done"]


def test_a_copy_that_broke_off_is_read_when_it_is_resumed(tmp_path, inbox):
    with running(tmp_path, {"service.watch": inbox}) as service:
        drop(inbox, "1.png", picture(5)[:40])
        eventually(lambda: [record.state for record in service.journal.recent()] == ["failed"])
        with (inbox / "1.png").open("ab") as resumed:
            resumed.write(picture(5)[40:])
        assert eventually(lambda: documents(tmp_path)) == [text_of(5)]


def test_a_folder_that_goes_and_returns_gives_no_page_twice(tmp_path, inbox):
    drop(inbox, "1.png", picture(5))
    with running(tmp_path, {"service.watch": inbox}) as service:
        eventually(lambda: documents(tmp_path))
        away = inbox.rename(tmp_path / "away")
        eventually(lambda: "watch" in service.status().problems)
        inbox.mkdir()  # as the mount point of a share looks
        eventually(lambda: not service.status().problems)
        for name in os.listdir(away):  # noqa: PTH208
            (away / name).rename(inbox / name)
        drop(inbox, "2.png", picture(6))
        eventually(lambda: text_of(6) in documents(tmp_path))
        assert len(service.journal.recent()) == 2


def test_a_file_taken_out_and_dropped_in_again_is_read_again(tmp_path, inbox):
    drop(inbox, "1.png", picture(5))
    with running(tmp_path, {"service.watch": inbox}):
        eventually(lambda: documents(tmp_path))
        outside = (inbox / "1.png").rename(tmp_path / "1.png")
        drop(inbox, "2.png", picture(6))
        eventually(lambda: text_of(6) in documents(tmp_path))
        outside.rename(inbox / "1.png")
        eventually(lambda: documents(tmp_path) == [text_of(5), text_of(6), text_of(5)])
