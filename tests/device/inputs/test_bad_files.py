import resource
import struct
import zlib

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image
from warraq.core.errors import InputError
from warraq.device.inputs import limits
from warraq.device.inputs.pictures import page_loaders, read_pictures

from tests.device.inputs.ways_to_save import WAYS
from tests.support import WARRAQ_WITH_SHADES, encoded, run

NOISE = Image.fromarray(np.random.default_rng(0).integers(0, 256, (96, 128), np.uint8))
SAVED = {way: save(NOISE) for way, save in WAYS.items() if "orientation" not in way and "video" not in way}


def complaint(source):
    with pytest.raises(InputError, match=r"^name\b") as caught:
        list(read_pictures(source, "name"))
    return str(caught.value)


def jpeg_claiming(width, height, way="jpeg"):
    data = SAVED[way]
    at = data.index(b"\xff\xc2" if "progressive" in way else b"\xff\xc0") + 5
    return data[:at] + struct.pack(">HH", height, width) + data[at + 4 :]


def png_claiming(width, height):
    data = SAVED["png, palette"]
    header = b"IHDR" + struct.pack(">II", width, height) + data[24:29]
    return data[:12] + header + struct.pack(">I", zlib.crc32(header)) + data[33:]


def test_each_cause_is_named(tmp_path):
    assert "empty" in complaint(b"")
    assert "not a picture" in complaint("BMW and %PDF, ملاحظات".encode())
    assert "No such file" in complaint(tmp_path / "gone.png")
    assert "Is a directory" in complaint(tmp_path)


@pytest.mark.parametrize("share", [0.05, 0.5, 0.97])
@pytest.mark.parametrize("way", SAVED)
def test_a_cut_short_file_is_refused_with_no_other_noise(way, share, capfd):
    assert "cut short" in complaint(SAVED[way][: max(24, int(len(SAVED[way]) * share))])
    assert capfd.readouterr().err == ""


@pytest.mark.parametrize("ending", [b"\xff\xd9", bytes(20_000)], ids=["end marker", "zeros"])
@pytest.mark.parametrize("way", ["jpeg", "jpeg, progressive", "jpeg, CMYK", "jpeg, padded"])
def test_a_cut_short_jpeg_is_refused_however_its_end_was_made_up(way, ending):
    assert "cut short" in complaint(SAVED[way][: len(SAVED[way]) // 2] + ending)


def test_the_whole_pages_of_a_cut_short_tiff_are_still_read():
    data = encoded(NOISE, "TIFF", save_all=True, append_images=[NOISE, NOISE], compression="tiff_lzw")
    first, second, third = page_loaders(data[: len(data) * 5 // 6], "book.tif")
    assert np.array_equal(first().grey, NOISE) and np.array_equal(second().grey, NOISE)
    with pytest.raises(InputError, match="book.tif, page 3: .*cut short"):
        third()


@given(st.sampled_from(sorted(SAVED)), st.integers(4, 400), st.binary(min_size=1, max_size=4))
def test_a_damaged_file_gives_a_picture_or_our_error(way, at, damage):
    data = SAVED[way]
    try:
        pictures = list(read_pictures(data[:at] + damage + data[at + len(damage) :], "name"))
    except InputError as error:
        assert str(error).startswith("name")
    else:
        assert [(picture.grey.ndim, picture.grey.dtype) for picture in pictures] == [(2, np.uint8)]


def test_a_locked_pdf_says_so():
    keys = f"/O <{'11' * 32}> /U <{'22' * 32}>"
    lock = f"trailer\n<< /Encrypt << /Filter /Standard /V 1 /R 2 /P -4 {keys} >>".encode()
    assert "password" in complaint(SAVED["pdf"].replace(b"trailer\n<<", lock))


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_the_limit_on_pages(kind, monkeypatch):
    monkeypatch.setattr(limits, "MOST_PAGES", 3)
    assert len(page_loaders(encoded(NOISE, kind, save_all=True, append_images=[NOISE] * 2))) == 3
    assert "limit of 3 pages" in complaint(encoded(NOISE, kind, save_all=True, append_images=[NOISE] * 3))


def test_files_past_the_limits_are_refused_from_their_headers_within_1_gb(tmp_path):
    files = {
        "a.jpg": (jpeg_claiming(17_000, 16_000), "260 megapixels"),
        "b.jpg": (jpeg_claiming(65_000, 65_000), "260 megapixels"),
        "c.jpg": (jpeg_claiming(16_000, 12_000, "jpeg, progressive"), "110 megapixels"),
        "d.png": (png_claiming(11_000, 11_000), "110 megapixels"),
        "e.png": (png_claiming(100_000, 100_000), "110 megapixels"),
        "f.pdf": (SAVED["pdf"].replace(b"/Width 128", b"/Width 9999999"), "110 megapixels"),
        "g.bmp": (SAVED["bmp"], "512 MB"),
    }
    for name, (data, _) in files.items():
        (tmp_path / name).write_bytes(data)
    with (tmp_path / "g.bmp").open("ab") as sparse:
        sparse.truncate(limits.MOST_BYTES + 1)

    def cap_memory():
        resource.setrlimit(resource.RLIMIT_DATA, (10**9, 10**9))

    done = run("scan", tmp_path, command=WARRAQ_WITH_SHADES, preexec_fn=cap_memory)
    assert (done.returncode, done.stdout) == (3, "")
    for line, (name, (_, limit)) in zip(done.stderr.splitlines(), files.items(), strict=True):
        assert name in line and f"limit of {limit}" in line
