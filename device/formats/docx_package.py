"""The zip file that a `.docx` is, through python-docx.

Used plainly, python-docx holds the whole document: 232 MB for the 2,000 pages that a file may have.
So it is given one sheet at a time, and each sheet's paragraphs go straight into a file.
"""

import io
import shutil
from collections.abc import Iterable
from itertools import count, islice
from tempfile import SpooledTemporaryFile
from typing import BinaryIO
from zipfile import ZIP_DEFLATED, ZIP_STORED, ZipFile

from docx.document import Document
from docx.enum.table import WD_TABLE_ALIGNMENT, WD_TABLE_DIRECTION
from docx.enum.text import WD_ALIGN_PARAGRAPH, WD_COLOR_INDEX
from docx.opc.constants import RELATIONSHIP_TYPE
from docx.oxml import OxmlElement
from docx.oxml.shape import CT_Inline
from docx.shared import Pt
from docx.text.paragraph import Paragraph as WordParagraph

from ...core.text.list_markers import Marker
from .docx_styles import blank_document, set_font
from .paragraphs import Paragraph
from .typesetting import (
    LINE_SPACING,
    Sheet,
    TypesetPicture,
    TypesetTable,
    size_of,
)

_MAIN_PART, _LINKS = "word/document.xml", "word/_rels/document.xml.rels"
_PICTURE_LINK = '<Relationship Id="picture{0}" Type="{1}" Target="media/picture{0}.jpeg"/>'
_SIDES = {
    "left": WD_ALIGN_PARAGRAPH.LEFT,
    "center": WD_ALIGN_PARAGRAPH.CENTER,
    "right": WD_ALIGN_PARAGRAPH.RIGHT,
}


def write_package(
    stream: BinaryIO, sheets: Iterable[Sheet], lists: list[Marker], font: str, size: float
) -> None:
    document, blank, links = blank_document(font, size, lists), io.BytesIO(), ""
    document.save(blank)
    head, _, tail = _main_part(document)
    with (
        ZipFile(blank) as parts,
        ZipFile(stream, "w", ZIP_DEFLATED) as package,
        SpooledTemporaryFile(2**20) as body,
    ):
        for name in parts.namelist():
            if name not in (_MAIN_PART, _LINKS):
                package.writestr(name, parts.read(name))
        picture_numbers = count(1)
        for place, sheet in enumerate(sheets):
            for part in sheet.parts:
                if isinstance(part, TypesetTable):
                    _add_table(document, part, font)
                elif isinstance(part, TypesetPicture):
                    number = next(picture_numbers)
                    package.writestr(f"word/media/picture{number}.jpeg", part.jpeg, ZIP_STORED)
                    links += _PICTURE_LINK.format(number, RELATIONSHIP_TYPE.IMAGE)
                    _add_picture(document.add_paragraph(), part, number, sheet.spacing)
                else:
                    _add_paragraph(document, part, sheet, font, is_shrunk=sheet.font_size != size)
            document.paragraphs[0].paragraph_format.page_break_before = place > 0 or None
            body.write(_main_part(document)[1])
            document.element.body.clear_content()
        package.writestr(
            _LINKS, parts.read(_LINKS).decode().replace("</Relationships>", links + "</Relationships>")
        )
        with package.open(_MAIN_PART, "w") as main:
            main.write(head)
            body.seek(0)
            shutil.copyfileobj(body, main)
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


def _add_picture(paragraph: WordParagraph, picture: TypesetPicture, number: int, spacing: float) -> None:
    paragraph.alignment, paragraph.paragraph_format.space_after = _SIDES[picture.align], Pt(spacing)
    paragraph.paragraph_format.line_spacing = 1
    name, sides = f"picture{number}", (Pt(picture.width), Pt(picture.height))
    paragraph.add_run()._r.add_drawing(CT_Inline.new_pic_inline(number, name, f"{name}.jpeg", *sides))


def _add_paragraph(document: Document, content: Paragraph, sheet: Sheet, font: str, is_shrunk: bool) -> None:
    """A style's own font and size are left to it, so that changing the style changes the text."""
    paragraph, size = document.add_paragraph(), size_of(content.style, sheet.font_size)
    if content.style != "Normal":
        paragraph._p.style = content.style.replace(" ", "")
    if content.list_number:
        paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_ilvl().val = 0
        paragraph._p.get_or_add_pPr().get_or_add_numPr().get_or_add_numId().val = content.list_number
    _fill(paragraph, content, font if content.style == "Normal" or is_shrunk else None, size)
    paragraph.paragraph_format.space_before = Pt(sheet.spacing * content.is_heading)
    paragraph.paragraph_format.space_after = Pt(sheet.spacing)


def _fill(paragraph: WordParagraph, content: Paragraph, font: str | None, size: float) -> None:
    # python-docx has no word for `bidi`. The schema fixes its place among the rest.
    if content.right_to_left:
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
    if content.align == "center":
        paragraph.alignment = WD_ALIGN_PARAGRAPH.CENTER
    elif (content.align == "right") != content.right_to_left:
        paragraph.alignment = WD_ALIGN_PARAGRAPH.RIGHT  # which in Word means the side where lines end
    paragraph.paragraph_format.line_spacing = Pt(size * LINE_SPACING)
    paragraph.paragraph_format.space_after = Pt(0)
    for run in content.runs:
        added = paragraph.add_run(run.text)
        if font:
            set_font(added.font, font, size)
        if run.doubtful:
            added.font.highlight_color = WD_COLOR_INDEX.YELLOW
        if run.right_to_left:
            added.font.rtl = True
