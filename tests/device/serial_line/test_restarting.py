"""An Arduino restarts when its port is opened, and hears nothing for a while."""

import re
import time

from warraq.device.serial_line import port, sender
from warraq.device.settings_file import load_settings

from tests.device.serial_line.terminal import Terminal, open_line
from tests.device.service.rig import eventually, running
from tests.device.service.stand_ins import picture


def test_nothing_is_sent_to_a_usb_port_until_its_board_can_have_started(tmp_path, monkeypatch):
    assert port._USB_NAME.match("ttyACM0") and not port._USB_NAME.match("ttyAMA0")
    monkeypatch.setattr(port.Port, "is_usb", True)
    monkeypatch.setattr(sender, "RESTART_SECONDS", 0.5)
    with Terminal(tmp_path / "port") as terminal:
        started = time.monotonic()
        with open_line(load_settings(None, {"serial.port": terminal.port})) as line:
            line.send_page("نص")
        assert time.monotonic() - started >= 0.5 and terminal.take() == "نص\n".encode()


def test_a_first_frame_that_is_lost_meanwhile_is_no_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(sender, "RESTART_SECONDS", 300)
    with Terminal(tmp_path / "port") as terminal:
        serial = {"serial.port": terminal.port, "serial.mode": "framed", "serial.timeout": 1.5}
        with running(tmp_path, serial) as service:
            service.submit(picture(2), "a.png")
            assert terminal.take(b"\x03") == (again := terminal.take(b"\x03"))
            assert not service.status().problems
            terminal.send(b"ACK " + re.search(rb"PAGE (\d+)", again)[1] + b"\n")
            eventually(lambda: not service.status().unsent)
