"""A page as one row of a table: a form's fields, or else its text."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from ...core.forms.marking import SURE, as_text, tally
from ..runtime.console import as_text as without_controls
from .writer import Scan

_FIRST, _LAST = ("source", "page"), ("marks", "out of", "check", "warnings", "id")
MOST_TITLE_ROWS = 20  # that someone may have put above a table's header


class NotATable(ValueError):
    """A file that rows cannot be added to. The message says why, as a clause."""


@dataclass(frozen=True)
class SpreadsheetRow:
    """`doubtful` names the cells that someone should look at."""

    cells: dict[str, str | int]
    doubtful: frozenset[str] = field(default_factory=frozenset)

    @property
    def id(self) -> str | None:
        return str(self.cells["id"]) if "id" in self.cells else None


def row_of(scan: Scan, identity: str | None = None) -> SpreadsheetRow:
    """A page as a row. `identity` goes in the column `id`, by which it is added only once."""
    page, doubtful = scan.page, []
    cells: dict[str, str | int] = {"source": without_controls(scan.source), "page": scan.number}
    for each in page.fields:
        column = f"{each.name} (field)" if each.name in _FIRST + _LAST else each.name
        cells[column] = _lines(as_text(each.value))
        if each.mark:
            cells[f"{each.name} (mark)"] = each.mark
        if each.confidence < SURE or each.mark == "check":
            doubtful.append(column)
    if marks := tally(page.fields):
        cells |= {"marks": marks["right"], "out of": marks["out_of"]}
    if page.fields:
        cells["check"] = "، ".join(doubtful)
    elif "wrong_form" not in page.warnings:
        cells["text"] = _lines(page.text)
    cells["warnings"] = " ".join(page.warnings)
    return SpreadsheetRow(cells | ({"id": identity} if identity else {}), frozenset(doubtful))


def columns_of(rows: Iterable[SpreadsheetRow]) -> list[str]:
    """The header for `rows`: their fields in order, then marks, warnings and id."""
    names = dict.fromkeys(name for row in rows for name in row.cells)
    return sorted(names, key=lambda name: _LAST.index(name) if name in _LAST else -1)


def _lines(text: str) -> str:
    return "\n".join(map(without_controls, text.split("\n")))
