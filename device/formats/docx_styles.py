"""An empty Word document, with the styles and the lists that its pages will use."""

from datetime import UTC, datetime
from typing import get_args

import docx
from docx.document import Document
from docx.enum.style import WD_STYLE_TYPE
from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import nsdecls, qn
from docx.shared import Pt
from docx.text.font import Font

from ...core.text.list_markers import Marker
from .paragraphs import Style
from .typesetting import INDENT, MARGIN, SECOND_HALF_LINE, SHEET_HEIGHT, SHEET_WIDTH, size_of

_COUNTINGS = {"bullet": "bullet", "decimal": "decimal", "abjad": "arabicAbjad", "latin": "lowerLetter"}


def blank_document(font: str, size: float, lists: list[Marker]) -> Document:
    document = docx.Document()
    about = document.core_properties
    about.author = about.comments = ""
    about.language = "ar"
    about.created = about.modified = datetime.now(UTC)
    sheet = document.sections[0]
    sheet.page_width, sheet.page_height = Pt(SHEET_WIDTH), Pt(SHEET_HEIGHT)
    sheet.left_margin = sheet.right_margin = sheet.top_margin = sheet.bottom_margin = Pt(MARGIN)
    styles = document.styles
    for name in get_args(Style):
        if name not in styles:
            styles.add_style(name, WD_STYLE_TYPE.PARAGRAPH).base_style = styles["Normal"]
        styles[name].element._remove_rPr()  # the template's headings are blue, in a theme's font
        if name.startswith("Heading"):
            styles[name].font.bold = styles[name].font.cs_bold = True
        set_font(styles[name].font, font, size_of(name, size))
    styles["Normal"].element.rPr.append(OxmlElement("w:lang", {qn("w:bidi"): "ar-SA"}))
    styles["Verse"].paragraph_format.left_indent = Pt(
        INDENT
    )  # which in Word means the side where lines start
    styles["Verse"].paragraph_format.tab_stops.add_tab_stop(Pt(SECOND_HALF_LINE))
    _define_lists(document, lists)
    return document


def set_font(font: Font, name: str, size: float) -> None:
    """For Latin and Arabic alike. python-docx has no word for the second."""
    font.name, font.size = name, Pt(size)
    properties = font.element.get_or_add_rPr()
    properties.get_or_add_rFonts().set(qn("w:cs"), name)
    properties.append(OxmlElement("w:szCs", {qn("w:val"): str(round(size * 2))}))


def _define_lists(document: Document, lists: list[Marker]) -> None:
    """In the place of the template's own."""
    numbering = document.part.numbering_part.element
    numbering.clear()
    for link in document.styles.element.xpath("w:style/w:pPr/w:numPr"):
        link.getparent().remove(link)
    for number, marker in enumerate(lists, 1):
        level = (
            f'<w:lvl w:ilvl="0"><w:start w:val="{marker.number}"/>'
            f'<w:numFmt w:val="{_COUNTINGS[marker.counting]}"/>'
            f'<w:lvlText w:val="{marker.pattern.replace("%", "%1")}"/>'
            f'<w:pPr><w:ind w:left="{Pt(INDENT).twips}" w:hanging="{Pt(INDENT).twips}"/></w:pPr></w:lvl>'
        )
        numbering.append(
            parse_xml(f'<w:abstractNum {nsdecls("w")} w:abstractNumId="{number}">{level}</w:abstractNum>')
        )
    for number in range(1, len(lists) + 1):
        numbering.append(
            parse_xml(f'<w:num {nsdecls("w")} w:numId="{number}"><w:abstractNumId w:val="{number}"/></w:num>')
        )
