"""The routes that keep forms, and choose one."""

import io
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, send_file
from flask.typing import ResponseReturnValue

from ..inputs.form_file import as_table, as_toml, form_name, read_fields
from .editions import check_unchanged, etag_of, with_etag
from .pictures import blank_picture
from .site import check_not_kiosk, sent_object, sent_text, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("forms", __name__, url_prefix="/api")


@routes.get("/forms")
def listed() -> ResponseReturnValue:
    shelf, chosen = site().forms, site().service.intake.form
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
        name = site().service.compute(site().forms.add, name, Path(file.name), uploaded_name())
    _disband_table(str(site().forms.path(name)))  # An older release left a removed form's pages in it.
    return show(name)


@routes.get("/forms/<name>")
def show(name: str) -> ResponseReturnValue:
    check_not_kiosk()  # it holds a worksheet's answers
    return with_etag(_described(name))


@routes.put("/forms/<name>")
def set_fields(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    tables = sent_object().get("fields")
    with site().correcting:
        check_unchanged(_described(name))
        site().forms.set_fields(name, tables)
        return show(name)


@routes.delete("/forms/<name>")
def remove(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    path = str(site().forms.path(name))
    site().forms.remove(name)
    _disband_table(path)
    if site().service.intake.form == path:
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


def _described(name: str) -> dict[str, Any]:
    blank, fields = read_fields(site().forms.path(name))
    size, tables = site().in_turn(site().forms.blank_size, blank), list(map(as_table, fields))
    etag = etag_of([size, tables])
    return {"name": name, "own": site().forms.is_own(name), "size": size, "fields": tables, "etag": etag}


def _disband_table(path: str) -> None:
    """So that the next form of this name starts with no pupils."""
    site().service.tables.disband(path)
    site().service.close_table(path)
