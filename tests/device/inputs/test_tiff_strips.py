import cv2
import numpy as np
import pytest
from PIL import Image, TiffImagePlugin
from warraq.core.errors import InputError
from warraq.device.inputs import raster
from warraq.device.inputs.pictures import read_pictures

from tests.support import encoded

WIDTH, HEIGHT = 48, 75
NOISE = np.random.default_rng(1).integers(0, 2**16, (HEIGHT, WIDTH, 4), np.uint16)
COLOUR = Image.fromarray(NOISE.astype(np.uint8))


def by_pillow(image, compression, **more):
    return encoded(image, "TIFF", compression=compression, strip_size=WIDTH * 8, **more)


def by_opencv(array):
    return cv2.imencode(".tif", array, [cv2.IMWRITE_TIFF_ROWSPERSTRIP, 4])[1].tobytes()


FILES = {
    f"{mode}, {compression}": by_pillow(COLOUR.convert(mode), compression)
    for mode in ("RGB", "RGBA", "LA", "CMYK", "F")
    for compression in ("raw", "tiff_lzw", "packbits", "tiff_adobe_deflate")
}
FILES["jpeg"] = by_pillow(COLOUR.convert("RGB"), "jpeg")
FILES["jpeg, YCbCr"] = by_pillow(COLOUR.convert("YCbCr"), "jpeg")
FILES["deep grey, high byte first"] = by_pillow(Image.frombytes("I;16B", COLOUR.size, NOISE.tobytes()), "raw")
FILES["deep colour"] = by_opencv(NOISE[..., :3].copy())
FILES["deep colour with alpha"] = by_opencv(NOISE)
FILES["two pages"] = by_pillow(COLOUR, "tiff_lzw", save_all=True, append_images=[COLOUR.rotate(180)])


def stream_everything(monkeypatch):
    monkeypatch.setattr(raster, "_LARGE_PIXELS", 0)
    monkeypatch.setattr(raster, "_STRIP_PIXELS", 8 * WIDTH)


@pytest.mark.parametrize("kind", FILES)
def test_strips_give_the_same_pages_and_none_is_held_whole(kind, monkeypatch):
    whole = list(read_pictures(FILES[kind]))
    stream_everything(monkeypatch)
    heights, file = set(), TiffImagePlugin.TiffImageFile
    load = file.load
    monkeypatch.setattr(file, "load", lambda tiff: heights.add(tiff.height) or load(tiff))
    for page, streamed in zip(whole, read_pictures(FILES[kind]), strict=True):
        assert streamed.size == page.size and np.array_equal(streamed.grey, page.grey)
    assert max(heights) == 8


def test_missing_rows_are_reported(monkeypatch):
    stream_everything(monkeypatch)
    with pytest.raises(InputError, match="cut short"):
        list(read_pictures(FILES["RGBA, raw"][:-700]))
