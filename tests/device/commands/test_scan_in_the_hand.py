import json
import os
import pty
import subprocess
import termios

import cv2
import pytest
from warraq.core.text.scoring import character_error_rate
from warraq.device import cli
from warraq.device.commands import scan

from tests.device.service.rig import eventually
from tests.device.sources.camera import scenes
from tests.device.speech.programs import Earphone
from tests.hands import swept
from tests.pictures import PROSE, typeset
from tests.support import WARRAQ_WITH_SHADES


@pytest.fixture(scope="module")
def frames():
    line = typeset(PROSE[:1], margin=100)
    path = [(x, len(line) / 2) for x in range(line.shape[1] - 170, 150, -45)]
    return list(swept(line, path, 340, blurred=0, size=(320, 240)))


def test_a_folder_and_a_video_each_give_one_page(frames, tmp_path, monkeypatch, reader, capsys):
    monkeypatch.setattr(scan, "make_reader", lambda _: reader)
    (folder := tmp_path / "frames").mkdir()
    video = cv2.VideoWriter(str(tmp_path / "a.avi"), cv2.VideoWriter.fourcc(*"MJPG"), 10, (320, 240), False)
    for number, frame in enumerate(frames, 5):
        cv2.imwrite(str(folder / f"{number}.png"), frame)
        video.write(frame)
    video.release()
    (folder / "7b.png").write_bytes(b"\x89PNG and no more")
    film = (tmp_path / "a.avi").rename(tmp_path / "مسح %d.avi")
    assert cli.main(["scan", "--sweep", str(folder), "--sweep", str(film), "--format", "json"]) == 0
    printed = capsys.readouterr()
    pages = list(map(json.loads, printed.out.splitlines()))
    assert [page["source"] for page in pages] == [str(folder), str(film)] and "7b.png" in printed.err
    assert all(character_error_rate([(PROSE[0], page["text"])]) < 0.06 for page in pages)
    assert not any("gap" in page["warnings"] for page in pages)


@pytest.mark.parametrize(
    ("name", "cause"), [("", "no pictures"), ("a.mp4", "not a video"), ("b", "be opened")]
)
def test_what_is_no_sweep_is_named(tmp_path, capfd, name, cause):
    (tmp_path / "a.mp4").write_text("words")
    assert cli.main(["scan", "--sweep", str(tmp_path / name)]) == 3
    (line,) = capfd.readouterr().err.splitlines()
    assert cause in line


def test_on_a_laptop_tones_and_words_aim_and_a_key_shoots(tmp_path):
    cv2.imwrite(str(tmp_path / "1.png"), scenes.page(1, pushed=-250))
    flags = [
        f"--set=camera.{each}"
        for each in ("kind=replay", f"folder={tmp_path}", "aim=tones", "aim_seconds=600")
    ]
    keys, terminal = pty.openpty()
    before = termios.tcgetattr(terminal)
    command = [
        "setsid",
        "--ctty",
        "--wait",
        *WARRAQ_WITH_SHADES,
        "scan",
        "--camera",
        *flags,
        *Earphone(tmp_path).flags,
    ]
    with subprocess.Popen(command, stdin=terminal, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        assert b"Keys:" in process.stderr.readline() and b"Move left" in process.stderr.readline()
        eventually(lambda: (tmp_path / "heard").stat().st_size > 2000)
        os.write(keys, b" ")
        assert "لون" in process.communicate(timeout=300)[0].decode() and process.returncode == 0
    assert termios.tcgetattr(terminal) == before
    os.close(keys)
    os.close(terminal)
