"""The routes about one page of a scan: correcting, framing and removing it, and its pictures."""

from typing import Any

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from ...core.errors import UsageError, WarraqError
from ...core.forms.typed_values import changed_values
from ...core.sheet.framing import Framing
from ..explain import walkthrough
from ..hands import list_hands
from ..service import Record
from ..service.faults import log
from .access import read_page
from .answers import page_json
from .corrections import corrected
from .form_routes import with_typed_value
from .pictures import page_picture, thumbnail
from .scan_routes import SCAN, asked_hand
from .site import Refusal, check_not_kiosk, sent_object, sent_text, site

routes = Blueprint("pages", __name__, url_prefix=f"/api/scans{SCAN}/pages/<int:number>")


@routes.put("")
def correct(scan: int, number: int) -> ResponseReturnValue:
    text = sent_text("text")
    with site().correcting:
        record, page = read_page(scan, number)
        new = page if page.fields else site().in_turn(corrected, page, text)
        for place, typed in changed_values(page, text).items():
            new = with_typed_value(record, new, place, typed)
        if new != page:
            site().service.correct(scan, number, new)
    learnt = None
    if site().kiosk is None and new != page and not page.fields and request.args.get("learn") != "later":
        try:
            learnt = _learn(record, number)
        except WarraqError as error:  # The correction is saved, and that is what was asked for.
            log(f"Nothing was learnt from the correction of scan {scan}: {error}")
    return page_json(record, number, new), {"Warraq-Lesson": str(learnt["id"])} if learnt else {}


@routes.post("/lesson")
def lesson(scan: int, number: int) -> ResponseReturnValue:
    check_not_kiosk()
    record, page = read_page(scan, number)
    return {"lesson": None if page.fields else _learn(record, number)}


@routes.delete("")
def remove(scan: int, number: int) -> ResponseReturnValue:
    site().service.remove_page(read_page(scan, number)[0].id, number)
    return "", 204


@routes.post("/framing")
def frame(scan: int, number: int) -> ResponseReturnValue:
    """Read the page again, turned or within other corners."""
    sent, (record, page) = sent_object(), read_page(scan, number)
    turn, before = sent.get("turn", 0), site().service.framing(scan, number)
    try:
        if turn not in (0, 90, 180, 270):
            raise UsageError("A turn is 0, 90, 180 or 270 degrees clockwise.")
        framing = Framing.checked(
            sent.get("corners", before.corners), (page.rotation + turn) % 360 if turn else before.rotation
        )
    except UsageError as error:
        raise Refusal(400, "bad_request", str(error)) from error
    return page_json(record, number, site().service.reframe(scan, number, framing))


@routes.get("/picture")
def picture(scan: int, number: int) -> ResponseReturnValue:
    _, page = read_page(scan, number)
    return _jpeg(site().in_turn(page_picture, site().service.picture(scan, number), page))


@routes.get("/thumbnail")
def small_picture(scan: int, number: int) -> ResponseReturnValue:
    _, page = read_page(scan, number)
    return _jpeg(site().in_turn(thumbnail, site().service.picture(scan, number), page))


@routes.get("/photograph")
def photograph(scan: int, number: int) -> ResponseReturnValue:
    return _jpeg(site().service.picture(read_page(scan, number)[0].id, number))


@routes.get("/stages")
def stages(scan: int, number: int) -> ResponseReturnValue:
    record, _ = read_page(scan, number)
    page, drawn = site().service.explain(scan, number)
    in_arabic = request.args.get("language") == "ar"
    html = site().in_turn(walkthrough.self_contained, record.name, page, drawn, in_arabic)
    return html, {"Content-Security-Policy": f"{walkthrough.POLICY}; frame-ancestors 'self'"}


def _jpeg(content: bytes) -> Response:
    return Response(content, mimetype="image/jpeg")


def _learn(record: Record, number: int) -> dict[str, Any] | None:
    """The hand that read the page learns from it, or else the one that is chosen now."""
    service, asked = site().service, asked_hand()
    hand = (record.hand or service.hand) if asked is None else asked
    is_kept = hand in [each.name for each in list_hands(site().settings.state)]
    return service.learn(record.id, number, hand if is_kept else "")
