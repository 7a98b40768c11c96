"""The library's example, built for an Uno and run in simavr against the real sender."""

import os
import select
import subprocess
import threading
from contextlib import contextmanager
from pathlib import Path

import pytest
from warraq.core.errors import OutputError
from warraq.device.serial_line import sender
from warraq.device.settings_file import load_settings

from tests.device.serial_line.terminal import Terminal, open_line
from tests.pictures import PROSE
from tests.support import ROOT, needs

CORE = Path("/usr/share/arduino/hardware/arduino/avr")
LIBRARY = ROOT / "deploy/arduino/Warraq"
PAGE = "\n".join([*PROSE, "Tel: 0745 1896"] * 8)  # more than an Uno's 2 kB
pytestmark = [
    needs("avr-g++"),
    needs("gcc"),
    pytest.mark.skipif(
        not (CORE.is_dir() and Path("/usr/include/simavr").is_dir()),
        reason="needs arduino-core-avr and libsimavr-dev",
    ),
]


@pytest.fixture(scope="module")
def built(tmp_path_factory):
    folder, core = tmp_path_factory.mktemp("uno"), CORE / "cores/arduino"
    printer = CORE / "libraries/SoftwareSerial/src"
    names = "main.cpp", "HardwareSerial.cpp", "HardwareSerial0.cpp", "Print.cpp", "Stream.cpp", "abi.cpp"
    flags = ["-mmcu=atmega328p", "-DF_CPU=16000000L", "-DARDUINO=10819", "-Os", "-w"]
    flags += ["-ffunction-sections", "-fdata-sections", "-Wl,--gc-sections"]
    flags += [f"-I{each}" for each in (core, CORE / "variants/standard", printer, LIBRARY / "src")]
    plain_c = [core / f"{name}.c" for name in ("wiring", "wiring_digital", "hooks")]
    subprocess.run(["avr-gcc", *flags, "-c", *plain_c], cwd=folder, check=True)
    sources = [*folder.glob("*.o"), *(core / name for name in names), printer / "SoftwareSerial.cpp"]
    sketch = ["-x", "c++", LIBRARY / "examples/PrintPages/PrintPages.ino"]
    subprocess.run(
        ["avr-g++", *flags, "-std=gnu++11", *sources, *sketch, "-o", folder / "sketch"], check=True
    )
    simulator = Path(__file__).with_name("uno.c")
    subprocess.run(["gcc", "-O2", "-w", simulator, "-lsimavr", "-lelf", "-o", folder / "uno"], check=True)
    return folder


@contextmanager
def wired(built, folder, to_uno=bytes, from_uno=bytes):
    """A line to a running Uno. Each frame goes through `to_uno`, and each answer through `from_uno`."""
    command, done = [built / "uno", built / "sketch", folder / "printed"], threading.Event()
    with (
        Terminal(folder / "port") as terminal,
        subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as uno,
    ):

        def relay():
            ways = {
                terminal.far: (uno.stdin.fileno(), b"\x03", to_uno, bytearray()),
                uno.stdout.fileno(): (terminal.far, b"\n", from_uno, bytearray()),
            }
            while not done.is_set():
                for source in select.select(list(ways), [], [], 0.05)[0]:
                    target, end, change, held = ways[source]
                    *whole, held[:] = (held + os.read(source, 4096)).split(end)
                    for each in whole:
                        os.write(target, change(bytes(each) + end))

        (thread := threading.Thread(target=relay)).start()
        serial = {"port": terminal.port, "mode": "framed", "frame_bytes": 64, "timeout": 1}
        try:
            with open_line(load_settings(None, {f"serial.{key}": serial[key] for key in serial})) as line:
                yield line
        finally:
            done.set()
            thread.join()


def test_it_allocates_nothing_and_leaves_most_of_the_memory(built):
    assert "malloc" not in subprocess.check_output(["avr-nm", built / "sketch"], text=True)
    _, data, zeroed, *_ = subprocess.check_output(["avr-size", built / "sketch"]).splitlines()[1].split()
    assert int(data) + int(zeroed) < 600


def test_a_long_page_arrives_once_through_damaged_and_lost_frames(built, tmp_path):
    frames, answers = [], []

    def damaging(frame):
        frames.append(frame)
        changes = {
            3: frame[:-12] + b"?" + frame[-11:],
            9: frame[:20],
            15: b"\x02noise\x03" + frame,
            21: frame.replace(b".", b".9", 1),
            27: frame[:-1] + b"x" * 200 + b"\x03",
        }
        return changes.get(len(frames), frame)

    def losing(answer):
        answers.append(answer)
        return b"" if len(answers) == 80 else answer

    with wired(built, tmp_path, damaging, losing) as line:
        line.send_page(PAGE, ["small_text", "dark"], 0.61)
        line.send_page("")
    assert (tmp_path / "printed").read_text("utf-8") == f"61%\n! small_text\n! dark\n{PAGE}\n\f100%\n\f"
    assert max(map(len, frames)) == 64 and len(frames) - len(set(frames)) >= 5


def test_a_page_that_broke_off_goes_on_where_it_stopped(built, tmp_path):
    frames = []

    def breaking(frame):
        frames.append(frame)
        return frame[:-2] + b"?\x03" if 4 < len(frames) < 8 else frame

    with wired(built, tmp_path, breaking) as line:
        line.send_page("\n".join(PROSE))
    assert (tmp_path / "printed").read_text("utf-8") == "100%\n" + "\n".join(PROSE) + "\n\f"
    assert frames.count(frames[0]) == 2


def test_each_frame_of_a_status_is_acknowledged_before_the_next(built, tmp_path, monkeypatch):
    monkeypatch.setattr(sender, "_STATUS_PAUSE", 300)
    traffic = []
    with wired(built, tmp_path, *[lambda data: traffic.append(data) or data] * 2) as line:
        line.send_status("failed waiting=0 unsent=0 problems=camera,disk,folder")
    assert [each[:5] for each in traffic if each.strip()] == [b"\x02STAT", b"ACK 0"] * 2


def test_a_page_that_never_gets_through_is_an_error(built, tmp_path):
    with (
        wired(built, tmp_path, lambda frame: frame.replace(b"100", b"101")) as line,
        pytest.raises(OutputError, match="does not acknowledge"),
    ):
        line.send_page("نص")
    assert (tmp_path / "printed").read_bytes() == b""
