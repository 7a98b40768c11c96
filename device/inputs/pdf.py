"""Scanned PDFs, drawn by PDFium at the resolution of the scan that each page holds."""

import math
import os
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager
from typing import BinaryIO

import pypdfium2 as pdfium

from ...core.errors import InputError
from ...core.runtime.arrays import Grey
from .appearance import Appearance, colour_size
from .decoding_memory import check_room
from .limits import WORKING_PIXELS, check_pages, check_pixels, cut_short

_ONE_AT_A_TIME = threading.Lock()  # PDFium is not thread-safe, even across documents
_POINTS_AN_INCH = 72
_SCALE_WITHOUT_A_SCAN = 300 / _POINTS_AN_INCH  # pixels a point
_LONGEST_SIDE = 30_000  # pixels; OpenCV warps nothing longer than 32,767
_TAIL_BYTES = 4096  # the mark that ends a PDF is looked for in these
# PDFium decodes a scan whole, however small it is drawn.
_USUAL_BYTES_A_PIXEL, _BYTES_A_PIXEL = 4.0, {"CCITTFaxDecode": 1.0, "JBIG2Decode": 1.0, "JPXDecode": 20.0}
_LOCKED = (pdfium.raw.FPDF_ERR_PASSWORD, pdfium.raw.FPDF_ERR_SECURITY)


def frames(file: BinaryIO, kind: str) -> list[int]:
    # PDFium mends a file whose end is missing, and draws the lost pages blank.
    file.seek(max(0, file.seek(0, os.SEEK_END) - _TAIL_BYTES))
    if b"%%EOF" not in file.read():
        raise cut_short()
    with _document(file) as document:
        check_pages(len(document))
        return list(range(len(document)))


def decode(file: BinaryIO, kind: str, frame: int) -> tuple[Grey, tuple[int, int]]:
    with _document(file) as document, closing(document[frame]) as page:
        # A hair less, since sizes are rounded up, and one pixel too many would blur every row.
        scale = _scale(page) * (1 - 1e-5)
        with closing(page.render(scale, grayscale=True)) as bitmap:
            grey = bitmap.to_numpy().reshape(bitmap.height, bitmap.width).copy()
    return grey, (grey.shape[1], grey.shape[0])


def appearance(file: BinaryIO, kind: str, frame: int) -> Appearance:
    with _document(file) as document, closing(document[frame]) as page:
        scale, (width, height) = _scale(page), page.get_size()
        across, _ = colour_size((math.ceil(width * scale), math.ceil(height * scale)))
        with closing(page.render(across / width, rev_byteorder=True)) as bitmap:
            return Appearance(bitmap.to_numpy()[..., :3].copy(), scale * _POINTS_AN_INCH)


def _scale(page: pdfium.PdfPage) -> float:
    width, height = page.get_size()
    largest = min(math.sqrt(WORKING_PIXELS / (width * height)), _LONGEST_SIDE / max(width, height))
    return min(_scale_of_scan(page), largest)


@contextmanager
def _document(file: BinaryIO) -> Iterator[pdfium.PdfDocument]:
    with _ONE_AT_A_TIME:
        try:
            document = pdfium.PdfDocument(file)
        except pdfium.PdfiumError as error:
            if error.err_code in _LOCKED:
                raise InputError("The PDF is locked with a password. Save a copy without one.") from error
            raise
        with closing(document):
            yield document


def _scale_of_scan(page: pdfium.PdfPage) -> float:
    """Pixels a point of the picture that covers most of the page."""
    scales = []
    for picture in page.get_objects(filter=[pdfium.raw.FPDF_PAGEOBJ_IMAGE]):
        width, height = picture.get_px_size()
        check_pixels((width, height))
        costs = [_BYTES_A_PIXEL[name] for name in picture.get_filters() if name in _BYTES_A_PIXEL]
        check_room((width, height), max(costs, default=_USUAL_BYTES_A_PIXEL))
        placed = picture.get_matrix()
        across, down = math.hypot(placed.a, placed.b), math.hypot(placed.c, placed.d)
        if picture.level == 0 and across * down > page.get_width() * page.get_height() / 2:
            scales.append(max(width / across, height / down))
    # A scan in layers keeps its fine detail in a mask, whose size PDFium does not tell.
    return scales[0] if len(scales) == 1 else max([*scales, _SCALE_WITHOUT_A_SCAN])
