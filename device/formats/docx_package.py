"""The zip file that a `.docx` is, through python-docx.

Used plainly, python-docx holds the whole document: 232 MB for the 2,000 pages that a file may have.
So it is given one sheet at a time, and each sheet's paragraphs go straight into the zip file.
"""

import io
from collections.abc import Iterable
from datetime import UTC, datetime
from itertools import islice
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZipFile

import docx
from docx.document import Document
from docx.enum.table import WD_TABLE_ALIGNMENT, WD_TABLE_DIRECTION
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from .paragraphs import Paragraph
from .typesetting import LINE_SPACING, MARGIN, SHEET_HEIGHT, SHEET_WIDTH, Sheet, TypesetTable

_MAIN_PART = "word/document.xml"


def write_package(stream: BinaryIO, sheets: Iterable[Sheet], font: str) -> None:
    document, blank = _blank_document(font), io.BytesIO()
    document.save(blank)
    head, _, tail = _main_part(document)
    with ZipFile(blank) as parts, ZipFile(stream, "w", ZIP_DEFLATED) as package:
        for name in parts.namelist():
            if name != _MAIN_PART:
                package.writestr(name, parts.read(name))
        with package.open(_MAIN_PART, "w") as main:
            main.write(head)
            for number, sheet in enumerate(sheets):
                for block in sheet.blocks:
                    if isinstance(block, TypesetTable):
                        _add_table(document, block, font)
                    else:
                        _fill(document.add_paragraph(), block, font, sheet.font_size)
                document.paragraphs[0].paragraph_format.page_break_before = number > 0 or None
                main.write(_main_part(document)[1])
                document.element.body.clear_content()
            main.write(tail)


def _main_part(document: Document) -> tuple[bytes, bytes, bytes]:
    """In three: what comes before the paragraphs, they, and what comes after."""
    xml = document.part.blob
    start, end = xml.index(b"<w:body>") + len(b"<w:body>"), xml.rindex(b"<w:sectPr")
    return xml[:start], xml[start:end], xml[end:]


def _add_table(document: Document, table: TypesetTable, font: str) -> None:
    added = document.add_table(0, len(table.widths), style="Table Grid")
    added.autofit, added.table_direction = False, WD_TABLE_DIRECTION.RTL
    added.alignment = WD_TABLE_ALIGNMENT.CENTER
    for column, width in zip(added.columns, table.widths, strict=True):
        column.width = Pt(width)
    for row in table.rows:
        # python-docx's own `merge` searches the whole table for each cell.
        free = iter(added.add_row().cells)
        for cell in row:
            first, *covered = islice(free, cell.span)
            for other in covered:
                other._tc.getparent().remove(other._tc)
            first._tc.grid_span, first.width = cell.span, Pt(cell.width)
            _fill(first.paragraphs[0], cell.paragraph, font, table.font_size)


def _fill(paragraph: WordParagraph, content: Paragraph, font: str, size: float) -> None:
    # python-docx has no word for `bidi` or `szCs`. The schema fixes their places among the rest.
    if content.right_to_left:
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
    elif content.flush_right:
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT
    paragraph.paragraph_format.line_spacing = Pt(size * LINE_SPACING)
    paragraph.paragraph_format.space_after = Pt(0)
    for run in content.runs:
        added = paragraph.add_run(run.text)
        added.font.name, added.font.size = font, Pt(size)
        properties = added._r.get_or_add_rPr()
        properties.get_or_add_rFonts().set(qn("w:cs"), font)
        properties.append(OxmlElement("w:szCs", {qn("w:val"): str(round(size * 2))}))
        if run.doubtful:
            added.font.highlight_color = WD_COLOR_INDEX.YELLOW
        if run.right_to_left:
            added.font.rtl = True


def _blank_document(font: str) -> Document:
    document = docx.Document()
    about = document.core_properties
    about.author = about.comments = ""
    about.language = "ar"
    about.created = about.modified = datetime.now(UTC)
    sheet = document.sections[0]
    sheet.page_width, sheet.page_height = Pt(SHEET_WIDTH), Pt(SHEET_HEIGHT)
    sheet.left_margin = sheet.right_margin = sheet.top_margin = sheet.bottom_margin = Pt(MARGIN)
    normal = document.styles["Normal"]
    normal.font.name = font
    normal.element.rPr.rFonts.set(qn("w:cs"), font)
    normal.element.rPr.append(OxmlElement("w:lang", {qn("w:bidi"): "ar-SA"}))
    return document
