"""Word's own format, through python-docx.

python-docx holds a whole document in memory. So it is given one page at a time, and each page's
paragraphs go straight into the zip file that a `.docx` is.
"""

import io
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from datetime import UTC, datetime
from zipfile import ZIP_DEFLATED, ZipFile

import docx
from docx.document import Document
from docx.enum.text import WD_COLOR_INDEX
from docx.oxml import OxmlElement
from docx.oxml.ns import qn
from docx.shared import Pt

from .typesetting import LINE_SPACING, MARGIN, SHEET_HEIGHT, SHEET_WIDTH, Run, fitting_size, runs_of
from .writer import Scan, Writer, as_text

_MAIN_PART = "word/document.xml"


class DocxWriter(Writer):
    def start(self) -> None:
        self._open = ExitStack()
        self._font = as_text(self.style.font)
        self._document = _blank_document(self._font)
        archive = self._open.enter_context(ZipFile(self.stream, "w", ZIP_DEFLATED))
        blank = io.BytesIO()
        self._document.save(blank)
        with ZipFile(blank) as parts:
            for name in parts.namelist():
                if name != _MAIN_PART:
                    archive.writestr(name, parts.read(name))
        self._main_part = self._open.enter_context(archive.open(_MAIN_PART, "w"))
        self._main_part.write(self._xml()[0])

    def write_page(self, scan: Scan) -> None:
        size = fitting_size(scan.page, self.style.font_size)
        paragraphs = [runs_of(line, self.style.highlight_below) for line in scan.page.lines]
        for place, runs in enumerate(paragraphs or [iter(())]):
            self._add_paragraph(runs, size, new_sheet=place == 0 and self.pages > 1)
        self._main_part.write(self._xml()[1])
        self._document.element.body.clear_content()

    def finish(self) -> None:
        with self._open:
            self._main_part.write(self._xml()[2])

    def abandon(self) -> None:
        with suppress(OSError):
            self._open.close()

    def _xml(self) -> tuple[bytes, bytes, bytes]:
        """The main part in three: what comes before the paragraphs, they, and what comes after."""
        xml = self._document.part.blob
        start, end = xml.index(b"<w:body>") + len(b"<w:body>"), xml.rindex(b"<w:sectPr")
        return xml[:start], xml[start:end], xml[end:]

    def _add_paragraph(self, runs: Iterable[Run], size: float, new_sheet: bool) -> None:
        paragraph = self._document.add_paragraph()
        shape = paragraph.paragraph_format
        shape.page_break_before = new_sheet or None
        # python-docx has no word for `bidi` or `szCs`. The schema fixes their places among the rest.
        paragraph._p.get_or_add_pPr().append(OxmlElement("w:bidi"))
        shape.line_spacing, shape.space_after = Pt(size * LINE_SPACING), Pt(0)
        for run in runs:
            added = paragraph.add_run(run.text)
            added.font.size = Pt(size)
            properties = added._r.get_or_add_rPr()
            properties.append(OxmlElement("w:szCs", {qn("w:val"): str(round(size * 2))}))
            if run.doubtful:
                added.font.highlight_color = WD_COLOR_INDEX.YELLOW
            if run.right_to_left:
                added.font.rtl = True
            added.font.name = self._font
            properties.get_or_add_rFonts().set(qn("w:cs"), self._font)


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
