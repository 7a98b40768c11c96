"""The routes that list, choose, teach and remove hands."""

import io
from pathlib import Path

from flask import Blueprint, send_file
from flask.typing import ResponseReturnValue

from ..store.hands import checked_name, known_name, list_hands, make_hand, remove_hand
from ..teaching.sheet_file import sheet_files
from .site import check_not_kiosk, sent_text, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("hands", __name__, url_prefix="/api")


@routes.get("/hands")
def listed() -> ResponseReturnValue:
    return {"hands": [hand.as_json() for hand in list_hands(site().settings.state)]}


@routes.put("/hand")
def choose() -> ResponseReturnValue:
    check_not_kiosk()
    name = sent_text("name")
    site().service.choose_hand(name and known_name(site().settings.state, name))
    return "", 204


@routes.post("/hands/<name>")
def teach(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    name = checked_name(name)
    with uploaded_file() as file:
        return site().service.teach(name, Path(file.name), uploaded_name())


@routes.put("/hands/<name>")
def make(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    return make_hand(site().settings.state, name).as_json()


@routes.delete("/hands/<name>")
def remove(name: str) -> ResponseReturnValue:
    check_not_kiosk()
    service, state = site().service, site().settings.state
    name = known_name(state, name)
    if service.intake.hand == name:
        service.choose_hand("")
    remove_hand(state, name)
    return "", 204


@routes.get("/sheet.pdf")
def sheet() -> ResponseReturnValue:
    pdf = io.BytesIO(site().in_turn(sheet_files, ".pdf")[0])
    return send_file(pdf, download_name="warraq-sheet.pdf", as_attachment=True)
