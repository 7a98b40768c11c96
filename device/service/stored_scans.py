"""A page of the journal as it stands today, and as the formats and destinations take it."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from ...core.errors import UsageError
from ...core.forms.form import FormField
from ...core.forms.marking import with_fields
from ...core.forms.remarking import pair_fields, remarked, unmarked
from ...core.page import Page
from ..formats import Scan
from ..inputs.form_file import read_fields
from ..inputs.kept_copy import from_kept_copy
from ..store.journal import Journal


def paired_with_form(journal: Journal, scan: int, stored: Page) -> list[tuple[int, FormField]] | None:
    """The form's fields that `stored` has, each with its place there. None if the form is gone."""
    with suppress(UsageError):
        if stored.fields and (form := journal.table_of(scan)):
            return pair_fields(stored.fields, read_fields(Path(form))[1]) or None
    return None


def current_page(journal: Journal, scan: int, number: int, *, marks: bool = True, lines: bool = True) -> Page:
    """With its corrections, and the names and answers that its form has now.

    A table needs no `lines` of a form's page, and they take most of the time.
    """
    page = journal.page(scan, number, field_lines=False)
    if not page.fields:
        return page
    pairs = paired_with_form(journal, scan, page)
    fields = [remarked(page.fields[place], wanted) for place, wanted in pairs] if pairs else list(page.fields)
    fields = fields if marks else list(map(unmarked, fields))
    return with_fields(page, fields) if lines else replace(page, fields=tuple(fields))


def stored_scan(
    journal: Journal,
    scan: int,
    number: int,
    with_picture: bool = False,
    marks: bool = True,
    lines: bool = True,
) -> Scan:
    picture = from_kept_copy(journal.picture(scan, number)) if with_picture else None
    return Scan(
        journal.name(scan), number, current_page(journal, scan, number, marks=marks, lines=lines), picture
    )
