"""Warnings and tables on their way through the reading process and the journal."""

from typing import get_args

import pytest
from warraq.core.page import Line, Page, WarningCode, Word
from warraq.device.runtime.page_warnings import ADVICE
from warraq.device.store.stored_page import page_from_json

from docs.examples import receiver
from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import finished, running
from tests.device.service.stand_ins import INVOICE, picture
from tests.support import ROOT, invoice

RELEASED_FORM = """{"lines": [{"words": [{"text": "\\u0628", "confidence": 0.5, "box": [1, 2, 3, 4],
"upright_box": [5, 6, 7, 8]}]}], "rotation": 90.0, "size": [20, 10], "upright_size": [10, 20],
"to_upright": [1.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 1.0]}"""


def test_a_page_stored_by_the_first_release_opens():
    line = Line((Word("ب", 0.5, (1, 2, 3, 4), (5, 6, 7, 8)),))
    assert page_from_json(RELEASED_FORM) == Page((line,), 90.0, (20, 10), (10, 20))


@pytest.mark.parametrize("code", get_args(WarningCode))
def test_every_warning_has_advice_in_each_language(code):
    assert ADVICE[code]
    for name in ("arabic.js", "english.js"):
        assert f'"warning.{code}"' in (ROOT / "device/web/static" / name).read_text("utf-8")


def test_warnings_reach_the_journal_the_log_and_the_serial_line(tmp_path, capsys):
    with Terminal(tmp_path / "port") as terminal:  # noqa: SIM117
        with running(tmp_path, {"serial.port": terminal.port, "serial.mode": "framed"}) as service:
            scan = finished(service, service.submit(picture(1600, INVOICE), "bill.png")).id
            (page,) = service.journal.pages(scan)
            first = next(receiver.frames(terminal.take(b"\x03") + b"\x03"))
    assert first == ("WARNING", 1, b"unread_text dark\n")
    assert page.warnings == ["unread_text", "dark"]
    assert [(line.cell_edges, line.continues) for line in page.lines] == [
        (line.cell_edges, line.continues) for line in invoice().lines
    ]
    assert f"Scan {scan} (bill.png), page 1: {ADVICE['unread_text']}" in capsys.readouterr().err


def test_a_page_carries_the_cameras_warning_which_is_logged_once(tmp_path, capsys):
    (tmp_path / "frames").mkdir()
    (tmp_path / "frames/1.png").write_bytes(picture(32))
    camera = {"camera.kind": "replay", "camera.folder": tmp_path / "frames", "service.triggers": []}
    with running(tmp_path, camera | {"camera.min_sharpness": 1}) as service:
        (page,) = service.journal.pages(finished(service, service.scan()).id)
    assert page.warnings == ["blurred"]
    assert capsys.readouterr().err.count(ADVICE["blurred"]) == 1
