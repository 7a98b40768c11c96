"""ALTO 4.3, the XML in which libraries keep recognised text. Boxes are in the picture as displayed."""

from collections.abc import Iterator
from itertools import count
from xml.etree.ElementTree import Element

from ...core.page import Block, Box, Line, Page
from ...core.text.alphabet import is_right_to_left
from ..runtime.version import version
from .line_shapes import corners, outline_and_baseline, points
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
        line_numbers = count(1)
        space = element("PrintSpace", **_placed((0, 0, *page.size)))
        for number, block in enumerate(page.blocks, 1):
            space.extend(_block(page, block, f"{name}_block_{number}", name, line_numbers))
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


def _block(page: Page, block: Block, name: str, page_name: str, line_numbers: Iterator[int]) -> list[Element]:
    if block.kind == "picture":
        return [element("Illustration", ID=name, **_placed(block.box))]
    lines = [
        _line(page, line, f"{page_name}_line_{next(line_numbers)}") for line in block.lines if line.words
    ]
    shape, rotation = _shape(points(page, corners(block.upright_box))), f"{page.rotation:.2f}"
    made = element(
        "TextBlock",
        shape,
        *lines,
        ID=name,
        **_placed(block.box),
        ROTATION=rotation,
        LANG="ar",
        BASEDIRECTION="rtl",
    )
    return [made] if lines else []


def _shape(outline: str) -> Element:
    return element("Shape", element("Polygon", POINTS=outline))


def _line(page: Page, line: Line, name: str) -> Element:
    outline, baseline = (points(page, each) for each in outline_and_baseline(line.words))
    made = element("TextLine", _shape(outline), ID=name, **_placed(line.box), BASELINE=baseline)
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
