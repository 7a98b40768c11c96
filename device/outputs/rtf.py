"""Rich Text Format, which Word opens as `.rtf` or as `.doc`."""

import re
import struct

from .typesetting import LINE_SPACING, MARGIN, SHEET_HEIGHT, SHEET_WIDTH, Run, typeset
from .writer import Scan, Writer, as_text

_ARABIC = 1025  # Windows's number for the language
_NOT_PLAIN = re.compile(r"[^ -~]|[\\{}]")


class RtfWriter(Writer):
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
        size = sheet.font_size
        for place, runs in enumerate(sheet.paragraphs):
            new_sheet = r"\pagebb" if place == 0 and self.pages > 1 else ""
            text = "".join(_run(run, round(size * 2)) for run in runs)
            self.write(
                rf"\pard\plain\rtlpar\qr\sl-{_twips(size * LINE_SPACING)}\slmult0{new_sheet}{text}\par"
            )
            self.write("\n")

    def finish(self) -> None:
        self.write("}\n")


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
