"""Rich Text Format, which Word opens as `.rtf` or as `.doc`."""

import re
import struct
from itertools import accumulate

from ..runtime.console import as_text
from .paragraphs import Paragraph, Run
from .typesetting import (
    BORDER,
    CELL_PADDING,
    LINE_SPACING,
    MARGIN,
    SHEET_HEIGHT,
    SHEET_WIDTH,
    TableCell,
    TypesetTable,
    typeset,
)
from .writer import Scan, Writer

_ARABIC = 1025  # Windows's number for the language
_NOT_PLAIN = re.compile(r"[^ -~]|[\\{}]")


class RtfWriter(Writer):
    has_headings = True

    def start(self) -> None:
        font = _escaped(as_text(self.style.font).replace(";", " "))  # a semicolon ends the name
        margins = "".join(rf"\marg{side}{_twips(MARGIN)}" for side in "lrtb")
        self.write(
            rf"{{\rtf1\fbidis\ansi\ansicpg1256\uc1\deff0\adeff0\adeflang{_ARABIC}"
            rf"{{\fonttbl{{\f0\fbidi\fnil\fcharset178 {font};}}}}"
            r"{\colortbl;\red255\green255\blue0;}"
            rf"\paperw{_twips(SHEET_WIDTH)}\paperh{_twips(SHEET_HEIGHT)}{margins}\rtldoc\sectd\rtlsect"
            "\n"
        )

    def write_page(self, scan: Scan) -> None:
        sheet = typeset(scan.page, self.style)
        for place, block in enumerate(sheet.blocks):
            if isinstance(block, TypesetTable):
                self.write("".join(_row(row, block.font_size) for row in block.rows))
            else:
                new_sheet = r"\pagebb" if place == 0 and self.pages > 1 else ""
                self.write(_paragraph(block, sheet.font_size, new_sheet) + "\\par\n")

    def finish(self) -> None:
        self.write("}\n")


def _row(cells: list[TableCell], size: float) -> str:
    borders = "".join(rf"\clbrdr{side}\brdrs\brdrw{_twips(BORDER)}" for side in "tlbr")
    ends = accumulate(cell.width for cell in cells)
    shape = "".join(rf"{borders}\cellx{_twips(end)}" for end in ends)
    texts = "".join(_paragraph(cell.paragraph, size, r"\intbl") + r"\cell" for cell in cells)
    return rf"\trowd\rtlrow\trqc\trgaph{_twips(CELL_PADDING)}{shape}{texts}\row" + "\n"


def _paragraph(paragraph: Paragraph, size: float, controls: str) -> str:
    direction = r"\rtlpar" if paragraph.right_to_left else r"\ltrpar"
    side = r"\qr" if paragraph.flush_right else r"\ql"
    text = "".join(_run(run, round(size * 2)) for run in paragraph.runs)
    return rf"\pard\plain{direction}{side}\sl-{_twips(size * LINE_SPACING)}\slmult0{controls}{text}"


def _run(run: Run, half_points: int) -> str:
    # A run names its Latin and its complex-script font, and the one named last is in force.
    latin = rf"\ltrch\fcs0\f0\fs{half_points}"
    arabic = rf"\rtlch\fcs1\af0\afs{half_points}\alang{_ARABIC}"
    fonts = latin + arabic if run.right_to_left else arabic + latin
    highlight = r"\highlight1" if run.doubtful else ""
    return f"{{{fonts}{highlight} {_escaped(run.text)}}}"


def _escaped(text: str) -> str:
    def escape(found: re.Match[str]) -> str:
        if found[0].isascii():
            return "\\" + found[0]
        units = struct.iter_unpack("<h", found[0].encode("utf-16-le"))  # RTF's numbers are signed 16-bit
        return "".join(rf"\u{unit}?" for (unit,) in units)

    return _NOT_PLAIN.sub(escape, text)


def _twips(points: float) -> int:
    return round(points * 20)
