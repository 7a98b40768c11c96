import struct
import zlib

import numpy as np
import pytest
from PIL import ExifTags, Image, PngImagePlugin
from warraq.core.errors import InputError
from warraq.device.inputs import raster
from warraq.device.inputs.pictures import read_pictures

WIDTH, HEIGHT = 23, 41
CHANNELS = {0: 1, 2: 3, 4: 2, 6: 4}


def chunk(name, content):
    return struct.pack(">I", len(content)) + name + content + struct.pack(">I", zlib.crc32(name + content))


def noise_png(colour, bits, before=b"", after=b"", rows=HEIGHT):
    """Any bytes are some picture, so long as each row begins with one of the five filters."""
    noise = np.random.default_rng(1)
    stored = noise.integers(0, 256, (rows, 1 + WIDTH * CHANNELS[colour] * bits // 8), np.uint8)
    stored[:, 0] %= 5
    stored[0, :7] = 0  # a first pixel of black
    data = zlib.compress(stored.tobytes())
    header = chunk(b"IHDR", struct.pack(">2I5B", WIDTH, HEIGHT, bits, colour, 0, 0, 0))
    pixels = b"".join(chunk(b"IDAT", data[start : start + 500]) for start in range(0, len(data), 500))
    return b"\x89PNG\r\n\x1a\n" + header + before + pixels + after + chunk(b"IEND", b"")


def turned():
    tags = Image.Exif()
    tags[ExifTags.Base.Orientation] = 6
    return chunk(b"eXIf", tags.tobytes()[6:])


FILES = {
    f"colour type {colour}, {bits} bits": noise_png(colour, bits)
    for colour, bits in [(0, 16), (2, 8), (2, 16), (4, 8), (4, 16), (6, 8), (6, 16)]
}
FILES["black is transparent"] = noise_png(2, 8, before=chunk(b"tRNS", bytes(6)))
FILES["turned by a tag after the pixels"] = noise_png(6, 8, after=turned())


def stream_everything(monkeypatch):
    monkeypatch.setattr(raster, "_LARGE_PIXELS", 0)
    monkeypatch.setattr(raster, "_STRIP_PIXELS", 4 * WIDTH)


@pytest.mark.parametrize("kind", FILES)
def test_strips_give_the_same_picture_and_it_is_never_held_whole(kind, monkeypatch):
    (whole,) = read_pictures(FILES[kind])
    stream_everything(monkeypatch)
    heights, load = set(), PngImagePlugin.PngImageFile.load
    monkeypatch.setattr(PngImagePlugin.PngImageFile, "load", lambda png: heights.add(png.height) or load(png))
    (streamed,) = read_pictures(FILES[kind])
    assert streamed.size == whole.size and np.array_equal(streamed.grey, whole.grey)
    assert max(heights) == 5


@pytest.mark.parametrize(
    "data", [noise_png(6, 8)[:-700], noise_png(6, 8, rows=HEIGHT - 1)], ids=["cut", "short"]
)
def test_missing_rows_are_reported(data, monkeypatch):
    stream_everything(monkeypatch)
    with pytest.raises(InputError, match="cut short"):
        list(read_pictures(data))
