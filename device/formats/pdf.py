"""Searchable PDF/A: the flattened page, with what was read lying unseen over each word."""

import zlib

from PIL import ImageCms

from ...core.page import Page
from ...core.runtime.arrays import Grey
from .page_pictures import as_fax, as_jpeg, flat_page
from .pdf_font import BlankFonts
from .pdf_objects import PdfObjects
from .pdf_text import text_operators
from .sheet_size import sheet_size
from .writer import Scan, Writer

_POINTS_A_MILLIMETRE = 72 / 25.4
_SIDES = 3, 14_400  # points: the least and the most that viewers accept
_MOST_BW_BYTES = (
    44_000  # of a page's picture and text, which leaves room within 50 kB for the file's own parts
)
_METADATA = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>2</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance><pdf:Producer>Warraq</pdf:Producer>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="r"?>"""  # noqa: E501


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
        sides = [
            min(max(side * _POINTS_A_MILLIMETRE, _SIDES[0]), _SIDES[1]) for side in sheet_size(scan.page)
        ]
        drawing, resources = (
            f"{sides[0] / width:.6f} 0 0 {sides[1] / height:.6f} 0 0 cm\n",
            f"/Font {self._font_table} 0 R",
        )
        text = text_operators(scan.page, self._fonts)
        if scan.picture is not None:
            drawing += f"q {width} 0 0 {height} 0 0 cm /Scan Do Q\n"
            picture = self._add_picture(scan.picture, scan.page, len(zlib.compress(text.encode())))
            resources += f" /XObject <</Scan {picture}>>"
        contents = self._objects.add_compressed(drawing + text)
        self._leaves.append(
            self._objects.add(
                f"/Type /Page /Parent {self._tree} 0 R /MediaBox [0 0 {sides[0]:.2f} {sides[1]:.2f}]"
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
            f" {self._archival_entries()}"
        )
        objects.close(catalog, info=objects.add("/Producer (Warraq)"))

    def _add_picture(self, picture: Grey, page: Page, text_bytes: int) -> str:
        flat = flat_page(picture, page, is_whitened=self.style.picture != "photo")
        if self.style.picture == "bw":
            (width, height), data = as_fax(flat, _MOST_BW_BYTES - text_bytes)
            coding = "/DeviceGray /BitsPerComponent 1 /Filter /CCITTFaxDecode"
            coding += f" /DecodeParms <</K -1 /Columns {width} /BlackIs1 true>>"
        else:
            (height, width), data = flat.shape[:2], as_jpeg(flat)
            coding = f"/Device{'RGB' if flat.ndim == 3 else 'Gray'} /BitsPerComponent 8 /Filter /DCTDecode"
        return self._objects.add(
            f"/Type /XObject /Subtype /Image /Width {width} /Height {height} /ColorSpace {coding}", data
        )

    def _archival_entries(self) -> str:
        """What makes the file PDF/A-2b (ISO 19005-2): it says so, and holds the meaning of its colours."""
        profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
        metadata = self._objects.add("/Type /Metadata /Subtype /XML", _METADATA.encode())
        return (
            f"/Metadata {metadata} /OutputIntents [<</Type /OutputIntent /S /GTS_PDFA1"
            f" /OutputConditionIdentifier (sRGB) /DestOutputProfile {self._objects.add('/N 3', profile)}>>]"
        )
