"""Searchable PDF: the flattened page, with what was read lying unseen over each word."""

from dataclasses import replace

import cv2
import numpy as np

from ...core.sheet.view import upright_picture
from .pdf_font import BlankFonts
from .pdf_objects import PdfObjects
from .pdf_text import text_operators
from .writer import Scan, Writer

_LONGER_SIDE = 841.9  # points, as on A4: a photograph does not say how large its sheet was
_SHORTEST_SIDE = 3  # points, the least that viewers accept
_MOST_PIXELS_A_SIDE = 3508  # A4 at 300 dots an inch
_QUALITY = 80  # of JPEG, from 0 to 100


class PdfWriter(Writer):
    def start(self) -> None:
        self._objects = PdfObjects(self.stream)
        self._tree, self._font_table = self._objects.reserve(), self._objects.reserve()
        self._fonts = BlankFonts()
        self._leaves: list[str] = []
        self._labels: list[str] = []

    def write_page(self, scan: Scan) -> None:
        self._labels.append(f"{self.pages - 1} <</P <FEFF{scan.title.encode('utf-16-be').hex()}>>>")
        width, height = scan.page.upright_size
        scale = _LONGER_SIDE / max(width, height)
        drawing, resources = f"{scale:.6f} 0 0 {scale:.6f} 0 0 cm\n", f"/Font {self._font_table} 0 R"
        if scan.picture is not None:
            drawing += f"q {width} 0 0 {height} 0 0 cm /Scan Do Q\n"
            resources += f" /XObject <</Scan {self._add_picture(scan)}>>"
        contents = self._objects.add_compressed(drawing + text_operators(scan.page, self._fonts))
        sides = " ".join(f"{max(side * scale, _SHORTEST_SIDE):.2f}" for side in (width, height))
        self._leaves.append(
            self._objects.add(
                f"/Type /Page /Parent {self._tree} 0 R /MediaBox [0 0 {sides}]"
                f" /Resources <<{resources}>> /Contents {contents}"
            )
        )

    def finish(self) -> None:
        objects = self._objects
        self._fonts.write(objects, self._font_table)
        tree = objects.add(
            f"/Type /Pages /Count {self.pages} /Kids [{' '.join(self._leaves)}]", number=self._tree
        )
        labels = f" /PageLabels <</Nums [{' '.join(self._labels)}]>>" if self.style.name_sources else ""
        # PDFium takes the order of a line's words from this direction.
        catalog = objects.add(
            f"/Type /Catalog /Pages {tree} /Lang (ar) /ViewerPreferences <</Direction /R2L>>{labels}"
        )
        objects.close(catalog, info=objects.add("/Producer (Warraq)"))

    def _add_picture(self, scan: Scan) -> str:
        assert scan.picture is not None
        page = scan.page
        scale = min(1, _MOST_PIXELS_A_SIDE / max(page.upright_size))
        width, height = (max(1, round(side * scale)) for side in page.upright_size)
        shrink = np.diag([width / page.upright_size[0], height / page.upright_size[1], 1])
        to_upright = tuple((shrink @ np.reshape(page.to_upright, (3, 3))).flat)
        flat = upright_picture(
            scan.picture, replace(page, upright_size=(width, height), to_upright=to_upright)
        )
        jpeg = cv2.imencode(".jpg", flat, [cv2.IMWRITE_JPEG_QUALITY, _QUALITY])[1]
        return self._objects.add(
            f"/Type /XObject /Subtype /Image /Width {width} /Height {height}"
            " /ColorSpace /DeviceGray /BitsPerComponent 8 /Filter /DCTDecode",
            jpeg.tobytes(),
        )
