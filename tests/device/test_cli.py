import sys

import pytest
from warraq.device.cli import COMMANDS

from tests.support import WARRAQ, WARRAQ_WITH_SHADES, run, write_shade


def imported_by(*words, command=WARRAQ, code=0):
    done = run(*words, command=(sys.executable, "-X", "importtime", *command[1:]))
    assert done.returncode == code, done.stderr[-500:]
    return {line.rpartition("|")[2].strip().partition(".")[0] for line in done.stderr.splitlines()}


@pytest.mark.parametrize(
    "words", [["--help"], ["--version"], *([name, "--help"] for name in COMMANDS)], ids=" ".join
)
def test_help_and_version_load_nothing_heavy(words):
    imported = imported_by(*words)
    assert "argparse" in imported and not imported & {"numba", "cv2"}


def test_a_bad_file_is_refused_without_waiting_for_the_reader(tmp_path):
    (tmp_path / "cut.jpg").write_bytes(b"\xff\xd8\xff\xe0")
    assert "ai_edge_litert" not in imported_by("scan", tmp_path, code=3)


def test_a_plain_scan_loads_no_library_of_another_job(tmp_path):
    imported = imported_by("scan", write_shade(tmp_path / "page.png", 0), command=WARRAQ_WITH_SHADES)
    assert "PIL" in imported
    assert not imported & {"docx", "lxml", "pypdfium2", "pi_heif", "serial", "picamera2", "tqdm", "flask"}


@pytest.mark.parametrize(
    "words", [[], ["scna"], ["scan", "--cam"], ["scan", "--format", "xml"]], ids=" ".join
)
def test_wrong_usage_is_exit_2(words):
    done = run(*words)
    assert (done.returncode, done.stdout) == (2, "") and "usage: warraq" in done.stderr
