"""The class's table: a sheet of pupils, one of the hardest words, and one of the kinds of mistake."""

import io
from collections.abc import Sequence

import openpyxl
from openpyxl.styles import Alignment, Font
from openpyxl.worksheet.worksheet import Worksheet

from ...core.dictation.pupils import commonest_mistakes, hardest_words, tally
from ...core.text.mistakes import MISTAKES
from ..runtime.console import as_text
from .arabic import ARABIC
from .pupil import Pupil

_Cell = str | int | None

_MARKS = "right", "wrong", "missing", "check", "out_of"
_NARROWEST, _WIDEST = 12, 45  # characters, of a column
_HEADING_POINTS = 48  # three lines


def class_workbook(pupils: Sequence[Pupil]) -> bytes:
    book, file = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.worksheets[0])
    marked = [pupil.words for pupil in pupils if pupil.is_marked]
    headings = ["name", "source", *_MARKS, *MISTAKES, "warnings"]
    _fill(book.create_sheet("التلاميذ pupils"), headings, list(map(_row_of, pupils)))
    words: list[list[_Cell]] = [
        [each.word, each.wrong, each.missing, "، ".join(f"{text} ({count})" for text, count in each.written)]
        for each in hardest_words(marked)
    ]
    _fill(book.create_sheet("الكلمات words"), ["word", "wrong", "missing", "written"], words)
    kinds: list[list[_Cell]] = [
        [f"{ARABIC[kind]} {kind}", count] for kind, count in commonest_mistakes(marked)
    ]
    _fill(book.create_sheet("الأخطاء mistakes"), ["mistake", "count"], kinds)
    book.save(file)
    return file.getvalue()


def _row_of(pupil: Pupil) -> list[_Cell]:
    marks, kinds = tally(pupil.words), dict(commonest_mistakes([pupil.words]))
    counts = [*(marks[each] for each in _MARKS), *(kinds.get(kind, 0) for kind in MISTAKES)]
    files = ", ".join(dict.fromkeys(source for source, _ in pupil.sources))
    return [
        pupil.name,
        files,
        *(count if pupil.is_marked else None for count in counts),
        " ".join(pupil.warnings),
    ]


def _fill(sheet: Worksheet, headings: Sequence[str], rows: Sequence[Sequence[_Cell]]) -> None:
    sheet.sheet_view.rightToLeft, sheet.freeze_panes = True, "B2"
    sheet.row_dimensions[1].height = _HEADING_POINTS
    for column, heading in enumerate(headings, 1):
        top = sheet.cell(1, column, f"{ARABIC[heading]}\n{heading}")
        top.font, top.alignment = Font(bold=True), Alignment("center", "center", wrap_text=True)
        longest = max([len(heading), *(len(str(row[column - 1])) for row in rows)])
        sheet.column_dimensions[top.column_letter].width = min(max(longest + 3, _NARROWEST), _WIDEST)
        for number, value in enumerate((row[column - 1] for row in rows), 2):
            cell = sheet.cell(number, column, as_text(value) if isinstance(value, str) else value)
            if isinstance(value, str):  # Text that starts with = must not run as a formula.
                cell.data_type, cell.number_format = "s", "@"
