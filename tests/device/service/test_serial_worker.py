import random

from docs.examples import receiver
from tests.device.serial_line.terminal import Terminal
from tests.device.service.rig import documents, eventually, finished, running
from tests.device.service.stand_ins import LONG, PLAIN, picture, text_of


def on_the_line(number, kind=PLAIN):
    return (text_of(number, kind) + "\n").encode()


def test_the_backlog_goes_out_in_order_when_the_port_returns(tmp_path):
    terminal = Terminal(tmp_path / "port")
    with running(tmp_path, {"serial.port": terminal.port, "service.keep_hours": 0}) as service:
        for numbers in [(2, 3, 4), (5, 6)]:  # missing from the start, then unplugged
            eventually(lambda: "serial" in service.status().problems)
            for number in numbers:
                finished(service, service.submit(picture(number), "page.png"))
            eventually(lambda last=numbers[-1]: text_of(last) in documents(tmp_path))
            with terminal:
                assert [terminal.take() for _ in numbers] == [on_the_line(number) for number in numbers]
                eventually(lambda: service.status().unsent == 0 and not service.status().problems)


def test_a_stalled_port_holds_up_no_scan_and_loses_no_byte(tmp_path):
    with Terminal(tmp_path / "port") as terminal:  # noqa: SIM117
        with running(tmp_path, {"serial.port": terminal.port, "serial.timeout": 0.1}) as service:
            service.submit(picture(2, LONG), "long.png")
            eventually(lambda: "has taken nothing" in service.status().problems.get("serial", ""))
            service.submit(picture(3), "short.png")
            eventually(lambda: text_of(3) in documents(tmp_path))
            assert [terminal.take(), terminal.take()] == [on_the_line(2, LONG), on_the_line(3)]


def test_a_page_that_broke_off_is_disowned_and_sent_whole(tmp_path):
    with Terminal(tmp_path / "port") as terminal:
        changes = {"serial.port": terminal.port, "serial.timeout": 0.1}
        with running(tmp_path, changes) as service:
            service.submit(picture(2, LONG), "long.png")
            eventually(lambda: "serial" in service.status().problems)
        with running(tmp_path, changes):
            broken, whole = terminal.take(), terminal.take()
    assert broken.endswith(b"\x18")
    assert whole == on_the_line(2, LONG)


def test_commands_are_obeyed_amid_noise(tmp_path):
    (tmp_path / "frames").mkdir()
    (tmp_path / "frames/1.png").write_bytes(picture(32))
    camera = {"camera.kind": "replay", "camera.folder": tmp_path / "frames", "service.triggers": ["serial"]}
    with Terminal(tmp_path / "port") as terminal, running(tmp_path, {"serial.port": terminal.port} | camera):
        terminal.send(b"RESEND\n")
        assert terminal.take(b"\n") == b"STATUS ready waiting=0 unsent=0 problems=none"
        terminal.send(random.Random(1).randbytes(200_000) + b"\nscan\r\n")
        assert terminal.take() == on_the_line(32)
        terminal.send(b"RESEND\n")
        assert terminal.take() == on_the_line(32)
        assert eventually(lambda: documents(tmp_path)) == [text_of(32)]


def test_a_scan_that_cannot_be_taken_is_answered_with_the_status(tmp_path):
    camera = {"camera.kind": "replay", "camera.folder": tmp_path / "missing"}
    with Terminal(tmp_path / "port") as terminal:  # noqa: SIM117
        with running(tmp_path, {"serial.port": terminal.port} | camera) as service:
            eventually(lambda: service.status().camera == "failed")
            terminal.send(b"SCAN\n")
            assert terminal.take(b"\n") == b"STATUS failed waiting=0 unsent=0 problems=camera"


def test_a_framed_page_is_owed_until_acknowledged_and_keeps_its_id_over_a_restart(tmp_path):
    def next_frame(kind):
        while (found := next(receiver.frames(terminal.take(b"\x03") + b"\x03")))[0] != kind:
            pass
        return found

    with Terminal(tmp_path / "port") as terminal:
        changes = {"serial.port": terminal.port, "serial.mode": "framed", "serial.timeout": 0.3}
        with running(tmp_path, changes) as service:
            service.submit(picture(2), "page.png")
            first = next_frame("PAGE")
            assert next_frame("PAGE") == first == ("PAGE", 1, on_the_line(2))
            terminal.send(b"STATUS\n")
            assert next_frame("STATUS")[2] == b"failed waiting=0 unsent=1 problems=serial\n"
        terminal.read()
        terminal.received = b""
        with running(tmp_path, changes | {"serial.timeout": 60}) as service:
            assert next_frame("PAGE") == first
            terminal.send(b"ACK 1\n")
            eventually(lambda: service.status().unsent == 0)
