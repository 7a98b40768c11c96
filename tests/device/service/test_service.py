import io
import shutil
import stat
import time
from dataclasses import replace
from types import SimpleNamespace

import docx
import pytest
from PIL import Image
from warraq.core import Line
from warraq.core.errors import HardwareError, OutputError, UsageError
from warraq.device.destinations import file
from warraq.device.formats.rtf import RtfWriter
from warraq.device.runtime.whole_files import whole_file
from warraq.device.service import intake
from warraq.device.service.service import Service
from warraq.device.store import clock
from warraq.device.store.records import DiskFull, NoSuchScan, QueueFull

from tests.device.service.rig import documents, eventually, finished, running, settings_in
from tests.device.service.stand_ins import BUG, HANG, SEGFAULT, picture, tally_reader, text_of


def reader_without_hands(settings):
    if settings.hand:
        raise UsageError(f"There is no hand called {settings.hand}.")
    return tally_reader(settings)


def test_an_upload_is_read_delivered_corrected_and_deleted(tmp_path):
    with running(tmp_path, {"service.formats": ["txt", ".DOCX", "pdf"]}) as service:
        scan = service.submit(picture(7), "../درس ١.png")
        assert finished(service, scan).page_count == 1
        eventually(lambda: service.status().unsent == 0)
        names = sorted(path.name.split("-", 2)[2] for path in (tmp_path / "out").iterdir())
        assert names == ["00001-درس_١.docx", "00001-درس_١.pdf", "00001-درس_١.txt"]
        assert documents(tmp_path) == [text_of(7)]
        assert Image.open(io.BytesIO(service.journal.picture(scan, 1))).size == (7, 8)

        (page,) = service.journal.pages(scan)
        corrected = replace(page, lines=(Line((replace(page.lines[0].words[0], text="ورقة"),)),))
        service.journal.correct(scan, 1, corrected)
        assert service.journal.pages(scan) == [corrected]
        assert service.journal.get(scan).corrected
        assert docx.Document(io.BytesIO(service.render([(scan, 1)], ".docx"))).paragraphs[0].text == "ورقة"
        assert service.explain(scan, 1) == (page, [])

        for wrong in [(scan, 2), (scan, 0), (scan, 2**70), (2**70, 1)]:
            with pytest.raises(NoSuchScan):
                service.journal.having(*wrong)
        service.journal.delete(scan)
        assert service.journal.recent() == []
        assert service.submit(picture(8), "next.png") > scan
    assert stat.S_IMODE((tmp_path / "state/journal.sqlite").stat().st_mode) == 0o600


def test_a_file_of_many_pages_is_one_scan(tmp_path):
    first, *rest = (Image.open(io.BytesIO(picture(number))) for number in (4, 5, 6))
    first.save(tiff := io.BytesIO(), "TIFF", save_all=True, append_images=rest)
    with running(tmp_path) as service:
        scan = finished(service, service.submit(tiff, "book.tif")).id
        assert [page.text for page in service.journal.pages(scan)] == [text_of(4), text_of(5), text_of(6)]
        assert eventually(lambda: documents(tmp_path))[0].count("\f") == 2


def test_a_bad_file_fails_alone(tmp_path):
    with running(tmp_path) as service:
        bad, good = service.submit(b"a letter", "note.jpg"), service.submit(picture(3), "good.png")
        assert finished(service, good).state == "done"
        assert service.journal.get(bad).state == "failed"
        assert service.journal.get(bad).error.startswith("note.jpg: This is not a picture")
        assert eventually(lambda: documents(tmp_path)) == [text_of(3)]


@pytest.mark.parametrize(
    "kind, cause", [(SEGFAULT, "Segmentation"), (BUG, "IndexError"), (HANG, "no answer")]
)
def test_a_picture_that_crashes_the_reader_is_set_aside(tmp_path, kind, cause):
    with running(tmp_path, {"service.read_seconds": 1 if kind == HANG else 300}) as service:
        poison, good = service.submit(picture(2, kind), "poison.png"), service.submit(picture(3), "good.png")
        assert finished(service, good).state == "done"
        assert cause in service.journal.get(poison).error
        assert eventually(lambda: documents(tmp_path)) == [text_of(3)]
    assert [path.read_bytes() for path in (tmp_path / "state/set-aside").iterdir()] == [picture(2, kind)]


def test_the_queue_is_bounded(tmp_path):
    with running(tmp_path, {"service.queue": 2}) as service:
        held = service.submit(picture(2, HANG), "slow.png")
        service.submit(picture(3), "second.png")
        with pytest.raises(QueueFull):
            service.submit(picture(4), "third.png")
        eventually(lambda: service.journal.get(held).state == "reading")
        assert (service.status().state, service.status().waiting) == ("busy", 2)


def test_a_full_disk_stops_new_scans_until_there_is_room(tmp_path, monkeypatch, capsys):
    with running(tmp_path) as service:
        with monkeypatch.context() as patch:
            full = shutil.disk_usage(tmp_path)._replace(free=1000)
            patch.setattr(intake.shutil, "disk_usage", lambda _: full)
            with pytest.raises(DiskFull, match="free some space"):
                service.submit(picture(2), "refused.png")
            assert service.status().state == "failed"
        eventually(lambda: service.status().state == "ready")
        assert finished(service, service.submit(picture(3), "taken.png")).state == "done"
        assert len(service.journal.recent()) == 1
    assert "is full" in capsys.readouterr().err


def test_a_page_outlives_a_broken_output_folder_every_limit_and_deletion(tmp_path):
    with running(tmp_path, {"service.keep_hours": 0, "service.keep_megabytes": 0}) as service:
        (tmp_path / "out").rmdir()
        (tmp_path / "out").touch()
        service.journal.delete(service.submit(picture(5), "deleted.png"))
        service.submit(picture(6), "old.png")
        eventually(lambda: "folder" in service.status().problems and service.status().unsent == 2)
    (tmp_path / "out").unlink()
    with running(tmp_path, {"service.keep_hours": 0}) as service:
        eventually(lambda: service.journal.recent() == [])
        assert documents(tmp_path) == [text_of(5), text_of(6)]


def test_a_document_that_cannot_be_written_holds_up_no_other(tmp_path, monkeypatch):
    def fussy(path):
        if "first" in path.name:
            raise OutputError("not this one")
        return whole_file(path)

    with running(tmp_path) as service:
        with monkeypatch.context() as patch:
            patch.setattr(file, "whole_file", fussy)
            service.submit(picture(2), "first.png")
            service.submit(picture(3), "second.png")
            assert eventually(lambda: documents(tmp_path)) == [text_of(3)]
        eventually(lambda: documents(tmp_path) == [text_of(2), text_of(3)])


def test_a_hand_applies_to_later_scans(tmp_path):
    with running(tmp_path) as service:
        service.choose_hand("ليلى")
        chosen, plain = service.submit(picture(2), "a.png"), service.submit(picture(3), "b.png", hand="")
        finished(service, plain)
        assert [service.journal.pages(scan)[0].text for scan in (chosen, plain)] == ["صفحة 2 ليلى", "صفحة 3"]
        assert service.compute(divmod, 7, 2) == (3, 1)


def test_an_unknown_hand_is_refused_but_costs_no_page(tmp_path):
    with running(tmp_path, make_reader=reader_without_hands) as service:
        with pytest.raises(UsageError, match="no hand"):
            service.choose_hand("gone")
        assert service.intake.hand == ""
        assert finished(service, service.submit(picture(2), "a.png", hand="gone")).state == "done"
    service = Service(settings_in(tmp_path, {"hand": "gone"}), reader_without_hands)
    with service, pytest.raises(UsageError, match="no hand"):
        eventually(lambda: service.wait_until_ready(0.1))


def test_with_no_output_the_text_is_printed(tmp_path, capsys):
    with running(tmp_path, {"service.output": ""}) as service:
        finished(service, service.submit(picture(2), "a.png"))
        eventually(lambda: service.status().unsent == 0)
        with pytest.raises(HardwareError, match="no camera"):
            service.scan()
        with pytest.raises(UsageError, match="Another `warraq serve`"), Service(service.settings):
            pass
    assert capsys.readouterr().out == f"{text_of(2)}\n\f\n"


@pytest.mark.parametrize(
    "changes, error, words",
    [
        ({"service.formats": ["odt"]}, UsageError, "No format"),
        (
            {"service.watch": "both", "service.output": "both", "service.formats": ["pdf"]},
            UsageError,
            "again",
        ),
        ({"service.output": "file/out"}, OutputError, "Cannot be written"),
        ({"state": "file/state"}, OutputError, "Cannot keep the journal"),
    ],
)
def test_mistakes_are_found_before_any_work(tmp_path, monkeypatch, changes, error, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "file").touch()
    with pytest.raises(error, match=words), Service(settings_in(tmp_path, changes)):
        pass


def test_a_folder_and_a_named_camera_run_together(tmp_path):
    for name, number in (("frames", 30), ("watched", 31)):
        (tmp_path / name).mkdir()
        (tmp_path / name / "page.png").write_bytes(picture(number))
    changes = {"camera.kind": "replay", "camera.folder": tmp_path / "frames", "service.triggers": []}
    with running(tmp_path, changes | {"service.watch": tmp_path / "watched"}) as service:
        service.scan()
        eventually(lambda: sorted(documents(tmp_path)) == [text_of(30), text_of(31)])


def test_a_scan_that_breaks_its_destination_is_set_aside_and_blocks_nothing(tmp_path, monkeypatch):
    def fussy(writer, scan):
        assert scan.source != "first.png"
        write_page(writer, scan)

    write_page = RtfWriter.write_page
    monkeypatch.setattr(RtfWriter, "write_page", fussy)
    with running(tmp_path, {"service.formats": ["rtf"]}) as service:
        service.submit(picture(2), "first.png")
        finished(service, service.submit(picture(3), "second.png"))
        eventually(lambda: service.status().unsent == 0)
    assert [path.read_text().strip() for path in (tmp_path / "state/set-aside").iterdir()] == [text_of(2)]
    assert [path.name[-10:] for path in (tmp_path / "out").iterdir()] == ["second.rtf"]


def test_a_jump_of_the_date_is_logged_and_erases_nothing(tmp_path, monkeypatch, capsys):
    with running(tmp_path) as service:
        scan = finished(service, service.submit(picture(2), "a.png")).id
        eventually(lambda: service.status().unsent == 0)
        later = SimpleNamespace(time=lambda: time.time() + 48 * 3600, monotonic=time.monotonic)
        monkeypatch.setattr(clock, "time", later)
        eventually(lambda: "jumped by +48.00 hours" in capsys.readouterr().err, pause=0.2)
        assert service.retention.erase_one() is None and service.journal.has(scan)
