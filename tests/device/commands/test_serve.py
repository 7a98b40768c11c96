import shutil
import signal
import socket
from collections import Counter
from pathlib import Path

import pytest

from tests.device.serial_line.terminal import Terminal
from tests.device.service.hurricane import Hurricane
from tests.device.service.rig import Serving, documents, drop, eventually, running
from tests.device.service.stand_ins import HANG, picture
from tests.device.service.storm import weather
from tests.support import ROOT

pytestmark = pytest.mark.skipif(not Path("/proc/self").exists(), reason="needs Linux's /proc")


@pytest.fixture
def inbox(tmp_path):
    (tmp_path / "in").mkdir()
    return tmp_path / "in"


@pytest.fixture
def systemd(tmp_path_factory):
    """The socket on which systemd would listen."""
    with socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as listener:
        listener.bind(str(tmp_path_factory.mktemp("sd") / "notify"))
        listener.settimeout(60)
        yield listener


def test_the_sample_goes_from_the_replay_camera_to_a_document_and_the_line(tmp_path, inbox):
    shutil.copy(ROOT / "device/sample.jpg", inbox)
    with Terminal(tmp_path / "port") as terminal:
        flags = ["--serial", terminal.port, "--set=camera.kind=replay", f"--set=camera.folder={inbox}"]
        with Serving(tmp_path, *flags, module="warraq.device") as serving:
            (text,) = eventually(lambda: documents(tmp_path), 300)
            assert terminal.take().decode().strip() == text
            words = (ROOT / "device/sample.txt").read_text().split()
            assert len(set(words) & set(text.split())) > 0.7 * len(set(words))
            assert not any(word in serving.log for word in words)


def test_kills_lose_no_page_and_double_none(tmp_path):
    outcome = weather(tmp_path, kills=8, pages=6, seed=1)
    assert outcome.on_disk == Counter(outcome.expected)
    assert set(outcome.on_the_line) == set(outcome.expected)
    assert outcome.other_files == []
    assert outcome.kills_with_work_in_hand > 0


def test_nor_do_they_with_review_forms_a_full_disk_and_a_loose_port(tmp_path):
    hurricane = Hurricane(tmp_path, seed=3)
    assert {what: count for what, count in hurricane.blow(kills=16).items() if count} == {}
    assert hurricane.forms and hurricane.tally["kills with a page unfinished"]


@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT])
def test_a_stop_parks_the_page_in_hand_and_exits_0(tmp_path, inbox, stop):
    drop(inbox, "slow.png", picture(2, HANG))
    with Serving(tmp_path, "--watch", inbox) as serving:
        serving.wait_until_ready()
        eventually(lambda: b"slow.png" in (tmp_path / "state/journal.sqlite").read_bytes())
        (reader,) = serving.children()
        serving.process.send_signal(stop)
        assert serving.process.wait(30) == 0
        assert "Traceback" not in serving.log
        assert not Path(f"/proc/{reader}").exists()
    with running(tmp_path) as service:
        assert [(record.name, record.error) for record in service.journal.recent()] == [("slow.png", "")]


def test_the_watchdog_goes_unfed_while_the_camera_hangs(tmp_path, inbox, systemd):
    drop(inbox, "1.png", picture(32))
    flags = ["--set=camera.kind=replay", f"--set=camera.folder={inbox}"]
    env = {
        "NOTIFY_SOCKET": systemd.getsockname(),
        "WATCHDOG_USEC": "2000000",
        "HANG_WHEN": str(tmp_path / "hang"),
    }
    with Serving(tmp_path, *flags, env=env) as serving:
        eventually(lambda: systemd.recv(99) == b"READY=1")
        assert systemd.recv(99) == b"WATCHDOG=1"
        (tmp_path / "hang").touch()
        eventually(lambda: "The camera part hangs" in serving.log)
        systemd.settimeout(1)
        with pytest.raises(TimeoutError):
            for _ in range(100):  # those that were sent before
                systemd.recv(99)
        serving.process.terminate()
        assert serving.process.wait(30) == 0
        assert systemd.recv(99) == b"STOPPING=1"


def test_an_unknown_hand_ends_the_service_at_once(tmp_path):
    with Serving(tmp_path, "--hand", "nobody", module="warraq.device") as serving:
        assert serving.process.wait(120) == 2
        assert "no hand called 'nobody'" in serving.log
        assert "Traceback" not in serving.log
