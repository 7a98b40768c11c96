"""Decode a TIFF a few rows at a time. Its strips are compressed apart, so some of them make a small TIFF."""

import io
from collections.abc import Iterator
from itertools import accumulate
from typing import Any

from PIL import ExifTags, Image, TiffImagePlugin

_TAG = ExifTags.Base
_HOW_PIXELS_ARE_STORED = (
    *(_TAG.ImageWidth, _TAG.BitsPerSample, _TAG.SamplesPerPixel, _TAG.ExtraSamples, _TAG.SampleFormat),
    *(_TAG.Compression, _TAG.Predictor, _TAG.FillOrder, _TAG.JPEGTables, _TAG.PhotometricInterpretation),
    *(_TAG.YCbCrSubSampling, _TAG.YCbCrCoefficients, _TAG.YCbCrPositioning, _TAG.ReferenceBlackWhite),
)
_OLD_JPEG = "tiff_jpeg"  # its tables lie elsewhere in the file


def is_streamable(image: Any) -> bool:
    """Not one in tiles, in a plane for each colour, or turned by a tag."""
    if image.format != "TIFF" or image.info["compression"] == _OLD_JPEG:
        return False
    tags = image.tag_v2
    is_plain = tags.get(_TAG.PlanarConfiguration, 1) == tags.get(_TAG.Orientation, 1) == 1
    starts, lengths = tags.get(_TAG.StripOffsets, ()), tags.get(_TAG.StripByteCounts, ())
    return is_plain and len(starts) == len(lengths) == -(-image.height // _rows_a_strip(image))


def share_at_once(image: Any) -> float:
    """Of the picture, that a decoder has to unpack together."""
    return min(1.0, (image.tag_v2.get(_TAG.TileLength) or _rows_a_strip(image)) / image.height)


def strips(image: Any, step: int) -> Iterator[Image.Image]:
    """The picture from the top, about `step` rows at a time, or as many as one of its own strips has."""
    rows, spans = _stored(image)
    count = max(1, step // rows)
    for first in range(0, len(spans), count):
        pieces = []
        for start, length in spans[first : first + count]:
            image.fp.seek(start)
            pieces.append(image.fp.read(length))
        height = min(rows * count, image.height - rows * first)
        with Image.open(_tiff_of(pieces, rows, height, image.tag_v2), formats=["TIFF"]) as strip:
            strip.load()
            yield strip


def _rows_a_strip(image: Any) -> int:
    return int(min(image.tag_v2.get(_TAG.RowsPerStrip) or image.height, image.height))


def _stored(image: Any) -> tuple[int, list[tuple[int, int]]]:
    """How many rows each piece of the file holds, and each one's start and length."""
    tags, rows = image.tag_v2, _rows_a_strip(image)
    starts = tags[_TAG.StripOffsets]
    if image.info["compression"] != "raw":
        return rows, list(zip(starts, tags[_TAG.StripByteCounts], strict=True))
    # Scanners often write one strip. With no compression, it can be cut at any row.
    length = -(-image.width * tags.get(_TAG.SamplesPerPixel, 1) * tags[_TAG.BitsPerSample][0] // 8)
    return 1, [(starts[y // rows] + y % rows * length, length) for y in range(image.height)]


def _tiff_of(pieces: list[bytes], rows: int, height: int, original: Any) -> io.BytesIO:
    tags, file = TiffImagePlugin.ImageFileDirectory_v2(prefix=original.prefix), io.BytesIO()
    for tag in filter(original.__contains__, _HOW_PIXELS_ARE_STORED):
        tags.tagtype[tag] = original.tagtype[tag]
        tags[tag] = original[tag]
    tags[_TAG.ImageLength], tags[_TAG.RowsPerStrip] = height, rows
    tags[_TAG.StripByteCounts] = tuple(map(len, pieces))
    tags[_TAG.StripOffsets] = tuple(accumulate(map(len, pieces[:-1]), initial=0))  # from the end of the tags
    tags.save(file)
    file.writelines(pieces)
    return file
