"""PAGE XML of 2019, which kraken, eScriptorium and Transkribus read. A file holds one page."""

from collections.abc import Sequence
from datetime import UTC, datetime
from xml.etree.ElementTree import Element

from ...core.errors import UsageError
from ...core.page import Block, Line, Page, Word
from ...core.text.alphabet import is_right_to_left
from ..runtime.version import version
from .line_shapes import corners, outline_and_baseline, points
from .markup import element, serialised
from .pdf_layout import text_lines
from .writer import Scan, Writer

_NAMESPACE = "http://schema.primaresearch.org/PAGE/gts/pagecontent/2019-07-15"
_TYPES = {"heading": "heading", "note": "marginalia", "table": "other"}


class PageXmlWriter(Writer):
    def write_page(self, scan: Scan) -> None:
        if self.pages > 1:
            raise UsageError(
                "A PAGE file holds one page. Use --out-dir with one picture for each page, or ALTO (.xml)."
            )
        page, now = scan.page, datetime.now(UTC).isoformat(timespec="seconds")
        regions = [_region(page, block, f"block_{place}") for place, block in enumerate(page.blocks, 1)]
        order = (
            element("RegionRefIndexed", index=place, regionRef=each.get("id"))
            for place, each in enumerate(regions)
        )
        whole = element(
            "Page",
            *([element("ReadingOrder", element("OrderedGroup", *order, id="order"))] if regions else []),
            *regions,
            imageFilename=scan.source,
            imageWidth=page.size[0],
            imageHeight=page.size[1],
            readingDirection="right-to-left",
        )
        made = (
            element("Creator", text=f"Warraq {version()}"),
            element("Created", text=now),
            element("LastChange", text=now),
        )
        root = element("PcGts", element("Metadata", *made), whole, xmlns=_NAMESPACE)
        self.write(f'<?xml version="1.0" encoding="UTF-8"?>\n{serialised(root, level=0)}')


def _region(page: Page, block: Block, name: str) -> Element:
    outline = element("Coords", points=points(page, corners(block.upright_box)))
    if block.kind == "picture":
        return element("ImageRegion", outline, id=name)
    # Each line of each cell is a line here, so that a model trained on them is not shown borders.
    cells = [Line(cell, line.cell_edges) for line in block.lines for cell in line.cells or [line.words]]
    stretches = [words for cell in cells for words in text_lines(cell)]
    lines = (_line(page, words, f"{name}_line_{place}") for place, words in enumerate(stretches, 1))
    return element("TextRegion", outline, *lines, id=name, type=_TYPES.get(block.kind, "paragraph"))


def _line(page: Page, words: Sequence[Word], name: str) -> Element:
    line, (outline, baseline) = Line(tuple(words)), outline_and_baseline(words)
    return element(
        "TextLine",
        element("Coords", points=points(page, outline)),
        element("Baseline", points=points(page, baseline)),
        element("TextEquiv", element("Unicode", text=line.text), conf=f"{line.confidence:.4f}"),
        id=name,
        readingDirection="right-to-left" if is_right_to_left(line.text) else "left-to-right",
    )
