"""The XML of a workbook's first sheet, row by row, and the styles that our cells need."""

import posixpath
import re
from collections.abc import Iterator
from typing import IO, NamedTuple
from xml.sax.saxutils import escape
from zipfile import ZipFile

from lxml import etree
from openpyxl.utils import column_index_from_string, get_column_letter

from .page_rows import NotATable

MAIN = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
_AMBER = "00FDE7B8"
_AS_TEXT = 49  # the built-in number format "@": no formula runs, and no zero is lost
_PIECE = 2**18  # bytes
_ROW = re.compile(rb"\s*(<row\b[^>]*?)(?:/>|>(.*?)</row>)", re.DOTALL)
_CELL = re.compile(rb'<c\b[^>]*?\br="([A-Z]+)\d+"[^>]*?(?:/>|>.*?</c>)', re.DOTALL)
_VALUE = re.compile(rb"<c\b[^>]*>\s*<(?:v|is)\b")  # a formula's cell starts with <f>


class Row(NamedTuple):
    number: int
    tag: bytes  # its opening tag, without the last bracket
    cells: bytes

    @classmethod
    def empty(cls, number: int) -> "Row":
        return cls(number, b'<row r="%d"' % number, b"")

    def xml(self) -> bytes:
        return b"%s>%s</row>" % (self.tag, self.cells)

    @property
    def has_values(self) -> bool:
        return bool(_VALUE.search(self.cells))

    @property
    def width(self) -> int:
        """The column of its last cell that holds anything."""
        last = _CELL.match(self.cells, max(self.cells.rfind(b"<c ", 0, self.cells.rfind(b"</c>") + 1), 0))
        return column_index_from_string(last[1].decode()) if last and b"</c>" in last[0] else 0

    def text(self, column: int, shared: list[str]) -> str:
        place = self.cells.find(f'r="{get_column_letter(column)}{self.number}"'.encode())
        if place < 0 or not (found := _CELL.match(self.cells, self.cells.rfind(b"<c ", 0, place))):
            return ""
        cell = _parsed(found[0])
        value = cell.findtext("v") or "".join(each.text or "" for each in cell.iter("t"))
        return shared[int(value)] if cell.get("t") == "s" and value else value

    def with_cells(self, new: dict[int, bytes]) -> "Row":
        """Its other cells stay: someone may have put a formula beside the table."""
        cells = {column_index_from_string(cell[1].decode()): cell[0] for cell in _CELL.finditer(self.cells)}
        tag = re.sub(rb' spans="[^"]*"', b"", self.tag)
        return Row(self.number, tag, b"".join(xml for _, xml in sorted((cells | new).items())))


def cell_xml(row: int, column: int, value: str | int, style: int) -> bytes:
    place = f'<c r="{get_column_letter(column)}{row}"'
    if isinstance(value, int):
        return f"{place}><v>{value}</v></c>".encode()
    if not value:
        return f'{place} s="{style}"/>'.encode()
    text = f'<t xml:space="preserve">{escape(value)}</t>'
    return f'{place} s="{style}" t="inlineStr"><is>{text}</is></c>'.encode()


def sheet_parts(sheet: IO[bytes]) -> Iterator[bytes | Row]:
    """What comes before the rows, each row, and what comes after. Only one row is in memory at a time."""
    data = b""
    while not (start := re.search(rb"<sheetData\s*(/?)>", data)):
        if not (more := sheet.read(_PIECE)):
            raise NotATable("its first sheet is not one that Excel or LibreOffice wrote")
        data += more
    # The sheet's extent is optional, and would be out of date with the next row.
    yield re.sub(rb"<dimension\b[^>]*/>", b"", data[: start.start()]) + b"<sheetData>"
    data, done, number = (b"</sheetData>" if start[1] else b"") + data[start.end() :], 0, 0
    while True:
        if row := _ROW.match(data, done):
            given = re.search(rb'\br="(\d+)"', row[1])
            done, number = row.end(), int(given[1]) if given else number + 1
            yield Row(number, row[1], row[2] or b"")
        elif more := sheet.read(_PIECE):
            data, done = data[done:] + more, 0
        else:
            yield data[done:]
            return


def first_sheet(book: ZipFile) -> str:
    """Its name among the workbook's members."""
    links = {
        link.get("Id"): link.get("Target", "")
        for link in _parsed(book.read("xl/_rels/workbook.xml.rels"))
        if link.get("Type", "").endswith("/worksheet")
    }
    sheets = _parsed(book.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet")
    ids = (value for sheet in sheets for key, value in sheet.items() if key.endswith("}id"))
    return posixpath.join("/xl", [links[each] for each in ids if each in links][0]).lstrip("/")


def shared_strings(book: ZipFile) -> list[str]:
    """Excel keeps each text once, and its cells give only its number."""
    strings = []
    for name in (name for name in book.namelist() if name.lower().endswith("/sharedstrings.xml")):
        with book.open(name) as file:
            for _, item in etree.iterparse(file, tag="{*}si", resolve_entities=False):
                strings.append("".join(each.text or "" for each in item.iter("{*}t")))
                item.clear()
    return strings


def with_our_styles(xml: bytes) -> tuple[bytes, dict[str, int]]:
    """The workbook's styles with ours among them, and the numbers of ours."""
    styles = _parsed(xml)

    def number_of(group: str, wanted: str) -> int:
        (element,) = _parsed(f'<all xmlns="{MAIN}">{wanted}</all>'.encode())
        (parent,) = styles.iterfind(f"{{*}}{group}")
        if _facts(element) not in map(_facts, parent):
            parent.append(element)
            parent.set("count", str(len(parent)))
        return list(map(_facts, parent)).index(_facts(element))

    def style(font: int = 0, fill: int = 0, wraps: int = 0) -> int:
        uses = f'numFmtId="{_AS_TEXT}" fontId="{font}" fillId="{fill}" borderId="0" xfId="0"'
        applies = 'applyNumberFormat="1" applyFont="1" applyFill="1" applyAlignment="1"'
        return number_of(
            "cellXfs", f'<xf {uses} {applies}><alignment vertical="top" wrapText="{wraps}"/></xf>'
        )

    bold = number_of("fonts", '<font><b/><sz val="11"/><name val="Calibri"/></font>')
    amber = number_of(
        "fills", f'<fill><patternFill patternType="solid"><fgColor rgb="{_AMBER}"/></patternFill></fill>'
    )
    numbers = {
        "heading": style(font=bold),
        "sure": style(),
        "sure, wrapped": style(wraps=1),
        "doubtful": style(fill=amber),
        "doubtful, wrapped": style(fill=amber, wraps=1),
    }
    return etree.tostring(styles, xml_declaration=True, encoding="UTF-8"), numbers


def _parsed(xml: bytes) -> etree._Element:
    return etree.fromstring(xml, etree.XMLParser(resolve_entities=False))


def _facts(element: etree._Element) -> list[tuple[str, dict[str, str]]]:
    return [(each.tag, dict(each.attrib)) for each in element.iter()]
