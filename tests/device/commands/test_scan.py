"""The command's own work, with a reader that only names a picture's grey."""

import errno
import json
import os
import pty
import resource
import select
import signal
import subprocess
import termios

import pytest
from PIL import Image
from warraq.device import cli
from warraq.device.commands import scan
from warraq.device.formats.rtf import RtfWriter
from warraq.device.inputs import jpeg

from tests.device.formats.reading_back import PARSERS
from tests.support import WARRAQ_WITH_SHADES, ShadeReader, encoded, invoice, run, with_peak_bytes, write_shade


@pytest.fixture
def warraq(monkeypatch, capsys, tmp_path):
    """Runs `warraq scan` in a folder that holds pages/1.png, 2.png and 10.png, each of that grey."""
    monkeypatch.setattr(scan, "make_reader", ShadeReader)
    monkeypatch.chdir(tmp_path)
    (tmp_path / "pages").mkdir()
    for shade in (1, 2, 10):
        write_shade(tmp_path / "pages" / f"{shade}.png", shade)

    def call(*words):
        return cli.main(["scan", *map(str, words)]), *capsys.readouterr()

    return call


@pytest.fixture
def terminal():
    ours, theirs = pty.openpty()
    yield ours, theirs
    os.close(ours)
    os.close(theirs)


def names_in(folder):
    return sorted(path.name for path in folder.iterdir())


def waiting_on(descriptor):
    data = b""
    while select.select([descriptor], [], [], 0.2)[0]:
        data += os.read(descriptor, 65536)
    return data.decode()


@pytest.mark.parametrize("threads", [1, 4])
def test_pages_come_in_the_order_given(warraq, threads):
    done = warraq("pages/10.png", "--set", f"threads={threads}", "pages")
    assert done == (0, "لون 10\n\f\nلون 1\n\f\nلون 2\n\f\nلون 10\n", "")


def test_every_output_gets_every_page(warraq, tmp_path, terminal):
    outputs = [word for extension in [*PARSERS, ".pdf"] for word in ("-o", f"نص 1{extension}")]
    outputs += "--set", "documents.picture=photo"  # so that each page keeps the grey that names it
    assert warraq("pages", *outputs, "--serial", os.ttyname(terminal[1]))[0] == 0
    for extension, parse in PARSERS.items():
        assert parse((tmp_path / f"نص 1{extension}").read_bytes()) == [["لون 1"], ["لون 2"], ["لون 10"]]
    assert warraq("نص 1.pdf")[1].split()[1::2] == ["1", "2", "10"]
    assert [page.strip() for page in waiting_on(terminal[0]).split("\f")] == ["لون 1", "لون 2", "لون 10", ""]


def test_boxes_are_in_the_picture_as_displayed_however_it_was_decoded(warraq, tmp_path, monkeypatch):
    monkeypatch.setattr(jpeg, "WORKING_PIXELS", 5000)
    exif = Image.Exif()
    exif[0x0112] = 6
    (tmp_path / "large.jpg").write_bytes(encoded(Image.new("L", (320, 240)), "JPEG", exif=exif))
    page = json.loads(warraq("large.jpg", "--format", "json")[1])
    assert (page["source"], page["page"], page["lines"][0]["box"]) == ("large.jpg", 1, [0, 0, 240, 320])


def test_a_bad_file_costs_one_line_and_stops_nothing(warraq, tmp_path):
    (tmp_path / "pages" / "3\n\x1b[2J.png").touch()
    (tmp_path / "nothing").mkdir()
    code, out, err = warraq("gone.png", "pages", "nothing", "-o", "out.txt")
    assert (code, out) == (3, (tmp_path / "out.txt").read_text("utf-8"))
    assert out.split()[1::2] == ["1", "2", "10"]
    assert [line.split(": ")[1] for line in err.splitlines()] == [
        "gone.png",
        r"pages/3\n\x1b[2J.png",
        "nothing",
    ]


def test_with_no_page_read_an_older_output_stays(warraq, tmp_path):
    (tmp_path / "out.docx").write_text("yesterday's")
    assert warraq("gone.png", "-o", "out.docx")[0] == 3
    assert (tmp_path / "out.docx").read_text() == "yesterday's"


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        (["-o", "out.odt"], 2, "out.odt: No format"),
        (["--layout", "lines"], 2, "nearest is 'line'"),
        (["-o", "gone/out.txt"], 4, "gone/out.txt: Cannot be written"),
        (["--serial", "no-port"], 4, "no-port"),
        (["--explain", "pages/1.png"], 4, "1.png"),
        (["--camera", "--set", "camera.kind=none"], 5, "camera"),
    ],
)
def test_checks_come_before_work(warraq, tmp_path, words, code, message):
    done = warraq("pages", "-o", "good.docx", *words)
    assert done[:2] == (code, "") and message in done[2]
    assert names_in(tmp_path) == ["pages"]


def test_a_name_may_start_with_a_dash(warraq, tmp_path):
    write_shade(tmp_path / "-7.png", 7)
    assert warraq("--", "-7.png") == (0, "لون 7\n", "")


def test_nothing_to_scan_is_wrong_usage(warraq):
    assert warraq()[0] == 2


def test_an_output_never_overwrites_an_input(warraq, tmp_path):
    book = tmp_path / "pages" / "book.pdf"
    book.write_bytes(original := encoded(Image.new("L", (9, 9)), "PDF"))
    (tmp_path / "link.pdf").symlink_to(book)
    for words in ([book, "-o", book], ["pages", "-o", "pages/../pages/book.pdf"], [book, "-o", "link.pdf"]):
        code, _, err = warraq(*words)
        assert code == 2 and "one of the inputs" in err
    with book.open("rb") as redirected:
        assert run("scan", "-", "-o", book, command=WARRAQ_WITH_SHADES, stdin=redirected).returncode == 2
    assert book.read_bytes() == original


def test_an_output_that_fails_midway_spares_the_others(warraq, tmp_path, monkeypatch):
    def fill_the_disk(writer, _):
        if writer.pages == 2:
            raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(RtfWriter, "write_page", fill_the_disk)
    code, out, err = warraq("pages", "-o", "out.doc", "-o", "out.txt")
    assert (code, err) == (
        4,
        "warraq: out.doc: Cannot be written: No space left on device. Free some space.\n",
    )
    assert names_in(tmp_path) == ["out.txt", "pages"]
    assert (tmp_path / "out.txt").read_text("utf-8") == out and out.count("لون") == 3


@pytest.mark.parametrize("output", ["out.docx", "out.pdf"])
def test_a_write_that_really_fails_leaves_no_file_and_no_traceback(warraq, tmp_path, output):
    def cap_files():
        resource.setrlimit(resource.RLIMIT_FSIZE, (500, 500))

    environment = os.environ | {"PYTHONDONTWRITEBYTECODE": "1"}
    done = run(
        "scan", "pages", "-o", output, command=WARRAQ_WITH_SHADES, preexec_fn=cap_files, env=environment
    )
    assert (done.returncode, len(done.stderr.splitlines()), names_in(tmp_path)) == (4, 1, ["pages"])


def test_the_camera_takes_one_picture(warraq):
    code, out, err = warraq("--camera", "--set", "camera.folder=pages", "--format", "json")
    assert (code, json.loads(out)["source"]) == (0, "camera")
    assert "dark" in err


def test_standard_input_and_arabic_names_in_a_c_locale(warraq, tmp_path):
    named = write_shade(tmp_path / "ورقة أولى.PNG", 7)
    environment = os.environ | {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    words = "scan", "-", named.name, "--format", "json"
    done = run(*words, command=WARRAQ_WITH_SHADES, input=named.read_bytes(), encoding=None, env=environment)
    pages = [(page["source"], page["text"]) for page in map(json.loads, done.stdout.splitlines())]
    assert pages == [("-", "لون 7"), (named.name, "لون 7")]


def test_a_terminal_gets_a_progress_bar(warraq, terminal):
    termios.tcsetwinsize(terminal[1], (24, 80))
    options = {"capture_output": False, "stdout": subprocess.PIPE, "stderr": terminal[1]}
    done = run("scan", "pages", command=WARRAQ_WITH_SHADES, **options)
    assert "0/3" in waiting_on(terminal[0]) and "0/3" not in done.stdout


@pytest.mark.parametrize(
    ("how", "code"), [(signal.SIGINT, 130), (signal.SIGKILL, -signal.SIGKILL), ("closed pipe", 141)]
)
def test_an_interrupted_run_ends_quietly_and_leaves_no_file(warraq, tmp_path, how, code):
    # More JSON than a pipe holds, so the run cannot end by itself while nobody reads.
    words = ["scan", *["pages"] * 200, "--format", "json", "-o", "out.docx", "--set", "threads=2"]
    with subprocess.Popen(
        [*WARRAQ_WITH_SHADES, *words],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        process.stdout.readline()
        if how == "closed pipe":
            process.stdout.close()
        else:
            process.send_signal(how)
            process.stdout.read()
        assert (process.stderr.read(), process.wait(), names_in(tmp_path)) == (b"", code, ["pages"])


@pytest.mark.parametrize(("look", "pictures"), [("photo", 1.5), ("clean", 3)])
def test_one_picture_is_in_memory_at_a_time(warraq, tmp_path, look, pictures):
    """A clean page is a second picture, and its light takes some room to work out."""
    (tmp_path / "large.jpg").write_bytes(encoded(Image.new("L", (2000, 2000)), "JPEG"))
    words = "-o", "out.pdf", "-o", "out.doc", "--set", "threads=1", "--set", f"documents.picture={look}"
    warraq("large.jpg", *words)
    _, peak = with_peak_bytes(lambda: warraq(*["large.jpg"] * 10, *words))
    assert peak < pictures * 2000 * 2000


@pytest.mark.parametrize("found", [["small_text"], ["small_text", "dark"]])
def test_each_warning_is_said_once_with_its_page(warraq, monkeypatch, found):
    monkeypatch.setattr(ShadeReader, "read", lambda self, grey: invoice(warnings=found))
    code, out, err = warraq("pages/1.png", "--camera", "--set", "camera.folder=pages", "--format", "json")
    assert (code, [json.loads(page)["warnings"] for page in out.splitlines()]) == (
        0,
        [found, ["small_text", "dark"]],
    )
    assert "pages/1.png, page 1: The writing is too small to read well. Come closer" in err
    assert err.count("camera, page 1: The picture is too dark") == 1
    assert len(err.splitlines()) == len(found) + 2
