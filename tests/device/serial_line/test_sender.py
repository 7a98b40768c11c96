import os
import select
import subprocess
import sys
import termios
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from warraq.core.errors import OutputError
from warraq.device.settings_file import load_settings

from docs.examples import receiver
from tests.device.serial_line import released_receiver
from tests.device.serial_line.terminal import Terminal, open_line

XON, XOFF = b"\x11", b"\x13"


@pytest.fixture
def terminal(tmp_path):
    with Terminal(tmp_path / "port") as terminal:
        yield terminal


def line_to(port, **changes):
    changes = {f"serial.{key}": value for key, value in changes.items()}
    return open_line(load_settings(None, {"serial.port": str(port)} | changes))


def next_frame(terminal):
    (found,) = receiver.frames(terminal.take(b"\x03") + b"\x03")
    return found


def test_plain_pages_end_with_a_form_feed(terminal):
    with line_to(terminal.port, baud=9600, flow="rtscts") as line:
        line.send_page("سطر\nآخر")
        line.send_page("")
        _, _, control, _, speed, *_ = termios.tcgetattr(terminal.far)
    assert terminal.read() == "سطر\nآخر\n\f\f".encode()
    assert speed == termios.B9600
    assert control & termios.CRTSCTS


def test_xoff_holds_the_page_back_until_xon(terminal):
    with line_to(terminal.port, flow="xonxoff", timeout=60) as line, ThreadPoolExecutor() as pool:
        terminal.send(XOFF + b"x")
        line.listen(30)  # Once the x has come, so has the XOFF.
        sending = pool.submit(line.send_page, "نص")
        assert not select.select([terminal.far], [], [], 0.3)[0]
        terminal.send(XON)
        sending.result()
    assert terminal.take() == "نص\n".encode()


def test_a_receiver_that_stops_reading_is_an_error(terminal):
    with line_to(terminal.port, timeout=0.2) as line, pytest.raises(OutputError, match="has taken nothing"):
        line.send_page("ب" * 200_000)


def test_an_unplugged_port_is_an_error(terminal):
    with line_to(terminal.port) as line:
        terminal.unplug()
        with pytest.raises(OutputError, match="has gone"):
            line.send_page("نص")


def test_a_port_that_cannot_be_opened_says_why(terminal, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(OutputError, match="no such port"):
        line_to(tmp_path / "missing")
    with pytest.raises(OutputError, match="Check that it is a serial port"):
        line_to(tmp_path / "file")
    with line_to(terminal.port), pytest.raises(OutputError, match="another program"):
        line_to(terminal.port)


def test_a_frame_is_sent_again_until_its_own_id_is_acknowledged(terminal):
    with line_to(terminal.port, mode="framed", timeout=60) as line, ThreadPoolExecutor() as pool:
        sending = pool.submit(line.send_page, "نص")
        _, page_id, payload = first = next_frame(terminal)
        terminal.send(f"ACK {page_id - 1}\nNAK {page_id}\n".encode())
        assert next_frame(terminal) == first
        terminal.send(f"ACK {page_id}\n".encode())
        sending.result()
    assert payload == "نص\n".encode()


def test_a_silent_receiver_gets_three_tries(terminal):
    with line_to(terminal.port, mode="framed", timeout=0.1) as line:  # noqa: SIM117
        with pytest.raises(OutputError, match="does not acknowledge"):
            line.send_page("نص")
    assert len(list(receiver.frames(terminal.read()))) == 3


def test_warnings_come_before_each_try_of_their_page_and_never_in_plain_mode(terminal):
    with line_to(terminal.port) as line:
        line.send_page("نص", ["dark"])
    assert terminal.take() == "نص\n".encode()
    with line_to(terminal.port, mode="framed", timeout=0.1) as line:  # noqa: SIM117
        with pytest.raises(OutputError, match="does not acknowledge"):
            line.send_page("نص", ["illegible", "dark"])
    frames = list(receiver.frames(terminal.read()))
    page_id = frames[0][1]
    assert frames == [("WARNING", page_id, b"illegible dark\n"), ("PAGE", page_id, "نص\n".encode())] * 3


@pytest.mark.parametrize(("example", "warnings"), [(receiver, [b"dark"]), (released_receiver, [])])
def test_the_example_receiver_gets_each_page_once_over_a_bad_cable(terminal, tmp_path, example, warnings):
    """The cable damages the first page and the first warning, and loses the first acknowledgement."""
    faults, done = {b"\xd9": b"\xd8", b"ACK": b"A#K", b"dark": b"bark"}, threading.Event()

    def cable(one, other):
        while not done.is_set():
            for end in select.select([one, other], [], [], 0.05)[0]:
                data = os.read(end, 4096)
                for good in [good for good in faults if good in data]:
                    data = data.replace(good, faults.pop(good), 1)
                os.write(other if end == one else one, data)

    with Terminal(tmp_path / "other") as other, ThreadPoolExecutor() as pool:
        pool.submit(cable, terminal.far, other.far)
        command = [sys.executable, example.__file__, other.port]
        with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as program:
            try:
                assert program.stderr.readline() == b"Listening.\n"
                with line_to(terminal.port, mode="framed", timeout=2) as line:
                    line.send_page("واحد")
                    line.send_page("اثنان", ["dark"])
            finally:
                done.set()
                program.kill()
            assert program.stdout.read().decode() == "واحد\n\f\nاثنان\n\f\n"
            assert [line.split()[-1] for line in program.stderr] == warnings
    assert faults == {}
