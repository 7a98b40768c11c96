"""hOCR 1.2: HTML whose classes and titles carry the layout. Boxes are in the picture as displayed."""

import re
from itertools import count
from xml.etree.ElementTree import Element

from ...core.page import Box, Line
from ...core.text.alphabet import is_right_to_left
from ..runtime.version import version
from .markup import LATIN_SCRIPT, element, serialised
from .writer import Scan, Writer

_HEAD = """<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE html>
<html xmlns="http://www.w3.org/1999/xhtml" xml:lang="ar" lang="ar" dir="rtl">
  <head>
    <meta http-equiv="Content-Type" content="text/html; charset=utf-8"/>
    <title>Warraq</title>
    <meta name="ocr-system" content="Warraq {version}"/>
    <meta name="ocr-langs" content="ar"/>
    <meta name="ocr-capabilities" content="ocr_page ocr_carea ocr_photo ocr_par ocr_line ocrx_word ocrp_lang ocrp_dir ocrp_wconf"/>
    <style>.ocr_line {{ display: block }} .ocr_page {{ margin-bottom: 3em }}</style>
  </head>
  <body>
"""  # noqa: E501
# Tools split a title at semicolons and end a name at a quote, and few know of any escape but a URL's.
_BREAKS_A_TITLE = re.compile(r'[;"\\]|%(?=[0-9A-Fa-f]{2})')


class HocrWriter(Writer):
    def start(self) -> None:
        self.write(_HEAD.format(version=version()))

    def write_page(self, scan: Scan) -> None:
        page, name = scan.page, f"page_{self.pages}"
        image = _BREAKS_A_TITLE.sub(lambda found: f"%{ord(found[0]):02X}", scan.source)
        title = f'image "{image}"; {_bbox((0, 0, *page.size))}; ppageno {self.pages - 1}'
        whole = element("div", class_="ocr_page", id=name, title=title)
        angle, line_numbers = round(page.rotation) % 360, count(1)
        for number, block in enumerate(page.blocks, 1):
            around, written = _bbox(block.box), [line for line in block.lines if line.words]
            if block.kind == "picture":
                whole.append(element("div", class_="ocr_photo", id=f"{name}_block_{number}", title=around))
            elif lines := [_line(line, f"{name}_line_{next(line_numbers)}", angle) for line in written]:
                paragraph = element(
                    "p",
                    *lines,
                    class_="ocr_par",
                    id=f"{name}_par_{number}",
                    lang="ar",
                    dir="rtl",
                    title=around,
                )
                whole.append(
                    element("div", paragraph, class_="ocr_carea", id=f"{name}_block_{number}", title=around)
                )
        self.write(serialised(whole, level=2, self_closing=False))  # a browser ignores the slash of <div/>

    def finish(self) -> None:
        self.write("  </body>\n</html>\n")


def _line(line: Line, name: str, angle: int) -> Element:
    words = (
        element(
            "span",
            text=word.text,
            class_="ocrx_word",
            id=f"{name}_word_{number}",
            title=f"{_bbox(word.box)}; x_wconf {round(100 * word.confidence)}",
        )
        for number, word in enumerate(line.words, 1)
    )
    title = _bbox(line.box) + (f"; textangle {angle}" if angle else "")
    direction = {} if is_right_to_left(line.text) else {"lang": LATIN_SCRIPT, "dir": "ltr"}
    return element("span", *words, class_="ocr_line", id=name, title=title, **direction)


def _bbox(box: Box) -> str:
    x, y, width, height = box
    return f"bbox {x} {y} {x + width} {y + height}"
