import io
import shutil
import stat
from dataclasses import replace

import docx
import pytest
from PIL import Image
from warraq.core import Line
from warraq.core.errors import HardwareError, OutputError, UsageError
from warraq.device.outputs import whole_file
from warraq.device.service import DiskFull, NoSuchScan, QueueFull, Service, document_worker, intake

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
        assert Image.open(io.BytesIO(service.picture(scan, 1))).size == (7, 8)

        (page,) = service.pages(scan)
        corrected = replace(page, lines=(Line((replace(page.lines[0].words[0], text="ورقة"),)),))
        service.correct(scan, 1, corrected)
        assert service.pages(scan) == [corrected]
        assert service.get(scan).corrected
        assert docx.Document(io.BytesIO(service.document(scan, ".docx"))).paragraphs[0].text == "ورقة"
        assert service.explain(scan, 1) == (page, [])

        for wrong in [(scan, 2), (scan, 0), (scan, 2**70), (2**70, 1)]:
            with pytest.raises(NoSuchScan):
                service.picture(*wrong)
        service.delete(scan)
        assert service.recent() == []
        assert service.submit(picture(8), "next.png") > scan
    assert stat.S_IMODE((tmp_path / "state/journal.sqlite").stat().st_mode) == 0o600


def test_a_file_of_many_pages_is_one_scan(tmp_path):
    first, *rest = (Image.open(io.BytesIO(picture(number))) for number in (4, 5, 6))
    first.save(tiff := io.BytesIO(), "TIFF", save_all=True, append_images=rest)
    with running(tmp_path) as service:
        scan = finished(service, service.submit(tiff, "book.tif")).id
        assert [page.text for page in service.pages(scan)] == [text_of(4), text_of(5), text_of(6)]
        assert eventually(lambda: documents(tmp_path))[0].count("\f") == 2


def test_a_bad_file_fails_alone(tmp_path):
    with running(tmp_path) as service:
        bad, good = service.submit(b"a letter", "note.jpg"), service.submit(picture(3), "good.png")
        assert finished(service, good).state == "done"
        assert service.get(bad).state == "failed"
        assert service.get(bad).error.startswith("note.jpg: This is not a picture")
        assert eventually(lambda: documents(tmp_path)) == [text_of(3)]


@pytest.mark.parametrize(
    "kind, cause", [(SEGFAULT, "Segmentation"), (BUG, "IndexError"), (HANG, "no answer")]
)
def test_a_picture_that_crashes_the_reader_is_set_aside(tmp_path, kind, cause):
    with running(tmp_path, {"service.read_seconds": 1 if kind == HANG else 300}) as service:
        poison, good = service.submit(picture(2, kind), "poison.png"), service.submit(picture(3), "good.png")
        assert finished(service, good).state == "done"
        assert cause in service.get(poison).error
        assert eventually(lambda: documents(tmp_path)) == [text_of(3)]
    assert [path.read_bytes() for path in (tmp_path / "state/set-aside").iterdir()] == [picture(2, kind)]


def test_the_queue_is_bounded(tmp_path):
    with running(tmp_path, {"service.queue": 2}) as service:
        held = service.submit(picture(2, HANG), "slow.png")
        service.submit(picture(3), "second.png")
        with pytest.raises(QueueFull):
            service.submit(picture(4), "third.png")
        eventually(lambda: service.get(held).state == "reading")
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
        assert len(service.recent()) == 1
    assert "is full" in capsys.readouterr().err


def test_a_page_outlives_a_broken_output_folder_every_limit_and_deletion(tmp_path):
    with running(tmp_path, {"service.keep_hours": 0, "service.keep_megabytes": 0}) as service:
        (tmp_path / "out").rmdir()
        (tmp_path / "out").touch()
        service.delete(service.submit(picture(5), "deleted.png"))
        service.submit(picture(6), "old.png")
        eventually(lambda: "folder" in service.status().problems and service.status().unsent == 2)
    (tmp_path / "out").unlink()
    with running(tmp_path, {"service.keep_hours": 0}) as service:
        eventually(lambda: service.recent() == [])
        assert documents(tmp_path) == [text_of(5), text_of(6)]


def test_a_document_that_cannot_be_written_holds_up_no_other(tmp_path, monkeypatch):
    def fussy(path):
        if "first" in path.name:
            raise OutputError("not this one")
        return whole_file(path)

    with running(tmp_path) as service:
        with monkeypatch.context() as patch:
            patch.setattr(document_worker, "whole_file", fussy)
            service.submit(picture(2), "first.png")
            service.submit(picture(3), "second.png")
            assert eventually(lambda: documents(tmp_path)) == [text_of(3)]
        eventually(lambda: documents(tmp_path) == [text_of(2), text_of(3)])


def test_a_hand_applies_to_later_scans(tmp_path):
    with running(tmp_path) as service:
        service.choose_hand("ليلى")
        chosen, plain = service.submit(picture(2), "a.png"), service.submit(picture(3), "b.png", hand="")
        finished(service, plain)
        assert [service.pages(scan)[0].text for scan in (chosen, plain)] == ["صفحة 2 ليلى", "صفحة 3"]
        assert service.compute(divmod, 7, 2) == (3, 1)


def test_an_unknown_hand_is_refused_but_costs_no_page(tmp_path):
    with running(tmp_path, make_reader=reader_without_hands) as service:
        with pytest.raises(UsageError, match="no hand"):
            service.choose_hand("gone")
        assert service.hand == ""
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
