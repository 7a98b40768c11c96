"""The routes that keep forms, choose one, and give and correct the table of what was read with it."""

import io
from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, request, send_file
from flask.typing import ResponseReturnValue

from ...core.errors import UsageError
from ...core.forms.form import FormField
from ...core.forms.typed_values import typed_value, with_value
from ...core.page import Page
from ..inputs.form_file import as_table, as_toml, form_name, read_fields
from ..outputs import Scan, render
from ..service import NoSuchScan, Record
from .access import read_page, read_record
from .answers import download, page_json
from .pictures import blank_picture, field_picture
from .site import Refusal, check_not_kiosk, sent_object, sent_text, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("forms", __name__, url_prefix="/api")


@routes.get("/forms")
def listed() -> ResponseReturnValue:
    shelf, chosen = site().forms, site().service.form
    forms = [{"name": name, "own": shelf.is_own(name)} for name in shelf.paths()]
    return {"forms": forms, "chosen": form_name(Path(chosen)) if chosen else ""}


@routes.put("/form")
def choose() -> ResponseReturnValue:
    check_not_kiosk()
    name = sent_text("name")
    site().service.choose_form(name and str(site().forms.path(name)))
    return "", 204


@routes.post("/forms/<name>")
def upload_blank(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    with uploaded_file() as file:
        return show(site().service.compute(site().forms.add, name, Path(file.name), uploaded_name()))


@routes.get("/forms/<name>")
def show(name: str) -> ResponseReturnValue:
    check_not_kiosk()  # it holds a worksheet's answers
    blank, fields = read_fields(site().forms.path(name))
    size = site().in_turn(site().forms.blank_size, blank)
    return {
        "name": name,
        "own": site().forms.is_own(name),
        "size": size,
        "fields": list(map(as_table, fields)),
    }


@routes.put("/forms/<name>")
def set_fields(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    site().service.compute(site().forms.set_fields, name, sent_object().get("fields"))
    return show(name)


@routes.delete("/forms/<name>")
def remove(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    path = str(site().forms.path(name))
    site().forms.remove(name)
    if site().service.form == path:
        site().service.choose_form("")
    return "", 204


@routes.get("/forms/<name>/blank")
def blank(name: str) -> ResponseReturnValue:
    path, _ = read_fields(site().forms.path(name))
    return Response(site().in_turn(blank_picture, path), mimetype="image/png")


@routes.get("/forms/<name>/form.toml")
def form_file(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    content = as_toml("blank.png", read_fields(site().forms.path(name))[1]).encode()
    return send_file(io.BytesIO(content), "application/toml", True, "form.toml")


@routes.get("/forms/<name>/rows")
def rows(name: str) -> ResponseReturnValue:
    """Only the pages after the scan `after`, and each without its lines, since a batch is long."""
    after = request.args.get("after", 0, int)
    return {"pages": [page_json(*each) | {"lines": []} for each in _batch(name, after)]}


@routes.get("/forms/<name>/table.<any(csv, xlsx):extension>")
def table(name: str, extension: str) -> ResponseReturnValue:
    scans = [Scan(record.name, number, page) for record, number, page in _batch(name)]
    if not scans:
        raise Refusal(409, "not_read", "No page has been read with this form yet.")
    return download(site().in_turn(render, f".{extension}", scans, site().settings), name, extension)


_FIELD = "/scans/<int(max=9007199254740991):scan>/pages/<int:number>/fields/<int:place>"


@routes.put(_FIELD)
def correct(scan: int, number: int, place: int) -> ResponseReturnValue:
    sent = sent_object()
    if "value" not in sent:
        raise Refusal(400, "bad_request", 'Send a JSON object with a "value".')
    with site().correcting:
        record, page = _having_field(scan, number, place)
        page = with_typed_value(record, page, place, sent["value"])
        site().service.correct(scan, number, page)
    return page_json(record, number, page)


@routes.get(f"{_FIELD}/picture")
def picture(scan: int, number: int, place: int) -> ResponseReturnValue:
    _, page = _having_field(scan, number, place)
    jpeg = site().in_turn(
        field_picture, site().service.picture(scan, number), page, page.fields[place].upright_box
    )
    return Response(jpeg, mimetype="image/jpeg")


def with_typed_value(record: Record, page: Page, place: int, typed: Any) -> Page:
    """`page` with the field at `place` set to what was typed. A value of the wrong kind is refused."""
    field = page.fields[place]
    # A form that has since been changed or removed must not make its pages uncorrectable.
    wanted = FormField(field.name, "tick" if isinstance(field.value, bool) else "text", field.box)
    with suppress(UsageError):
        wanted = next((each for each in read_fields(Path(record.form))[1] if each.name == field.name), wanted)
    try:
        value = typed_value(wanted, typed)
    except ValueError as error:
        raise Refusal(422, "bad_value", f"{field.name}: {error}") from error
    return with_value(
        page, place, wanted, value.encode(errors="replace").decode() if isinstance(value, str) else value
    )


def _having_field(scan: int, number: int, place: int) -> tuple[Record, Page]:
    record, page = read_page(scan, number)
    if place >= len(page.fields):
        raise NoSuchScan(f"Page {number} of scan {scan} has no field {place}.")
    return record, page


def _batch(name: str, after: int = 0) -> list[tuple[Record, int, Page]]:
    check_not_kiosk()
    service, batch = site().service, []
    for scan, number in service.pages_read_with(str(site().forms.path(name))):
        with suppress(NoSuchScan):  # It was erased meanwhile.
            batch += [(read_record(scan), number, service.page(scan, number))] if scan > after else []
    return batch
