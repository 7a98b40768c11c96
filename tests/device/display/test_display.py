import unicodedata

import numpy as np
import pytest
from warraq.device import cli
from warraq.device.commands import scan
from warraq.device.display.screenfuls import Screenfuls
from warraq.device.runtime.events import Press
from warraq.device.settings import DisplaySettings

from tests.device.service.rig import documents, eventually, finished, running
from tests.device.service.stand_ins import INVOICE, picture
from tests.pictures import PROSE
from tests.support import ShadeReader, write_shade

luma = pytest.importorskip("luma.core.device", reason="needs luma, from the test extra")
LAYOUT = Screenfuls((128, 64), DisplaySettings())


@pytest.fixture
def shown(monkeypatch):
    """Every picture that luma's stand-in device is given."""
    pictures, display = [], luma.dummy.display

    def logged(device, image):
        display(device, image)
        pictures.append(np.array(device.image))

    monkeypatch.setattr(luma.dummy, "display", logged)
    return pictures


def test_every_word_is_on_some_screenful_in_order_and_inside_it():
    lines = [*PROSE[:2], "ط" * 40]
    screens = LAYOUT.cut([], lines)
    rows = [unicodedata.normalize("NFKC", row.text[::-1]) for rows in screens for row in rows]
    assert "".join(rows).replace(" ", "") == "".join(lines).replace(" ", "")
    assert [len(rows) for rows in screens[:-1]] == [3] * (len(screens) - 1)
    assert not any(np.array(LAYOUT.draw("جاهز", "1/2", rows))[16:, 0].any() for rows in screens)


def test_arabic_stands_at_the_right_and_latin_at_the_left():
    drawn = np.array(LAYOUT.draw("جاهز", "", LAYOUT.cut([], ["سلام", "Hello"])[0]))
    assert drawn[16:32, 64:].any() and not drawn[16:32, :64].any()
    assert drawn[32:48, :64].any() and not drawn[32:48, 64:].any()


def test_scan_leaves_its_page_showing(tmp_path, monkeypatch, shown):
    monkeypatch.setattr(scan, "make_reader", ShadeReader)
    assert cli.main(["scan", str(write_shade(tmp_path / "a.png", 7)), "--set=display.kind=dummy"]) == 0
    assert np.array_equal(shown[-1], LAYOUT.draw("جاهز", "1/1", LAYOUT.cut([], ["لون 7"])[0]))


def test_the_service_shows_the_warnings_first_and_turns_with_the_buttons(tmp_path, shown):
    def showing():
        return shown[-1][16:].tobytes() if shown and shown[-1][16:].any() else None

    warning = LAYOUT.cut(["تنبيه: بعض الكتابة لم يقرأ.", "تنبيه: الصورة مظلمة."], [])[0]
    with running(tmp_path, {"display.kind": "dummy"}) as service:
        finished(service, service.submit(picture(2, INVOICE), "a.png"))
        assert (first := eventually(showing)) == np.array(LAYOUT.draw("", "", warning))[16:].tobytes()
        service.events.send(Press("next"))
        eventually(lambda: showing() != first)
        service.events.send(Press("previous"))
        eventually(lambda: showing() == first)


def test_a_screen_that_is_not_there_holds_up_no_page(tmp_path):
    with running(tmp_path, {"display.kind": "ssd1306", "display.options": "--i2c-port 99"}) as service:
        assert "I2C" in eventually(lambda: service.status().problems.get("screen"))
        service.submit(picture(2), "a.png")
        eventually(lambda: documents(tmp_path) and not service.status().unsent)


def test_an_unknown_kind_is_refused_with_the_known_ones(capsys):
    assert cli.main(["scan", "--demo", "--set=display.kind=sd1306"]) == 2
    assert "ssd1306" in capsys.readouterr().err
