"""A PDF to print, with one picture on each sheet of A4."""

import io
import zlib
from typing import BinaryIO

from PIL import Image

from .pdf_objects import PdfObjects

_A4 = 595.3, 841.9  # points
_QUALITY = 80  # of JPEG, from 0 to 100


class PicturePdf:
    """Each page is written as it is added, so a class's pages are never in memory together."""

    def __init__(self, stream: BinaryIO) -> None:
        self._objects = PdfObjects(stream)
        self._tree, self._leaves = self._objects.reserve(), list[str]()

    def add(self, picture: Image.Image) -> None:
        """`picture` is RGB, or grey if it is a drawing that must stay sharp."""
        width, height = _A4 if picture.height >= picture.width else _A4[::-1]
        scale = min(width / picture.width, height / picture.height)
        across, down = scale * picture.width, scale * picture.height
        drawing = f"{across:.2f} 0 0 {down:.2f} {(width - across) / 2:.2f} {height - down:.2f} cm /Picture Do"
        self._leaves.append(
            self._objects.add(
                f"/Type /Page /Parent {self._tree} 0 R /MediaBox [0 0 {width} {height}]"
                f" /Resources <</XObject <</Picture {self._add_picture(picture)}>>>>"
                f" /Contents {self._objects.add_compressed(drawing)}"
            )
        )

    def close(self) -> None:
        kids = f"/Type /Pages /Count {len(self._leaves)} /Kids [{' '.join(self._leaves)}]"
        catalog = self._objects.add(
            f"/Type /Catalog /Pages {self._objects.add(kids, number=self._tree)} /Lang (ar)"
        )
        self._objects.close(catalog, info=self._objects.add("/Producer (Warraq)"))

    def _add_picture(self, picture: Image.Image) -> str:
        entries = f"/Type /XObject /Subtype /Image /Width {picture.width} /Height {picture.height}"
        entries += " /BitsPerComponent 8"
        if picture.mode == "L":
            entries += " /ColorSpace /DeviceGray /Filter /FlateDecode"
            return self._objects.add(entries, zlib.compress(picture.tobytes()))
        jpeg = io.BytesIO()
        picture.save(jpeg, "JPEG", quality=_QUALITY, subsampling=0)  # thin coloured strokes keep their colour
        return self._objects.add(f"{entries} /ColorSpace /DeviceRGB /Filter /DCTDecode", jpeg.getvalue())
