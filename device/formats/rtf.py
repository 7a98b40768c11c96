"""Rich Text Format, which Word opens as `.rtf` or as `.doc`."""

import re
import shutil
import struct
import tempfile
from itertools import accumulate
from typing import get_args

from ...core.text.list_markers import Marker
from ..runtime.console import as_text
from .paragraphs import Paragraph, Run, Style
from .typesetting import (
    BORDER,
    CELL_PADDING,
    INDENT,
    LINE_SPACING,
    MARGIN,
    SECOND_HALF_LINE,
    SHEET_HEIGHT,
    SHEET_WIDTH,
    TableCell,
    TypesetPicture,
    TypesetTable,
    Typesetter,
    size_of,
)
from .writer import Scan, Writer

_ARABIC = 1025  # Windows's number for the language
_NOT_PLAIN = re.compile(r"[^ -~]|[\\{}]")
_STYLES = get_args(Style)
_SIDES = {"right": r"\qr", "center": r"\qc", "left": r"\ql"}
_COUNTINGS = {"decimal": 0, "latin": 4, "bullet": 23, "abjad": 48}  # as RTF numbers them


class RtfWriter(Writer):
    """The head lists the document's lists, so the pages wait in a temporary file until the last is set."""

    has_headings = True

    def start(self) -> None:
        self._typesetter = Typesetter(self.style)
        self._pages = tempfile.SpooledTemporaryFile(2**20)  # noqa: SIM115 (closed by `finish` or `abandon`)

    def write_page(self, scan: Scan) -> None:
        sheet = self._typesetter.sheet(scan)
        for place, part in enumerate(sheet.parts):
            new_sheet = r"\pagebb" if place == 0 and self.pages > 1 else ""
            if isinstance(part, TypesetTable):
                text = "".join(_row(row, part.font_size) for row in part.rows)
            elif isinstance(part, TypesetPicture):
                text = _picture(part, new_sheet)
            else:
                spacing = rf"\sb{_twips(sheet.spacing * part.is_heading)}\sa{_twips(sheet.spacing)}"
                text = _paragraph(part, size_of(part.style, sheet.font_size), new_sheet + spacing) + "\\par\n"
            self._pages.write(text.encode())

    def finish(self) -> None:
        font = _escaped(as_text(self.style.font).replace(";", " "))  # a semicolon ends the name
        margins = "".join(rf"\marg{side}{_twips(MARGIN)}" for side in "lrtb")
        self.write(
            rf"{{\rtf1\fbidis\ansi\ansicpg1256\uc1\deff0\adeff0\adeflang{_ARABIC}"
            rf"{{\fonttbl{{\f0\fbidi\fnil\fcharset178 {font};}}}}"
            r"{\colortbl;\red255\green255\blue0;}"
            rf"{_style_sheet(self.style.font_size)}{_list_tables(self._typesetter.lists)}"
            rf"\paperw{_twips(SHEET_WIDTH)}\paperh{_twips(SHEET_HEIGHT)}{margins}\rtldoc\sectd\rtlsect"
            "\n"
        )
        with self._pages as pages:
            pages.seek(0)
            shutil.copyfileobj(pages, self.stream)
        self.write("}\n")

    def abandon(self) -> None:
        self._pages.close()


def _style_sheet(size: float) -> str:
    styles = (
        rf"{{{_style(style)}\fs{round(2 * size_of(style, size))} {style.replace('Heading', 'heading')};}}"
        for style in _STYLES
    )
    return rf"{{\stylesheet{''.join(styles)}}}"


def _style(style: Style) -> str:
    """In RTF, a paragraph repeats what its style says."""
    controls = rf"\s{_STYLES.index(style)}"
    if style.startswith("Heading"):
        return controls + rf"\keepn\outlinelevel{int(style[-1]) - 1}\b\ab"
    return controls + rf"\lin{_twips(INDENT)}\tx{_twips(SECOND_HALF_LINE)}" * (style == "Verse")


def _list_tables(lists: list[Marker]) -> str:
    described, used = "", ""
    for number, marker in enumerate(lists, 1):
        text = rf"\'{len(marker.pattern):02x}" + _escaped(marker.pattern).replace("%", r"\'00")
        place = rf"\'{marker.pattern.index('%') + 1:02x}" if "%" in marker.pattern else ""
        described += (
            rf"{{\list\listtemplateid{number}\listsimple{{\listlevel\levelnfc{_COUNTINGS[marker.counting]}"
            rf"\levelstartat{marker.number}{{\leveltext{text};}}{{\levelnumbers{place};}}}}\listid{number}}}"
        )
        used += rf"{{\listoverride\listid{number}\listoverridecount0\ls{number}}}"
    return rf"{{\*\listtable{described}}}{{\*\listoverridetable{used}}}" if lists else ""


def _picture(picture: TypesetPicture, controls: str) -> str:
    sides = rf"\picwgoal{_twips(picture.width)}\pichgoal{_twips(picture.height)}"
    data = picture.jpeg.hex("\n", 64)
    return rf"\pard\plain\ltrpar{_SIDES[picture.align]}{controls}{{\pict\jpegblip{sides} {data}}}\par" + "\n"


def _row(cells: list[TableCell], size: float) -> str:
    borders = "".join(rf"\clbrdr{side}\brdrs\brdrw{_twips(BORDER)}" for side in "tlbr")
    ends = accumulate(cell.width for cell in cells)
    shape = "".join(rf"{borders}\cellx{_twips(end)}" for end in ends)
    texts = "".join(_paragraph(cell.paragraph, size, r"\intbl") + r"\cell" for cell in cells)
    return rf"\trowd\rtlrow\trqc\trgaph{_twips(CELL_PADDING)}{shape}{texts}\row" + "\n"


def _paragraph(paragraph: Paragraph, size: float, controls: str) -> str:
    direction = r"\rtlpar" if paragraph.right_to_left else r"\ltrpar"
    side = _SIDES[paragraph.align] + _style(paragraph.style)
    if paragraph.list_number:
        side += rf"\ls{paragraph.list_number}\ilvl0\fi-{_twips(INDENT)}\lin{_twips(INDENT)}"
    text = "".join(_run(run, round(size * 2), paragraph.is_heading) for run in paragraph.runs)
    return rf"\pard\plain{direction}{side}\sl-{_twips(size * LINE_SPACING)}\slmult0{controls}{text}"


def _run(run: Run, half_points: int, is_bold: bool) -> str:
    # A run names its Latin and its complex-script font, and the one named last is in force.
    latin = rf"\ltrch\fcs0\f0\fs{half_points}" + r"\b" * is_bold
    arabic = rf"\rtlch\fcs1\af0\afs{half_points}\alang{_ARABIC}" + r"\ab" * is_bold
    fonts = latin + arabic if run.right_to_left else arabic + latin
    highlight = r"\highlight1" if run.doubtful else ""
    return f"{{{fonts}{highlight} {_escaped(run.text)}}}"


def _escaped(text: str) -> str:
    def escape(found: re.Match[str]) -> str:
        if found[0].isascii():
            return "\\tab " if found[0] == "\t" else "\\" + found[0]
        units = struct.iter_unpack("<h", found[0].encode("utf-16-le"))  # RTF's numbers are signed 16-bit
        return "".join(rf"\u{unit}?" for (unit,) in units)

    return _NOT_PLAIN.sub(escape, text)


def _twips(points: float) -> int:
    return round(points * 20)
