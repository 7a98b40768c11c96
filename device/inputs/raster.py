"""PNG, TIFF, BMP, GIF, WebP, HEIC and the rest, through Pillow."""

import ctypes
import io
import itertools
import logging
import math
import os
import sys
import warnings
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from typing import Any, BinaryIO

import cv2
import numpy as np
from PIL import ExifTags, Image

from ...core.errors import InputError
from ...core.runtime.arrays import Grey
from . import png_strips, tiff_strips
from .appearance import Appearance, colour_size
from .decoding_memory import check_room
from .limits import (
    MOST_JPEG_PIXELS,
    MOST_PIXELS,
    WORKING_PIXELS,
    check_pages,
    check_pixels,
    cut_short,
    too_many_pixels,
)
from .orientation import as_displayed, orientation_of

# Pillow refuses at twice this. Our own limits are stricter, and its warnings are not for users.
Image.MAX_IMAGE_PIXELS = MOST_JPEG_PIXELS // 2
warnings.filterwarnings("ignore", module=r"PIL\.")
logging.getLogger("PIL").addHandler(logging.NullHandler())

_TAG = ExifTags.Base
_THUMBNAIL_OR_MASK = 0b101  # bits of a TIFF's NewSubfileType
_WHITE_IS_ZERO = 0
_STRIP_PIXELS = 2**18  # converted at a time, about 1 MB in colour
_LARGE_PIXELS = 20_000_000  # in colour, Pillow would take 100 MB for these
_LARGE_WEBP_PIXELS = 4_000_000  # and nearly as much for these
# These decoders keep copies of their own, and the file too.
_WHOLE_BYTES_A_PIXEL = {"WEBP": 17.0, "HEIF": 9.0, "AVIF": 12.0, "JPEG2000": 21.0}
_ONE_BYTE_MODES = "1", "L", "P"
_COLOUR_MODES = "RGB", "RGBA", "P", "CMYK", "YCbCr"
_MOST_COLOUR_BYTES = 125_000_000  # a phone's HEIC comes within this; a larger picture stays grey
_SCANNERS_DPI = 99, 5000  # 72 and 96 are what programs write when they do not know
_PALE = 160  # a grey level; ink no darker than this would vanish on white
_LEAST_DPI, _FAX_ASPECTS = 50, (1.1, 4.5)  # other values are rounding, or a header's nonsense


def frames(file: BinaryIO, kind: str) -> list[int]:
    if kind != "TIFF":
        return [0]  # further frames are an animation's, not pages
    pages: list[int] = []
    with open_image(file, kind) as image:
        for frame in itertools.count():
            try:
                image.seek(frame)
            except EOFError:
                break
            except Exception:  # the chain of pages breaks here: `decode` says so, after the good ones
                return [*pages, frame]
            check_pages(frame + 1)
            if not image.tag_v2.get(_TAG.NewSubfileType, 0) & _THUMBNAIL_OR_MASK:
                pages.append(frame)
    return pages or [0]


def decode(file: BinaryIO, kind: str, frame: int) -> tuple[Grey, tuple[int, int]]:
    with open_image(file, kind) as image:
        if frame:
            image.seek(frame)
        check_pixels(image.size)
        if kind == "TIFF":
            _check_strips(image, file)
        if not frame and not _is_streamed(image) and (grey := _straight_to_grey(image, file)) is not None:
            if kind == "WEBP":
                return as_displayed(_at_working_size(grey, 1), image.size, orientation_of(image))
            return _at_working_size(grey, _pixel_aspect(image)), (grey.shape[1], len(grey))
        check_room(image.size, _bytes_a_pixel(image), _held_bytes(kind, file))
        if kind == "PNG" and _is_streamed(image):
            # The tag may stand after the pixels, where Pillow would load them all to find it.
            image.info.setdefault("exif", png_strips.content_of(file, b"eXIf"))
        grey = to_grey(image)
        # Asked after loading, since Pillow turns a TIFF itself and then drops the tag.
        size, orientation, aspect = image.size, orientation_of(image), _pixel_aspect(image)
    return as_displayed(_at_working_size(grey, aspect), size, orientation)


def appearance(file: BinaryIO, kind: str, frame: int) -> Appearance:
    with open_image(file, kind) as image:
        image.seek(frame)
        is_too_large = image.width * image.height * _bytes_a_pixel(image) > _MOST_COLOUR_BYTES
        if image.mode not in _COLOUR_MODES or is_too_large or _is_streamed(image) or _is_deep(image):
            return Appearance(None, scanned_dpi(image))
        colours = small_colours(image)
        return Appearance(as_displayed(colours, image.size, orientation_of(image))[0], scanned_dpi(image))


def small_colours(image: Any) -> Grey:
    """What is transparent becomes white."""
    small = image.resize(colour_size(image.size), Image.Resampling.BOX).convert("RGBA")
    return np.array(Image.alpha_composite(Image.new("RGBA", small.size, "white"), small).convert("RGB"))


def scanned_dpi(image: Any) -> float:
    """Across the page, or 0. A camera writes a resolution too, but knows nothing of the sheet's size."""
    dpi = float(image.info.get("dpi", (0, 0))[0])
    with suppress(Exception):  # damaged EXIF raises errors of every class
        if _TAG.ExposureTime in image.getexif().get_ifd(ExifTags.IFD.Exif):
            return 0.0
    return dpi if _SCANNERS_DPI[0] < dpi < _SCANNERS_DPI[1] else 0.0


def open_image(file: BinaryIO, kind: str, most_pixels: int = MOST_PIXELS) -> Any:
    """The file's header. Only the decoder for `kind` gets to see it."""
    _prepare(kind)
    try:
        return Image.open(file, formats=[kind])
    except Image.DecompressionBombError as error:
        raise too_many_pixels(most_pixels) from error


def to_grey(image: Any) -> Grey:
    """Any mode to 8-bit grey, a strip at a time, so that no second colour copy is held."""
    was_deep = _is_deep(image)
    if image.mode.startswith(("I", "F")):
        return _from_deep_grey(image)
    grey = np.empty((image.height, image.width), np.uint8)
    if image.has_transparency_data:
        _lay_on_paper(image, grey)
    else:
        for rows, strip in _strips(image):
            grey[rows] = strip.getchannel("L") if image.mode == "LAB" else strip.convert("L")
    if was_deep:  # Pillow keeps the top 8 bits of deep colour, of which 12-bit data fills only 4
        grey *= np.uint8(255 // _full_scale(int(grey.max()), least_bits=2))
    return grey


def _straight_to_grey(image: Any, file: BinaryIO) -> Grey | None:
    """A large colour file, as displayed. Pillow would first hold it whole, at 4 bytes a pixel.

    None for any other file, and for one that OpenCV cannot read: Pillow then says what is wrong with it.
    """
    is_webp, is_plain = image.format == "WEBP", image.mode == "RGB" and not image.has_transparency_data
    if image.format not in ("BMP", "TIFF", "WEBP") or not is_plain or _is_deep(image):
        return None
    if image.width * image.height < (_LARGE_WEBP_PIXELS if is_webp else _LARGE_PIXELS):
        return None
    file_bytes = file.seek(0, os.SEEK_END)
    if is_webp:
        file.seek(0)
        is_lossless = b"VP8 " not in file.read(64)  # or it has long headers, and is taken for the costlier
        check_room(image.size, 8 if is_lossless else 4, 3 * file_bytes)
    elif image.format == "TIFF":
        share = tiff_strips.share_at_once(image)
        check_room(image.size, 1.2 + 7 * share, round(share * file_bytes))
    flags = cv2.IMREAD_GRAYSCALE | cv2.IMREAD_IGNORE_ORIENTATION * is_webp
    if isinstance(file, io.BytesIO):
        return cv2.imdecode(np.frombuffer(file.getvalue(), np.uint8), flags)
    # By its descriptor, since OpenCV cannot take every name that a file may have.
    return cv2.imread(f"/proc/self/fd/{file.fileno()}", flags) if sys.platform == "linux" else None


def _bytes_a_pixel(image: Any) -> float:
    """Through Pillow, with the grey picture."""
    if image.format in _WHOLE_BYTES_A_PIXEL:
        return _WHOLE_BYTES_A_PIXEL[image.format]
    stored = 1 if image.mode in _ONE_BYTE_MODES else 4
    if image.format != "TIFF":
        return 1.2 if _is_streamed(image) else 1 + stored
    a_strip = tiff_strips.share_at_once(image) * sum(image.tag_v2.get(_TAG.BitsPerSample, (1,))) / 8
    return 1.2 + 4 * a_strip if _is_streamed(image) else stored + max(1, 2 * a_strip)


def _held_bytes(kind: str, file: BinaryIO) -> int:
    return 2 * file.seek(0, os.SEEK_END) if kind in _WHOLE_BYTES_A_PIXEL else 0


def _is_deep(image: Any) -> bool:
    return any(";16" in str(tile[3]) for tile in image.tile)


def _is_streamed(image: Image.Image) -> bool:
    is_costly = image.width * image.height >= _LARGE_PIXELS and image.mode not in _ONE_BYTE_MODES
    return is_costly and (image.format == "PNG" or tiff_strips.is_streamable(image))


def _strips(image: Any) -> Iterator[tuple[slice | tuple[slice, slice], Image.Image]]:
    (width, height), top = image.size, 0
    step = max(1, _STRIP_PIXELS // width)
    strips: Iterator[Image.Image]
    if not _is_streamed(image):
        strips = (image.crop((0, y, width, min(height, y + step))) for y in range(0, height, step))
    elif image.format == "PNG":
        yield from png_strips.strips(image.fp, step)
        return
    else:
        strips = tiff_strips.strips(image, step)
    for strip in strips:
        yield slice(top, top + strip.height), strip
        top += strip.height


def _full_scale(brightest: int, least_bits: int) -> int:
    return (1 << max(least_bits, brightest.bit_length())) - 1


def _from_deep_grey(image: Any) -> Grey:
    """Scaled by the bits in use: scanners keep 10, 12 or 14 in a 16-bit word."""
    brightest = max(float(np.nanmax(np.asarray(strip))) for _, strip in _strips(image))
    white = 1 if image.mode == "F" and brightest < 2 else _full_scale(int(brightest), least_bits=8)
    grey = np.empty((image.height, image.width), np.uint8)
    for rows, strip in _strips(image):
        grey[rows] = np.nan_to_num(np.asarray(strip, np.float32) * (255 / white) + 0.5, nan=255).clip(0, 255)
    if image.format == "TIFF" and image.tag_v2.get(_TAG.PhotometricInterpretation) == _WHITE_IS_ZERO:
        np.invert(grey, out=grey)
    return grey


def _lay_on_paper(image: Image.Image, grey: Grey) -> None:
    """What is transparent becomes white paper. Pale ink, which would vanish there, becomes dark."""
    darkest, covered = 255, 0
    for rows, strip in _strips(image):
        shade, alpha = cv2.split(np.asarray(strip.convert("RGBA").convert("LA")))
        grey[rows] = 255 - cv2.multiply(255 - shade, alpha, scale=1 / 255)
        solid = shade[alpha > 127]
        darkest, covered = min(darkest, int(solid.min(initial=255))), covered + solid.size
    if darkest >= _PALE and 0 < covered < grey.size / 3:
        for rows, strip in _strips(image):
            grey[rows] = ~np.asarray(strip.convert("RGBA").getchannel("A"))


def _pixel_aspect(image: Image.Image) -> float:
    """A pixel's height over its width. A fax at 204x98 dots an inch has pixels twice as tall as wide."""
    across, down = map(float, image.info.get("dpi", (1, 1)))
    if min(across, down) < _LEAST_DPI:
        return 1
    return across / down if _FAX_ASPECTS[0] < max(across / down, down / across) < _FAX_ASPECTS[1] else 1


def _at_working_size(grey: Grey, aspect: float) -> Grey:
    width, height = grey.shape[1] / min(aspect, 1), grey.shape[0] * max(aspect, 1)
    scale = min(1, math.sqrt(WORKING_PIXELS / (width * height)))
    if scale == aspect == 1:
        return grey
    size = max(1, int(width * scale)), max(1, int(height * scale))
    return cv2.resize(grey, size, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR)


def _check_strips(image: Any, file: BinaryIO) -> None:
    """libtiff's fax decoder takes missing rows for white ones."""
    starts = image.tag_v2.get(_TAG.StripOffsets) or image.tag_v2.get(_TAG.TileOffsets, ())
    lengths = image.tag_v2.get(_TAG.StripByteCounts) or image.tag_v2.get(_TAG.TileByteCounts, ())
    if max(map(sum, zip(starts, lengths, strict=False)), default=0) > file.seek(0, os.SEEK_END):
        raise cut_short()


@cache
def _prepare(kind: str) -> None:
    if kind == "HEIF":
        try:
            import pi_heif
        except ImportError as error:
            raise InputError("HEIC pictures need an extra. Run: pip install 'warraq[heic]'") from error
        pi_heif.register_heif_opener(thumbnails=False, depth_images=False)
    if kind == "TIFF":
        # libtiff prints its errors as well as returning them, and Pillow has no switch for that.
        with suppress(OSError, AttributeError):
            ctypes.CDLL(Image.core.__file__).TIFFSetErrorHandler(None)
    Image.preinit()
    if kind not in Image.OPEN:
        Image.init()
    if kind not in Image.OPEN:
        raise InputError(f"This Pillow cannot decode {kind}. Upgrade it, or save the picture as JPEG.")
