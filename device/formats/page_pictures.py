"""The page's own picture, and the pictures on it, as documents hold them."""

import io

import cv2
import numpy as np
from PIL import Image, TiffImagePlugin

from ...core.page import Block, Page
from ...core.runtime.arrays import Grey
from ...core.sheet.view import View
from ...core.sheet.whitening import whitened

_MOST_PIXELS = 4_000_000  # A4 at 200 dots an inch
_QUALITY = 80  # of JPEG, from 0 to 100
_SURROUNDINGS = 0.4  # of a picture's longer side; its light is measured on this much paper round it
_STROKE_SHARE = 0.012  # of the page's longer side, which no stroke is as wide as
_INK = 0.78  # of the brightness round it
_BLACK = 90  # of 255; a darker area is black whatever lies round it
_SHRINKING = 0.85  # at each try, until a black and white page is small enough
_SMALLEST_FAX_SIDE = 400  # pixels
_BAND = 256  # rows at a time


def flat_page(picture: Grey, page: Page, is_whitened: bool) -> Grey:
    view = View.of_page(picture, page).within(_MOST_PIXELS)
    if not is_whitened:
        return view.look(picture, outside=255)
    flat, scale = view.look(picture), view.size[0] / page.upright_size[0]
    boxes = [np.rint(np.array(each.upright_box) * scale) for each in page.pictures]
    flat = whitened(flat.copy() if flat is picture else flat, [tuple(box) for box in boxes])
    if not view.lies_in(picture):
        _whiten_corners(flat, view, picture.shape[1::-1])
    return flat


def _whiten_corners(flat: Grey, view: View, size: tuple[int, ...]) -> None:
    """Those that turning the page brought in, from beyond a picture of `size`."""
    # One black pixel, stretched over the picture, shows where that lies at no cost in memory.
    stretch = np.array([[size[0], 0, size[0] / 2], [0, size[1], size[1] / 2], [0, 0, 1]])
    for top in range(0, len(flat), _BAND):
        band, to_band = flat[top : top + _BAND], np.array([[1, 0, -0.5], [0, 1, -0.5 - top], [0, 0, 1]])
        beyond = cv2.warpPerspective(
            np.zeros((1, 1), np.uint8),
            to_band @ view.matrix @ stretch,
            band.shape[1::-1],
            flags=cv2.INTER_NEAREST,
            borderValue=(1,),
        )
        band[beyond.view(bool)] = 255


def cut_out(picture: Grey, page: Page, block: Block) -> bytes:
    """A picture on the page, on white, as JPEG."""
    x, y, width, height = block.upright_box
    start = np.maximum(np.array([x, y]) - round(_SURROUNDINGS * max(width, height)), 0)
    end = np.minimum(
        np.array([x + width, y + height]) + round(_SURROUNDINGS * max(width, height)), page.upright_size
    )
    left, top = np.array([x, y]) - start
    part = whitened(
        View.of_page(picture, page).part(start, end).look(picture).copy(), [(left, top, width, height)]
    )
    return as_jpeg(part[top : top + height, left : left + width])


def as_jpeg(picture: Grey) -> bytes:
    picture = cv2.cvtColor(picture, cv2.COLOR_RGB2BGR) if picture.ndim == 3 else picture
    return cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, _QUALITY])[1].tobytes()


def as_fax(white: Grey, most_bytes: int) -> tuple[tuple[int, int], bytes]:
    """A whitened page in black and white, in CCITT's Group 4 code; and its size, reduced until it fits."""
    grey = white.min(axis=2) if white.ndim == 3 else white
    while True:
        stroke = np.ones((round(_STROKE_SHARE * max(grey.shape)) | 1,) * 2, np.uint8)
        against_ground = cv2.divide(grey, cv2.morphologyEx(grey, cv2.MORPH_CLOSE, stroke), scale=255)
        data = _group_4(Image.fromarray((against_ground > 255 * _INK) & (grey > _BLACK)))
        if len(data) <= most_bytes or max(grey.shape) < _SMALLEST_FAX_SIDE:
            return (grey.shape[1], len(grey)), data
        size = [max(1, round(side * _SHRINKING)) for side in grey.shape[::-1]]
        grey = cv2.resize(grey, size, interpolation=cv2.INTER_AREA)


def _group_4(image: Image.Image) -> bytes:
    """The one strip of a TIFF file."""
    file = io.BytesIO()
    image.save(file, "TIFF", compression="group4", strip_size=image.width * image.height)
    with TiffImagePlugin.TiffImageFile(io.BytesIO(file.getvalue())) as saved:
        (start,), (length,) = (
            saved.tag_v2[TiffImagePlugin.STRIPOFFSETS],
            saved.tag_v2[TiffImagePlugin.STRIPBYTECOUNTS],
        )
    return file.getvalue()[start : start + length]
