"""The routes that list, choose, teach and remove hands."""

import io
from dataclasses import asdict
from pathlib import Path

from flask import Blueprint, send_file
from flask.typing import ResponseReturnValue

from ..hands import checked_name, known_name, list_hands, remove_hand
from ..teaching import sheet_file, teach_from_sheet
from .site import Refusal, sent_text, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("hands", __name__, url_prefix="/api")


@routes.get("/hands")
def listed() -> ResponseReturnValue:
    return {"hands": list(map(asdict, list_hands(site().settings.state)))}


@routes.put("/hand")
def choose() -> ResponseReturnValue:
    _check_not_kiosk()
    name = sent_text("name")
    site().service.choose_hand(name and known_name(site().settings.state, name))
    return "", 204


@routes.post("/hands/<name>")
def teach(name: str) -> ResponseReturnValue:
    _check_not_kiosk()
    name = checked_name(name)
    with uploaded_file() as file:
        lesson = site().settings.state, name, Path(file.name), uploaded_name()
        added, faults = site().service.compute(teach_from_sheet, *lesson)
    return asdict(added.hand) | {
        "learnt": added.new,
        "skipped": [{"letter": each.letter, "box": each.box, "reason": each.verdict} for each in faults],
    }


@routes.delete("/hands/<name>")
def remove(name: str) -> ResponseReturnValue:
    _check_not_kiosk()
    service, state = site().service, site().settings.state
    name = known_name(state, name)
    if service.hand == name:
        service.choose_hand("")
    remove_hand(state, name)
    return "", 204


@routes.get("/sheet.pdf")
def sheet() -> ResponseReturnValue:
    pdf = io.BytesIO(site().in_turn(sheet_file, ".pdf"))
    return send_file(pdf, download_name="warraq-sheet.pdf", as_attachment=True)


def _check_not_kiosk() -> None:
    if site().kiosk:
        raise Refusal(403, "kiosk", "A kiosk's visitors cannot change its hands. Use `warraq teach`.")
