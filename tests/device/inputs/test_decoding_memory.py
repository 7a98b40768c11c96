import io
import struct
import zlib

import numpy as np
import pytest
from PIL import ExifTags, Image
from warraq.core.errors import InputError
from warraq.device.inputs import decoding_memory, pictures, png_strips, raster
from warraq.device.inputs.pictures import read_pictures, read_pipe
from warraq.device.runtime import memory

from tests.device.inputs.test_png_strips import chunk
from tests.support import encoded

COLOUR = Image.fromarray(np.random.default_rng(0).integers(0, 256, (6, 8, 3), np.uint8)).resize((200, 150))


def grey_of(data):
    return next(read_pictures(data, "name")).grey


def interlaced(pixels):
    passes = (pixels[top::down, left::across] for left, top, across, down in png_strips._ADAM7)
    rows = b"".join(b"\0" + row.tobytes() for each in passes if each.size for row in each)
    header = struct.pack(">2I5B", *pixels.shape[1::-1], 8, {3: 2, 4: 6}[pixels.shape[2]], 0, 0, 1)
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", header)
        + chunk(b"IDAT", zlib.compress(rows))
        + chunk(b"IEND", b"")
    )


@pytest.mark.parametrize("shape", [(41, 23, 3), (16, 16, 4), (3, 2, 3), (1, 1, 4)])
def test_an_interlaced_png_is_the_same_in_strips_as_whole(shape, monkeypatch):
    data = interlaced(np.random.default_rng(1).integers(0, 256, shape, np.uint8))
    whole = grey_of(data)
    monkeypatch.setattr(raster, "_LARGE_PIXELS", 1)
    monkeypatch.setattr(raster, "_STRIP_PIXELS", 70)
    assert np.array_equal(grey_of(data), whole)


@pytest.mark.parametrize("lossless", [False, True])
def test_a_large_webp_is_the_same_by_the_cheaper_way_and_is_turned(lossless, monkeypatch):
    (exif := Image.Exif())[ExifTags.Base.Orientation] = 6
    data = encoded(COLOUR, "WEBP", exif=exif, lossless=lossless)
    whole = grey_of(data)
    monkeypatch.setattr(raster, "_LARGE_WEBP_PIXELS", 1)
    assert whole.shape == (200, 150) and np.abs(grey_of(data).astype(int) - whole).max() <= 1


@pytest.mark.parametrize(
    ("kind", "options"), [("WEBP", {}), ("JPEG", {"progressive": True}), ("PDF", {}), ("PNG", {})]
)
def test_what_cannot_fit_is_refused_from_its_header_where_a_baseline_jpeg_is_read(kind, options, monkeypatch):
    monkeypatch.setattr(decoding_memory, "room", lambda: 3 * 200 * 150)
    assert grey_of(encoded(COLOUR, "JPEG")).shape == (150, 200)
    with pytest.raises(InputError, match="name: There is not enough memory.*200x150"):
        grey_of(encoded(COLOUR, kind, **options))


def test_a_control_groups_limit_is_the_ceiling(tmp_path, monkeypatch):
    monkeypatch.setattr(memory, "CGROUPS", tmp_path)
    (tmp_path / "memory.max").write_text(f"{291 * 2**20}\n")
    assert memory.ceiling.__wrapped__() == 291 * 2**20


def test_a_long_pipe_is_kept_on_the_disk(monkeypatch):
    monkeypatch.setattr(pictures, "_MOST_HELD_BYTES", 2000)
    data = encoded(COLOUR.resize((1000, 800)), "BMP")
    kept = read_pipe(io.BytesIO(data), "-")
    assert not isinstance(kept, bytes) and np.array_equal(grey_of(kept), grey_of(data))
