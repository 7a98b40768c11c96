import wave
from dataclasses import replace

import numpy as np
import pytest
from warraq.device import cli
from warraq.device.commands import scan
from warraq.device.runtime.demo import SAMPLE
from warraq.device.speech import programs, script

from tests.device.service.rig import eventually
from tests.device.speech.programs import Earphone, said_in
from tests.support import needs, page_of, write_shade

PAGE = page_of("سطر أول", "سطر ثان")


@pytest.fixture
def scanning(tmp_path, monkeypatch):
    """Runs `warraq scan` with a reader that gives these pages, and calls `meanwhile` after the first line."""

    def run(pages, *flags, meanwhile=lambda: None):
        class Reader:
            def read(self, grey, on_line=None):
                if on_line:
                    on_line(pages[grey[0, 0]].lines[0])
                    meanwhile()
                return pages[grey[0, 0]]

        monkeypatch.setattr(scan, "make_reader", lambda _: Reader())
        files = [write_shade(tmp_path / f"{shade}.png", shade) for shade in range(len(pages))]
        return cli.main(["scan", *map(str, (*files, *flags))])

    return run


def test_the_first_line_is_heard_while_the_rest_is_read_and_all_before_the_end(scanning, tmp_path):
    earphone = Earphone(tmp_path)
    pages = [PAGE, replace(page_of("صفحة أخرى"), warnings=["cut_off"])]
    assert (
        scanning(pages, "--speak", *earphone.flags, meanwhile=lambda: eventually(lambda: earphone.heard)) == 0
    )
    assert earphone.heard == ["سطر أول", "سطر ثان", script.for_cue("cut_off"), "صفحة أخرى"]


def test_a_wav_file_has_the_warnings_first_and_no_illegible_words(scanning, tmp_path):
    pages = [replace(PAGE, warnings=["dark"]), replace(PAGE, warnings=["illegible"]), page_of()]
    assert scanning(pages, "-o", tmp_path / "a.wav", *Earphone(tmp_path).flags) == 0
    dark, illegible, blank = map(script.for_cue, ("dark", "illegible", "blank"))
    assert said_in(tmp_path / "a.wav") == [dark, "سطر أول", "سطر ثان", illegible, blank]


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("command=no-such-engine", "missing: no-such-engine"),
        ("command=sh -c 'echo no voice >&2; exit 1'", "sh (no voice)"),
        ("command=echo not a sound", "gave no sound"),
        ("command=sleep 60", "no answer"),
        ("player=false", "false (exit code 1)"),
    ],
)
def test_a_program_that_fails_is_named(scanning, tmp_path, capsys, monkeypatch, setting, cause):
    monkeypatch.setattr(programs, "_PATIENCE", 0.2 if "sleep" in setting else 60)
    assert scanning([PAGE], "--speak", *Earphone(tmp_path).flags, f"--set=speech.{setting}") == 4
    printed = capsys.readouterr()
    assert cause in printed.err and ("missing" in cause or PAGE.text in printed.out)


def test_a_failed_engine_leaves_no_wav_file_and_the_other_outputs_whole(scanning, tmp_path):
    assert (
        scanning([PAGE], "-o", tmp_path / "a.wav", "-o", tmp_path / "a.txt", "--set=speech.command=false")
        == 4
    )
    assert [path.name for path in tmp_path.glob("a.*")] == ["a.txt"]


@needs("espeak-ng")
def test_the_sample_page_is_spoken_by_espeak(tmp_path, monkeypatch, reader):
    monkeypatch.setattr(scan, "make_reader", lambda _: reader)
    assert cli.main(["scan", "--demo", "-o", str(tmp_path / "a.wav")]) == 0
    with wave.open(str(tmp_path / "a.wav")) as wav:
        assert (wav.getnchannels(), wav.getsampwidth()) == (1, 2)
        samples, seconds = np.frombuffer(wav.readframes(10**8), "<i2"), wav.getnframes() / wav.getframerate()
    words = len(SAMPLE.with_suffix(".txt").read_text("utf-8").split())
    assert 0.3 * words < seconds < 1.2 * words and samples.std() > 500
