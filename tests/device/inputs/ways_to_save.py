"""One grey page, saved in each way that people bring it."""

import io
import struct
from functools import partial

import cv2
import numpy as np
import pillow_heif
from PIL import Image, ImageOps

from tests.support import encoded

_TURN = Image.Transpose
# The turn that a camera stores for each EXIF orientation: the inverse of the viewer's.
_STORED = {
    2: _TURN.FLIP_LEFT_RIGHT,
    3: _TURN.ROTATE_180,
    4: _TURN.FLIP_TOP_BOTTOM,
    5: _TURN.TRANSPOSE,
    6: _TURN.ROTATE_90,
    7: _TURN.TRANSVERSE,
    8: _TURN.ROTATE_270,
}


def _as(mode, kind, **options):
    return lambda page: encoded(page.convert(mode), kind, **options)


def _oriented(tag, kind, page, **options):
    exif = Image.Exif()
    exif[0x0112] = tag
    return encoded(page.transpose(_STORED[tag]) if tag in _STORED else page, kind, exif=exif, **options)


def _deep(extension, white, channels, page):
    values = np.rint(np.asarray(page) * (white / 255)).astype(np.uint16)
    return cv2.imencode(extension, np.dstack([values] * channels))[1].tobytes()


def _on_transparency(mode, ink, page):
    layer = Image.new("L", page.size, ink).convert(mode)
    layer.putalpha(ImageOps.invert(page))
    return encoded(layer, "PNG")


def _two_tone(page):
    return page.point(lambda grey: 255 * (grey > 160)).convert("1")


def _coarse_fax(page):
    squat = page.resize((page.width, page.height // 2), Image.Resampling.BOX)
    return encoded(_two_tone(squat), "TIFF", compression="group3", dpi=(200, 100))


def _transparent_palette(page):
    """The paper is palette entry 0: black, but marked as transparent."""
    paletted = Image.fromarray(np.uint8(np.asarray(page) < 160)).convert("P")
    paletted.putpalette([0, 0, 0, 10, 10, 60])
    return encoded(paletted, "GIF", transparency=0, optimize=False)


def _padded_jpeg(page):
    """As many webcams write it, with stray bytes before a marker."""
    return encoded(page, "JPEG", quality=90).replace(b"\xff\xda", b"\0\0\0\xff\xda", 1)


def _damaged_exif(page):
    return encoded(page, "JPEG", quality=90, exif=b"Exif\0\0II*\0" + struct.pack("<IH", 8, 900) + b"\xff" * 9)


def _heic(page, tag=1):
    exif = Image.Exif()
    exif[0x0112] = tag
    stored = (page.transpose(_STORED[tag]) if tag in _STORED else page).convert("RGB")
    file = io.BytesIO()
    options = {"quality": 70, "exif": exif.tobytes(), "enc_params": {"preset": "ultrafast"}}
    pillow_heif.encode("RGB", stored.size, stored.tobytes(), file, **options)
    return file.getvalue()


WAYS = {
    "jpeg": _as("RGB", "JPEG", quality=90),
    "jpeg, progressive": _as("RGB", "JPEG", quality=90, progressive=True),
    "jpeg, CMYK": _as("CMYK", "JPEG", quality=90),
    **{f"jpeg, orientation {tag}": partial(_oriented, tag, "JPEG", quality=90) for tag in range(1, 9)},
    **{f"jpeg, invalid orientation {tag}": partial(_oriented, tag, "JPEG", quality=90) for tag in (0, 99)},
    "jpeg, damaged EXIF": _damaged_exif,
    "jpeg, padded": _padded_jpeg,
    "jpeg, with a video after it": lambda page: (
        encoded(page, "JPEG", quality=90) + b"\0\0\0\x18ftypmp42" * 99
    ),
    "png, palette": _as("P", "PNG"),
    "png, 16-bit": partial(_deep, ".png", 65535, 1),
    "png, 16-bit colour": partial(_deep, ".png", 65535, 3),
    "png, ink on transparency": partial(_on_transparency, "RGBA", 0),
    "png, white ink on transparency": partial(_on_transparency, "RGBA", 255),
    "png, grey with alpha": partial(_on_transparency, "LA", 0),
    "png, orientation 6": partial(_oriented, 6, "PNG"),
    "tiff": _as("RGB", "TIFF", compression="tiff_lzw"),
    "tiff, fax": lambda page: encoded(_two_tone(page), "TIFF", compression="group4"),
    "tiff, fax with tall pixels": _coarse_fax,
    "tiff, 12 bits in 16": partial(_deep, ".tiff", 4095, 1),
    "tiff, 12-bit colour in 16": partial(_deep, ".tiff", 4095, 3),
    "tiff, floating point": lambda page: encoded(Image.fromarray(np.float32(page) / 255), "TIFF"),
    "tiff, orientation 6": partial(_oriented, 6, "TIFF"),
    "tiff, compressed, orientation 8": partial(_oriented, 8, "TIFF", compression="tiff_lzw"),
    "bmp": _as("RGB", "BMP"),
    "gif": _as("L", "GIF"),
    "gif, transparent paper": _transparent_palette,
    "webp": _as("RGB", "WEBP", quality=90, method=0),
    "pgm": _as("L", "PPM"),
    "pdf": _as("RGB", "PDF", resolution=200, quality=90),
    "heic": _heic,
    "heic, orientation 6": partial(_heic, tag=6),
}
