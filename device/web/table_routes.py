"""The routes that give a form's table, clear it, and correct one value in it."""

import json
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from flask import Blueprint, Response, request, stream_with_context
from flask.typing import ResponseReturnValue

from ...core.forms.form import FormField
from ...core.forms.marking import with_fields
from ...core.forms.remarking import remarked
from ...core.forms.typed_values import BadValue, confirmed, typed_value
from ...core.page import Page
from ..service.stored_scans import paired_with_form
from ..store.records import NoSuchScan, Record
from .access import read_page, shown_page
from .answers import download, page_json
from .editions import check_unchanged, with_etag
from .pictures import field_picture
from .site import Refusal, check_not_kiosk, sent_object, site

routes = Blueprint("tables", __name__, url_prefix="/api")

_FIELD = "/scans/<int(max=9007199254740991):scan>/pages/<int:number>/fields/<int:place>"


@routes.get("/forms/<name>/rows")
def rows(name: str) -> ResponseReturnValue:
    """Each page without its lines, and one at a time, since a table can be long."""
    pages, skip = _rows(name, request.args.get("after", 0, int)), max(request.args.get("skip", 0, int), 0)
    asked = pages[skip:][: max(request.args.get("limit", len(pages), int), 0)]

    def described() -> Iterator[dict[str, Any]]:
        for scan, number in asked:
            with suppress(NoSuchScan):  # It was removed meanwhile.
                record, page = site().service.journal.get(scan), shown_page(scan, number)
                of_lines = {"text": page.text, "confidence": round(page.confidence, 4), "lines": []}
                # Only a page that is no form needs its lines described, for its ETag.
                yield page_json(record, number, replace(page, lines=()) if page.fields else page) | of_lines

    def pieces() -> Iterator[bytes]:
        yield b'{"count": %d, "pages": [' % len(pages)
        for place, page in enumerate(described()):
            yield b"," * bool(place) + json.dumps(page, ensure_ascii=False).encode(errors="replace")
        yield b"]}"

    return Response(stream_with_context(pieces()), mimetype="application/json")


@routes.delete("/forms/<name>/rows")
def clear(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    form = str(site().forms.path(name))
    site().service.tables.clear(form)
    site().service.close_table(form)
    return "", 204


@routes.get("/forms/<name>/table.<any(csv, xlsx):extension>")
def table(name: str, extension: str) -> ResponseReturnValue:
    if not (pages := _rows(name)):
        raise Refusal(409, "not_read", "No page has been read with this form yet.")
    return download(site().in_turn(site().service.render, pages, f".{extension}"), name, extension)


@routes.put(_FIELD)
def correct(scan: int, number: int, place: int) -> ResponseReturnValue:
    sent = sent_object()
    if "value" not in sent:
        raise Refusal(400, "bad_request", 'Send a JSON object with a "value".')
    with site().correcting:
        record, page = read_page(scan, number)
        check_unchanged(page_json(record, number, page))  # First, for the form may have lost that field.
        _having_field(scan, number, place)
        correct_fields(scan, number, {place: sent["value"]})
        return with_etag(page_json(record, number, shown_page(scan, number)))


@routes.get(f"{_FIELD}/picture")
def picture(scan: int, number: int, place: int) -> ResponseReturnValue:
    _, page = _having_field(scan, number, place)
    jpeg = site().in_turn(
        field_picture, site().service.journal.picture(scan, number), page, page.fields[place].upright_box
    )
    return Response(jpeg, mimetype="image/jpeg")


def correct_fields(scan: int, number: int, typed: Mapping[int, Any]) -> None:
    """Store what was typed, by each field's place on the page as shown. One bad value refuses them all.

    The stored page keeps the fields that its form has lost, for they may be put back.
    """
    journal = site().service.journal
    stored = journal.page(scan, number)
    fields, pairs = list(stored.fields), paired_with_form(journal, scan, stored) or _without_form(stored)
    for shown_at, value in typed.items():
        place, wanted = pairs[shown_at]
        fields[place] = confirmed(remarked(fields[place], wanted), wanted, _checked(wanted, value))
    if typed:
        journal.correct(scan, number, with_fields(stored, fields))


def _without_form(page: Page) -> list[tuple[int, FormField]]:
    """A form that has been removed must not make its pages uncorrectable."""
    plain = (FormField(each.name, "text", each.box, answer=each.answer, id=each.id) for each in page.fields)
    return [
        (place, replace(field, kind="tick") if isinstance(page.fields[place].value, bool) else field)
        for place, field in enumerate(plain)
    ]


def _checked(wanted: FormField, typed: Any) -> str | bool | None:
    try:
        value = typed_value(wanted, typed)
    except BadValue as error:
        facts = {"reason": error.reason, **error.details}
        raise Refusal(422, "bad_value", f"{wanted.name}: {error}", facts) from error
    return value.encode(errors="replace").decode() if isinstance(value, str) else value


def _having_field(scan: int, number: int, place: int) -> tuple[Record, Page]:
    record, page = read_page(scan, number)
    if place >= len(page.fields):
        raise NoSuchScan(f"Page {number} of scan {scan} has no field {place}.")
    return record, page


def _rows(name: str, after: int = 0) -> list[tuple[int, int]]:
    check_not_kiosk()
    return site().service.tables.rows(str(site().forms.path(name)), after)
