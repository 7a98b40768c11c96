import io
import sys

import numpy as np
import pypdfium2
import pytest
from PIL import ExifTags, Image, ImageDraw, TiffImagePlugin
from warraq.core.errors import InputError
from warraq.device.inputs import jpeg, raster
from warraq.device.inputs.pictures import page_loaders, read_pictures

from tests.device.inputs.ways_to_save import WAYS
from tests.support import encoded, with_peak_bytes

SIZE = (192, 128)


def drawing():
    """Unlike itself under every turn and flip."""
    page = Image.new("L", SIZE, 255)
    pen = ImageDraw.Draw(page)
    pen.rectangle((16, 16, 79, 47), fill=0)
    pen.rectangle((16, 48, 31, 111), fill=0)
    return page


def shades(*values):
    return [Image.new("L", SIZE, value) for value in values]


@pytest.mark.parametrize("way", WAYS)
def test_each_kind_gives_the_page_as_displayed(way):
    (picture,) = read_pictures(WAYS[way](drawing()), "page")
    assert picture.grey.dtype == np.uint8 and picture.grey.flags.c_contiguous
    assert picture.grey.shape == SIZE[::-1]
    assert picture.size == ((192, 64) if "tall pixels" in way else SIZE)
    assert np.abs(picture.grey - np.int16(drawing())).mean() < 3


def test_the_content_decides_and_any_name_will_do(tmp_path):
    path = tmp_path / "صفحة أولى.JPG"
    path.write_bytes(WAYS["png, palette"](drawing()))
    (picture,) = read_pictures(path)
    assert picture.source == str(path)
    assert np.array_equal(picture.grey, drawing())


@pytest.mark.parametrize("kind", ["TIFF", "PDF"])
def test_many_pages_come_in_order(kind):
    first, *rest = shades(40, 120, 200)
    pictures = list(read_pictures(encoded(first, kind, save_all=True, append_images=rest)))
    assert [picture.page for picture in pictures] == [1, 2, 3]
    assert [int(picture.grey[9, 9]) for picture in pictures] == pytest.approx([40, 120, 200], abs=1)


@pytest.mark.parametrize("kind", ["GIF", "PNG", "MPO"])
def test_frames_of_an_animation_and_previews_are_not_pages(kind):
    first, *rest = shades(40, 120)
    (picture,) = read_pictures(encoded(first, kind, save_all=True, append_images=rest))
    assert picture.grey[9, 9] == 40


def test_a_thumbnail_in_a_tiff_is_not_a_page():
    file = io.BytesIO()
    with TiffImagePlugin.AppendingTiffWriter(file) as tiff:
        for page, subfile_type in zip(shades(40, 120, 200), (0, 1, 0), strict=True):
            page.save(tiff, "TIFF", tiffinfo={254: subfile_type})
            tiff.newFrame()
    assert [(picture.page, picture.grey[0, 0]) for picture in read_pictures(file.getvalue())] == [
        (1, 40),
        (2, 200),
    ]


def test_a_turned_pdf_page_is_read_as_displayed():
    document, file = pypdfium2.PdfDocument(WAYS["pdf"](drawing().rotate(90, expand=True))), io.BytesIO()
    document[0].set_rotation(90)
    document.save(file)
    (picture,) = read_pictures(file.getvalue())
    assert np.abs(picture.grey - np.int16(drawing())).mean() < 3


@pytest.mark.parametrize("way", ["jpeg", "jpeg, orientation 6", "jpeg, padded", "png, palette"])
def test_a_large_picture_is_reduced_and_keeps_its_true_size(way, monkeypatch):
    for module in (jpeg, raster):
        monkeypatch.setattr(module, "WORKING_PIXELS", SIZE[0] * SIZE[1] // 4)
    (picture,) = read_pictures(WAYS[way](drawing()))
    assert (picture.size, picture.grey.shape) == (SIZE, (64, 96))
    assert np.abs(picture.grey - np.int16(drawing().reduce(2))).mean() < 3


@pytest.mark.parametrize("orientation", [1, 3, 6, 7])
@pytest.mark.parametrize("kind", ["PNG", "TIFF", "BMP"])
def test_a_large_colour_file_gives_what_a_small_one_does(kind, orientation, tmp_path, monkeypatch):
    tags, path = Image.Exif(), tmp_path / "صفحة"
    tags[ExifTags.Base.Orientation] = orientation
    drawing().convert("RGB").save(path, kind, exif=tags)
    (small,) = read_pictures(path)
    monkeypatch.setattr(raster, "_LARGE_PIXELS", 0)
    for source in (path, path.read_bytes()):
        (large,) = read_pictures(source)
        assert large.size == small.size and np.array_equal(large.grey, small.grey)
    with pytest.raises(InputError, match="cut short"):
        list(read_pictures(path.read_bytes()[: path.stat().st_size // 2]))


def test_a_12_megapixel_jpeg_is_decoded_whole_into_one_grey_buffer():
    (load,) = page_loaders(encoded(Image.new("RGB", (4000, 3000), "white"), "JPEG"))
    picture, peak = with_peak_bytes(load)
    assert picture.grey.shape == (3000, 4000)
    assert peak < 1.2 * picture.grey.size


def test_heic_without_its_extra_names_the_extra(monkeypatch):
    data = WAYS["heic"](drawing())
    monkeypatch.setitem(sys.modules, "pi_heif", None)
    raster._prepare.cache_clear()
    with pytest.raises(InputError, match=r"phone\.heic: .*warraq\[heic\]"):
        list(read_pictures(data, "phone.heic"))
