"""The whole hand-held scanner, with mock pins, a replayed camera and a stand-in for the earphone."""

import time

import cv2
import pytest
from warraq.core.errors import UsageError
from warraq.device.runtime.events import Press
from warraq.device.runtime.host import Host
from warraq.device.service import gestures, panel, power
from warraq.device.service.gestures import Gestures
from warraq.device.service.power import Power
from warraq.device.settings import PowerSettings
from warraq.device.sources.camera.replay import ReplayCamera
from warraq.device.speech.script import for_cue

from tests.device.service.rig import eventually, finished, running
from tests.device.service.test_panel import pin  # noqa: F401
from tests.device.sources.camera import scenes
from tests.device.speech.programs import Earphone
from tests.hands import swept
from tests.pictures import PROSE, typeset
from tests.support import page_of

LINES = ["سطر أول", "سطر ثان", "سطر ثالث"]
PINS = {"service.triggers": ["button"], "pins.second_button": 23, "pins.low_battery": 24}


class LinesReader:
    """Waits after its first line until that has been heard."""

    def __init__(self, settings):
        self._earphone = settings.state.with_name("heard")

    def read(self, grey, on_line=None):
        page = page_of(*LINES)
        if on_line and grey.shape == scenes.SIZE[::-1]:
            on_line(page.lines[0])
            eventually(lambda: LINES[0] in self._earphone.read_text(errors="replace"))
        return page


def replaying(folder, *frames):
    (folder / "frames").mkdir()
    for number, frame in enumerate(frames):
        cv2.imwrite(str(folder / f"frames/{number}.png"), frame)
    return {"camera.kind": "replay", "camera.folder": folder / "frames", "camera.replay_seconds": 1e4}


@pytest.mark.parametrize(
    ("times", "made"),
    [
        ([0, 0.1], ["click"]),
        ([0, 0.1, 0.3, 0.4], ["double"]),
        ([0, 0.1, 0.3, 0.4, 0.6, 0.7], ["triple"]),
        ([0, 0.1, 0.8, 0.9], ["click", "click"]),
        ([0, 2], ["held", "let_go"]),
        ([0, 0.1, 0.3], ["held"]),
    ],
)
def test_gestures(times, made):
    button = Gestures(hold_seconds=1)
    for count, now in enumerate(times):
        button.changed(count % 2 == 0, now)
    assert button.made(9) == made and not button.is_busy


def test_a_low_battery_warns_first_and_a_dip_or_a_charger_shuts_nothing_down(tmp_path):
    host, off = Host(), tmp_path / "off"
    watcher = Power(PowerSettings(command=("touch", str(off)), battery_seconds=60), host)

    def after(is_low, start, end):
        for now in range(start, end):
            watcher.watch(is_low, now)
        return "battery" in host.faults.problems(), off.exists()

    assert after(True, 0, 3) == after(False, 3, 100) == (False, False)
    assert after(True, 100, 150) == (True, False)
    assert after(False, 150, 300) == (False, False)
    assert after(True, 300, 400) == (True, True)


def test_from_a_click_to_the_voice_and_on_to_shutting_down(tmp_path, pin, monkeypatch):  # noqa: F811
    for module, name in (
        (power, "_STEADY_SECONDS"),
        (power, "_FAREWELL_SECONDS"),
        (gestures, "_BETWEEN_CLICKS"),
    ):
        monkeypatch.setattr(module, name, 0)
    for name in ("_SWEEP_SECONDS", "_POWER_SECONDS"):
        monkeypatch.setattr(panel, name, 1e4)  # however slow the machine, a click is no long press
    earphone, off = Earphone(tmp_path), tmp_path / "off"
    settings = PINS | earphone.settings | replaying(tmp_path, scenes.page(1))
    settings |= {"speech.speak": True, "camera.aim": "speech", "camera.sleep_seconds": 0.1}
    settings |= {"power.command": ["touch", str(off)]}

    def click(number):
        pin(number).drive_low()
        time.sleep(0.05)
        pin(number).drive_high()

    with running(tmp_path, settings, LinesReader) as service:
        eventually(lambda: earphone.heard == [for_cue("ready")] and service.preview() is None)
        click(17)
        eventually(lambda: earphone.heard[-1] == LINES[2])
        assert earphone.heard[-4:] == [for_cue("taken"), *LINES]
        eventually(lambda: service.preview() is None)  # asleep again

        earphone.hold()
        service.events.send(Press("stop"))
        click(23)
        eventually(lambda: earphone.heard[-1] != LINES[2] or earphone.heard[-2] == LINES[2])
        service.events.send(Press("previous"))
        eventually(lambda: earphone.heard[-1] in LINES[:2])
        service.events.send(Press("stop"))
        earphone.let_go()

        pin(24).drive_low()
        eventually(lambda: earphone.heard[-1] == for_cue("battery"))
        assert not off.exists()
        next(each for each in service.workers if each.part == "pins")._second._hold_seconds = 0.1
        pin(23).drive_low()
        eventually(lambda: off.exists() and earphone.heard[-1] == for_cue("power_off"))


def test_holding_the_button_sweeps_and_a_gap_is_told(tmp_path, pin, monkeypatch):  # noqa: F811
    monkeypatch.setattr(panel, "_SWEEP_SECONDS", 0.05)
    line, taken, frame = typeset([" ".join(PROSE[:3])], margin=100), [], ReplayCamera.frame
    monkeypatch.setattr(ReplayCamera, "frame", lambda camera: taken.append(1) or frame(camera))
    frames = swept(line, [(x, 140) for x in (200, 290, 380, 1200, 1290)], 340, blurred=0, size=(320, 240))
    with running(tmp_path, PINS | replaying(tmp_path, *frames), LinesReader) as service:
        eventually(lambda: pin(17).when_changed)
        pin(17).drive_low()
        eventually(lambda: len(taken) >= 5)
        pin(17).drive_high()
        (scan,) = eventually(service.journal.recent)
        assert finished(service, scan.id).warning == "gap"
        assert service.journal.page(scan.id, 1).warnings == ["gap"]


def test_a_camera_cannot_both_sleep_and_watch_for_pages(tmp_path):
    settings = replaying(tmp_path, scenes.page(1)) | {"camera.sleep_seconds": 5}
    with pytest.raises(UsageError, match="sleeping camera"), running(tmp_path, settings):
        pass
