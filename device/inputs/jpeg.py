"""JPEG, straight to grey in one buffer.

Pillow and OpenCV fill in what a damaged JPEG lacks, and do not say so. simplejpeg passes
libjpeg-turbo's complaints on, so that half a page is never taken for a whole one.
"""

import math
import os
import re
from typing import Any, BinaryIO

import simplejpeg

from ...core.runtime.arrays import Grey
from . import raster
from .appearance import Appearance, colour_size
from .decoding_memory import check_room
from .limits import MOST_JPEG_PIXELS, MOST_PIXELS, WORKING_PIXELS, check_pixels, cut_short
from .orientation import as_displayed, orientation_of

_PIXELS_LOST = re.compile("premature end|bad (huffman|arithmetic) code|instead of RST", re.IGNORECASE)
_END_OF_IMAGE = b"\xff\xd9"
_FILLING = 128  # the flat grey that stands in for blocks that never came


def frames(file: BinaryIO, kind: str) -> list[int]:
    return [0]  # further frames are a phone's previews and depth maps


def decode(file: BinaryIO, kind: str, frame: int) -> tuple[Grey, tuple[int, int]]:
    with raster.open_image(file, kind, MOST_JPEG_PIXELS) as header:
        pixels_start = file.tell()
        size, orientation = header.size, orientation_of(header)
        # A progressive file's coefficients are all held at once, however small it is decoded.
        check_pixels(size, MOST_PIXELS if header.info.get("progressive") else MOST_JPEG_PIXELS)
        eighths = min(8, int(8 * math.sqrt(WORKING_PIXELS / (size[0] * size[1]))))
        width, height = (math.ceil(side * eighths / 8) for side in size)
        check_room(size, _bytes_a_pixel(header, eighths), file.seek(0, os.SEEK_END))
        file.seek(0)
        data = file.read()
        try:
            grey = simplejpeg.decode_jpeg(data, "GRAY", min_width=width, min_height=height)[:, :, 0]
        except ValueError as complaint:
            if _PIXELS_LOST.search(str(complaint)) or data.find(_END_OF_IMAGE, pixels_start) < 0:
                raise cut_short() from complaint
            # Many cameras bend the standard harmlessly, with padding or odd sampling.
            header.draft("L", (width, height))
            grey = raster.to_grey(header)
            if (grey[-1, -32:] == _FILLING).all():  # only the first complaint is passed on
                raise cut_short() from complaint
        del data
    return as_displayed(grey, size, orientation)


def appearance(file: BinaryIO, kind: str, frame: int) -> Appearance:
    with raster.open_image(file, kind, MOST_JPEG_PIXELS) as header:
        dpi, orientation = raster.scanned_dpi(header), orientation_of(header)
        if header.mode == "L":
            return Appearance(None, dpi)
        header.draft("RGB", colour_size(header.size))
        return Appearance(as_displayed(raster.small_colours(header), header.size, orientation)[0], dpi)


def _bytes_a_pixel(header: Any, eighths: int) -> float:
    """The grey picture and its turned copy; and for a progressive file, two bytes for each coefficient."""
    blocks = [across * down for _, across, down, _ in header.layer]
    coefficients = 2 * sum(blocks) / max(blocks) if header.info.get("progressive") else 0
    return max(coefficients + (eighths / 8) ** 2, 2 * (eighths / 8) ** 2)
