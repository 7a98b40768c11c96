"""A sheet for each table on a document's pages, cell by cell, after the workbook's first sheet."""

import io
import pickle
import re
import zlib
from zipfile import ZIP_DEFLATED, ZipFile

from ...core.page import Page
from ...core.text.alphabet import is_latin
from ..runtime.console import as_text
from .sheet_xml import MAIN, Row, cell_xml, with_our_styles
from .xlsx_table import LONGEST_CELL, column_width

_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_SHEET_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.worksheet+xml"


class TableSheets:
    """The tables wait compressed, until the first sheet is whole."""

    def __init__(self) -> None:
        self._packed: dict[str, bytes] = {}

    def add(self, page: Page, number: int) -> None:
        for place, table in enumerate((block for block in page.blocks if block.kind == "table"), 1):
            rows = [[as_text(cell)[: LONGEST_CELL // 2] for cell in row] for row in table.rows]
            self._packed[f"Page {number} table {place}"] = zlib.compress(
                pickle.dumps((rows, is_latin(table.text)))
            )

    def added_to(self, workbook: bytes) -> bytes:
        if not self._packed:
            return workbook
        # Each of three parts lists the sheets, and a new entry goes before its closing tag.
        entries = {"</sheets>": "", "</Relationships>": "", "</Types>": ""}
        file = io.BytesIO()
        with ZipFile(io.BytesIO(workbook)) as old, ZipFile(file, "w", ZIP_DEFLATED) as new:
            style = with_our_styles(old.read("xl/styles.xml"))[1]["sure"]
            for number, (title, packed) in enumerate(self._packed.items(), 2):
                name = f"xl/worksheets/table{number}.xml"
                rows, from_the_left = pickle.loads(zlib.decompress(packed))
                new.writestr(name, _sheet(rows, from_the_left, style))
                entries["</sheets>"] += (
                    f'<sheet xmlns:r="{_RELATIONSHIPS}" name="{title}" sheetId="{number}"'
                    f' r:id="table{number}"/>'
                )
                entries["</Relationships>"] += (
                    f'<Relationship Id="table{number}" Type="{_RELATIONSHIPS}/worksheet" Target="/{name}"/>'
                )
                entries["</Types>"] += f'<Override PartName="/{name}" ContentType="{_SHEET_TYPE}"/>'
            for name in old.namelist():
                content = old.read(name)
                if name in ("xl/workbook.xml", "xl/_rels/workbook.xml.rels", "[Content_Types].xml"):
                    content = re.sub(
                        "|".join(entries), lambda end: entries[end[0]] + end[0], content.decode()
                    ).encode()
                new.writestr(name, content)
        return file.getvalue()


def _sheet(rows: list[list[str]], from_the_left: bool, style: int) -> bytes:
    widths = "".join(
        f'<col min="{place}" max="{place}" width="{column_width(max(map(len, cells)))}" customWidth="1"/>'
        for place, cells in enumerate(zip(*rows, strict=True), 1)
    )
    cells = b"".join(
        Row.empty(number)
        .with_cells({place: cell_xml(number, place, text, style) for place, text in enumerate(row, 1)})
        .xml()
        for number, row in enumerate(rows, 1)
    )
    view = f'<sheetViews><sheetView workbookViewId="0" rightToLeft="{int(not from_the_left)}"/></sheetViews>'
    head = f'<worksheet xmlns="{MAIN}">{view}<cols>{widths}</cols>'
    return b"%s<sheetData>%s</sheetData></worksheet>" % (head.encode(), cells)
