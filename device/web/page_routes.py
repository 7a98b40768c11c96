"""The routes about one page of a scan: correcting, framing and removing it, and its pictures."""

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from ...core.errors import UsageError, WarraqError
from ...core.forms.typed_values import changed_values
from ...core.sheet.framing import Framing
from ..explain import walkthrough
from ..runtime.faults import log
from ..store.hands import list_hands
from ..store.records import Record
from .access import read_page, shown_page
from .answers import page_json
from .corrections import corrected_again
from .editions import check_unchanged, with_etag
from .pictures import page_picture, sheet_corners, thumbnail
from .scan_routes import SCAN, asked_hand
from .site import Refusal, check_not_kiosk, sent_object, sent_text, site
from .table_routes import correct_fields

routes = Blueprint("pages", __name__, url_prefix=f"/api/scans{SCAN}/pages/<int:number>")


@routes.get("")
def show(scan: int, number: int) -> ResponseReturnValue:
    record, page = read_page(scan, number)
    return with_etag(page_json(record, number, page))


@routes.put("")
def correct(scan: int, number: int) -> ResponseReturnValue:
    text, journal = sent_text("text"), site().service.journal
    with site().correcting:
        record, page = read_page(scan, number)
        check_unchanged(page_json(record, number, page))
        if page.fields:
            correct_fields(scan, number, changed_values(page, text))
        elif (new := site().in_turn(corrected_again, journal.reading(scan, number), page, text)) != page:
            journal.correct(scan, number, new)
        new = shown_page(scan, number)
    described, headers = with_etag(page_json(record, number, new))
    if site().kiosk is None and new != page and not page.fields and request.args.get("learn") != "later":
        try:
            if learnt := site().service.learn(scan, number, _learner(record)):
                headers["Warraq-Lesson"] = str(learnt["id"])
        except WarraqError as error:  # The correction is saved, and that is what was asked for.
            log(f"Nothing was learnt from the correction of scan {scan}: {error}")
    return described, headers


@routes.post("/lesson")
def lesson(scan: int, number: int) -> ResponseReturnValue:
    check_not_kiosk()
    record, page = read_page(scan, number)
    hand = _learner(record)
    return {"lesson": None if page.fields else site().service.learn(scan, number, hand), "hand": hand}


@routes.delete("")
def remove(scan: int, number: int) -> ResponseReturnValue:
    site().service.documents.remove_page(read_page(scan, number)[0].id, number)
    return "", 204


@routes.post("/framing")
def frame(scan: int, number: int) -> ResponseReturnValue:
    """Read the page again, turned or within other corners."""
    sent, (_, page) = sent_object(), read_page(scan, number)
    turn, before = sent.get("turn", 0), site().service.journal.framing(scan, number)
    try:
        if turn not in (0, 90, 180, 270):
            raise UsageError("A turn is 0, 90, 180 or 270 degrees clockwise.")
        framing = Framing.checked(
            sent.get("corners", before.corners), (page.rotation + turn) % 360 if turn else before.rotation
        )
    except UsageError as error:
        raise Refusal(400, "bad_request", str(error)) from error
    site().service.reframe(scan, number, framing)
    return show(scan, number)


@routes.get("/framing")
def framed(scan: int, number: int) -> ResponseReturnValue:
    _, page = read_page(scan, number)
    return {"corners": site().service.journal.framing(scan, number).corners or sheet_corners(page)}


@routes.get("/picture")
def picture(scan: int, number: int) -> ResponseReturnValue:
    _, page = read_page(scan, number)
    return _jpeg(site().in_turn(page_picture, site().service.journal.picture(scan, number), page))


@routes.get("/thumbnail")
def small_picture(scan: int, number: int) -> ResponseReturnValue:
    _, page = read_page(scan, number)
    return _jpeg(site().in_turn(thumbnail, site().service.journal.picture(scan, number), page))


@routes.get("/photograph")
def photograph(scan: int, number: int) -> ResponseReturnValue:
    return _jpeg(site().service.journal.picture(read_page(scan, number)[0].id, number))


@routes.get("/stages")
def stages(scan: int, number: int) -> ResponseReturnValue:
    record, _ = read_page(scan, number)
    page, drawn = site().service.explain(scan, number)
    page = shown_page(scan, number) if page.fields else page  # with today's marks, or at a kiosk none
    in_arabic = request.args.get("language") == "ar"
    html = site().in_turn(walkthrough.self_contained, record.name, page, drawn, in_arabic)
    return html, {"Content-Security-Policy": f"{walkthrough.POLICY}; frame-ancestors 'self'"}


def _jpeg(content: bytes) -> Response:
    return Response(content, mimetype="image/jpeg")


def _learner(record: Record) -> str:
    """The hand that read the page learns from it. If there is none, or no longer, the chosen one does."""
    if (asked := asked_hand()) is not None:
        return asked
    kept = [each.name for each in list_hands(site().settings.state)]
    return next((each for each in (record.hand, site().service.intake.hand) if each in kept), "")
