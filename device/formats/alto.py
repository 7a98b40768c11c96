"""ALTO 4.3, the XML in which libraries keep recognised text. Boxes are in the picture as displayed."""

from xml.etree.ElementTree import Element

from ...core.page import Box, Line, box_around
from ...core.text.picture_order import is_right_to_left
from ..runtime.version import version
from .markup import LATIN_SCRIPT, element, serialised
from .writer import Scan, Writer

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<alto xmlns="http://www.loc.gov/standards/alto/ns-v4#"
      xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
      xsi:schemaLocation="http://www.loc.gov/standards/alto/ns-v4# http://www.loc.gov/standards/alto/v4/alto-4-3.xsd">
"""


class AltoWriter(Writer):
    def write_page(self, scan: Scan) -> None:
        if self.pages == 1:
            self._write_head(scan.source)
        page, name = scan.page, f"page_{self.pages}"
        space = element("PrintSpace", **_placed((0, 0, *page.size)))
        lines = [line for line in page.lines if line.words]
        if lines:
            block = element(
                "TextBlock",
                *(_line(line, f"{name}_line_{number}") for number, line in enumerate(lines, 1)),
                ID=f"{name}_block_1",
                **_placed(box_around(line.box for line in lines)),
                ROTATION=f"{page.rotation:.2f}",
                LANG="ar",
                BASEDIRECTION="rtl",
            )
            space.append(block)
        width, height = page.size
        whole = element(
            "Page",
            space,
            ID=name,
            PHYSICAL_IMG_NR=self.pages,
            WIDTH=width,
            HEIGHT=height,
            PC=f"{page.confidence:.4f}",
        )
        self.write(serialised(whole, level=2))

    def finish(self) -> None:
        if not self.pages:
            self._write_head("")
        self.write("  </Layout>\n</alto>\n")

    def _write_head(self, source: str) -> None:
        software = element("softwareName", text="Warraq"), element("softwareVersion", text=version())
        description = element(
            "Description",
            element("MeasurementUnit", text="pixel"),
            element("sourceImageInformation", element("fileName", text=source)),
            element("Processing", element("processingSoftware", *software), ID="reading"),
        )
        self.write(f"{_HEAD}{serialised(description, level=1)}  <Layout>\n")


def _line(line: Line, name: str) -> Element:
    made = element("TextLine", ID=name, **_placed(line.box))
    if not is_right_to_left(line.text):
        made.attrib.update(LANG=LATIN_SCRIPT, BASEDIRECTION="ltr")
    for number, word in enumerate(line.words, 1):
        if number > 1:
            made.append(element("SP"))
        identity = f"{name}_word_{number}"
        made.append(
            element(
                "String", ID=identity, **_placed(word.box), CONTENT=word.text, WC=f"{word.confidence:.4f}"
            )
        )
    return made


def _placed(box: Box) -> dict[str, str]:
    return dict(zip(("HPOS", "VPOS", "WIDTH", "HEIGHT"), map(str, box), strict=True))
