import pytest

from tests.device.service.rig import documents, eventually, running
from tests.device.service.stand_ins import HANG, picture, text_of

gpiozero = pytest.importorskip("gpiozero", reason="needs gpiozero, from the test extra")
PANEL = {"service.triggers": ["button"], "pins.button": 17, "pins.led": 27, "pins.buzzer": 22}


@pytest.fixture
def pin(monkeypatch):
    from gpiozero.pins.mock import MockFactory

    factory = MockFactory()
    monkeypatch.setattr(gpiozero.Device, "pin_factory", factory)
    yield factory.pin
    factory.reset()


def pulses(pin, count):
    """Wait for the pin to go high `count` more times."""
    pin.clear_states()
    eventually(lambda: sum(change.state for change in pin.states[1:]) >= count)


def test_the_button_scans_and_the_signals_follow_the_state(tmp_path, pin):
    (tmp_path / "1.png").write_bytes(picture(32))
    camera = {"camera.kind": "replay", "camera.folder": tmp_path, "camera.min_sharpness": 0}
    with running(tmp_path, PANEL | camera) as service:
        eventually(lambda: sum(change.state for change in pin(22).states) == 2)  # ready: two beeps
        assert pin(27).state
        pin(17).drive_low()
        assert eventually(lambda: documents(tmp_path)) == [text_of(32)]
        pin(17).drive_high()
        service.submit(picture(2, HANG), "slow.png")
        pulses(pin(27), 2)  # busy: blinking
        assert len(service.journal.recent()) == 2


def test_a_press_that_fails_is_answered(tmp_path, pin):
    with running(tmp_path, PANEL | {"camera.kind": "replay", "camera.folder": tmp_path / "missing"}):
        pulses(pin(27), 5)
        eventually(lambda: len(pin(22).states) > 2 and not pin(22).state)
        pin(22).clear_states()
        pin(17).drive_low()
        eventually(lambda: any(change.state for change in pin(22).states))


def test_pins_that_cannot_be_used_stop_nothing_else(tmp_path, pin):
    with running(tmp_path, PANEL | {"pins.led": 17}) as service:
        assert "gpio group" in eventually(lambda: service.status().problems.get("pins"))
        service.submit(picture(2), "page.png")
        assert eventually(lambda: documents(tmp_path)) == [text_of(2)]
