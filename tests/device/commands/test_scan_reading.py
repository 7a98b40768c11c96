"""`warraq scan` with the shipped models, on the project's own sample page."""

import json
import os
import pty
from functools import partial

import numpy as np
import pytest
from PIL import Image, ImageFilter, ImageOps
from warraq.core.sheet.view import upright_picture
from warraq.core.text.scoring import character_error_rate, fold_letters
from warraq.device import cli
from warraq.device.inputs.pictures import read_pictures
from warraq.device.runtime.demo import SAMPLE

from tests.device.formats.reading_back import from_rtf
from tests.device.inputs.ways_to_save import WAYS
from tests.support import encoded

TEXT = SAMPLE.with_suffix(".txt").read_text("utf-8")


def between(ink, paper, page):
    return ImageOps.colorize(page, ink, paper)


def showing_through(page):
    back = ImageOps.mirror(page).rotate(0, translate=(0, page.height // 40), fillcolor=255)
    faint = np.asarray(back.filter(ImageFilter.GaussianBlur(1.5))) * 0.25 + 0.75 * 255
    return Image.fromarray(np.uint8(np.asarray(page) * faint / 255))


SURFACES = {
    "chalk on a board": partial(between, "#e8e8e0", "#24402f"),
    "pale pencil": partial(between, "#b4b4b8", "#efeee8"),
    "red pen": partial(between, "#e03030", "white"),
    "writing that shows through": showing_through,
}


@pytest.fixture(scope="module")
def clean_page(reader):
    """The sample, flattened, on white paper."""
    (picture,) = read_pictures(SAMPLE)
    flat = Image.fromarray(upright_picture(picture.grey, reader.read(picture.grey)))
    flat = ImageOps.crop(flat, flat.width // 50)
    paper = flat.reduce(8).filter(ImageFilter.MaxFilter(7)).resize(flat.size, Image.Resampling.BILINEAR)
    even = np.asarray(flat) / np.maximum(np.asarray(paper), 1)
    return Image.fromarray(np.uint8(np.interp(even, (0.3, 0.92), (0, 255))))


@pytest.fixture(scope="module")
def error_in(reader):
    def measure(data):
        (picture,) = read_pictures(data)
        return character_error_rate([(TEXT, reader.read(picture.grey).text)])

    return measure


@pytest.fixture(scope="module")
def clean_error(clean_page, error_in):
    error = error_in(encoded(clean_page, "PNG"))
    assert error < 0.1
    return error


@pytest.mark.parametrize("way", WAYS)
def test_each_kind_of_file_reads_within_2_points(way, clean_page, error_in, clean_error):
    assert error_in(WAYS[way](clean_page)) <= clean_error + 0.02


@pytest.mark.parametrize("surface", SURFACES)
def test_each_surface_reads_within_2_points(surface, clean_page, error_in, clean_error):
    assert error_in(encoded(SURFACES[surface](clean_page), "JPEG", quality=90)) <= clean_error + 0.02


def test_the_demo_reads_and_explains_itself(tmp_path, capsys):
    assert cli.main(["scan", "--demo", "--explain", str(tmp_path)]) == 0
    assert character_error_rate([(TEXT, capsys.readouterr().out)]) < 0.1
    assert (tmp_path / "index.html").exists()


def test_a_word_list_reaches_the_reader(tmp_path, monkeypatch):
    from warraq.core import reader as module
    from warraq.device.reading.reader_factory import make_reader
    from warraq.device.settings import Settings

    (tmp_path / "names.txt").write_text("طنجة\n", "cp1256")
    monkeypatch.setattr(module, "Reader", lambda options, words, **_: words)
    assert make_reader(Settings(word_list=tmp_path / "names.txt")) == ["طنجة"]


@pytest.mark.parametrize("words", [["--hand", "nobody"], ["--set", "word_list=gone.txt"]], ids=" ".join)
def test_a_missing_hand_or_word_list_is_wrong_usage(words, capsys):
    assert cli.main(["scan", "--demo", *words]) == 2
    assert capsys.readouterr().out == ""


def test_pictures_without_writing_give_no_text(tmp_path, capsys):
    random = np.random.default_rng(0)
    grain = np.asarray(Image.fromarray(random.integers(60, 150, (150, 5), np.uint8)).resize((1200, 900)))
    pictures = {
        "blank": np.full((1400, 1000), 250),
        "black": np.zeros((1400, 1000)),
        "noise": random.integers(0, 256, (1400, 1000)),
        "desk": grain + random.integers(0, 12, grain.shape),
        "dot": np.zeros((1, 1)),
        "wide": random.integers(0, 256, (3, 20_000)),
        "tall": random.integers(0, 256, (20_000, 3)),
    }
    for name, pixels in pictures.items():
        Image.fromarray(np.uint8(pixels)).save(tmp_path / f"{name}.png")
    assert cli.main(["scan", str(tmp_path), "--format", "json", "-o", str(tmp_path / "out.pdf")]) == 0
    pages = [json.loads(line) for line in capsys.readouterr().out.splitlines()]
    assert {page["source"]: page["text"] for page in pages} == {
        f"{tmp_path}/{name}.png": "" for name in pictures
    }


def test_many_cores_give_the_same_pages_as_one(tmp_path, capsys, clean_page):
    for number in range(1, 5):
        clean_page.crop((0, 0, clean_page.width, clean_page.height // number)).save(
            tmp_path / f"{number}.bmp"
        )
    readings = []
    for threads in (1, 4):
        assert cli.main(["scan", str(tmp_path), "--format", "json", "--set", f"threads={threads}"]) == 0
        readings.append(capsys.readouterr().out)
    assert readings[0] == readings[1] and len(readings[0].splitlines()) == 4


def test_a_real_form_goes_to_a_word_file_and_the_serial_line(data, tmp_path):
    form = data / "letters" / "sheets" / "ahcd_form_1.png"
    ours, theirs = pty.openpty()
    with open(ours, "rb", buffering=0) as wire, open(theirs, "rb"):  # noqa: PTH123 (descriptors)
        assert (
            cli.main(["scan", str(form), "-o", str(tmp_path / "form.doc"), "--serial", os.ttyname(theirs)])
            == 0
        )
        sent = b""
        while b"\f" not in sent:
            sent += wire.read(4096)
    (rows,) = from_rtf((tmp_path / "form.doc").read_bytes())
    rows = [" ".join(row.replace("|", " ").split()) for row in rows]  # the parser's sign for a cell's end
    assert sent.decode().strip().splitlines() == rows
    letters = fold_letters(form.with_suffix(".txt").read_text("utf-8"))
    assert len(letters) == 14
    # The printed key comes first in each row, and is not one of its ten cells.
    right = sum(fold_letters(row)[-10:].count(letter) for row, letter in zip(rows, letters, strict=False))
    assert right >= 135
