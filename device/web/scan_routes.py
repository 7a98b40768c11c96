"""The routes that make, show, hand out, send and delete scans."""

from contextlib import suppress

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from ..inputs.form_file import read_fields
from ..store.hands import known_name
from ..store.records import NoSuchScan, ScanChoices
from .access import own_document, own_record, read_record, rendered, shown_page
from .answers import EXTENSION, download, file_stem, page_json, scan_json
from .guard import is_stand_screen, visitor
from .site import Refusal, check_not_kiosk, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("scans", __name__, url_prefix="/api/scans")

SCAN = "/<int(max=9007199254740991):scan>"


@routes.get("")
def recent() -> ResponseReturnValue:
    service, kiosk = site().service, site().kiosk
    if kiosk is None:
        return {"scans": list(map(scan_json, service.journal.recent()))}
    if is_stand_screen():
        kiosk.offer_stand_scans(visitor())
    scans = []
    for scan in kiosk.scans(visitor()):
        with suppress(NoSuchScan):
            scans.append(scan_json(service.journal.get(scan)))
    return {"scans": scans}


@routes.post("")
def upload() -> ResponseReturnValue:
    service, choices = site().service, _choices()
    service.intake.check_room()
    with uploaded_file() as file:
        return _accept(service.submit(file, uploaded_name(), *choices))


@routes.post("/camera")
def capture() -> ResponseReturnValue:
    return _accept(site().service.scan(*_choices()))


@routes.get(SCAN)
def show(scan: int) -> ResponseReturnValue:
    record = own_record(scan)
    pages = [page_json(record, each, shown_page(scan, each)) for each in range(1, record.page_count + 1)]
    return scan_json(record) | {"pages": pages}


@routes.delete(SCAN)
def delete(scan: int) -> ResponseReturnValue:
    site().service.journal.delete(own_record(scan).id)
    return "", 204


@routes.post(f"{SCAN}/send")
def send(scan: int) -> ResponseReturnValue:
    site().service.send(read_record(scan).id)
    return scan_json(site().service.journal.get(scan))


@routes.get(f"{SCAN}/document.{EXTENSION}")
def document(scan: int, extension: str) -> ResponseReturnValue:
    record = read_record(scan)
    pages = [(scan, index + 1) for index in range(record.page_count)]
    return download(rendered(pages, extension), file_stem(record), extension)


def asked_hand() -> str | None:
    """The hand that the request names: "" for none, and None if it does not say."""
    hand = request.args.get("hand")
    return known_name(site().settings.state, hand) if hand else hand


def _choices() -> ScanChoices:
    form, joins = request.args.get("form"), request.args.get("document")
    if form:
        form = str(path := site().forms.path(form))
        if not read_fields(path)[1]:
            raise Refusal(
                422,
                "bad_form",
                "The form has no fields yet. Draw some on its blank.",
                {"reason": "no_fields"},
            )
    if joins is not None and not (joins.isascii() and joins.isdigit() and len(joins) < 16):
        raise Refusal(400, "bad_request", "Give `document` the id of a document.")
    document = own_document(int(joins)).id if joins else None
    return ScanChoices(asked_hand(), form, document, visitor() if site().kiosk else "", _asked_dictation())


def _asked_dictation() -> int | None:
    if "dictation" not in request.args:
        return None
    check_not_kiosk()
    return site().service.dictations.get(request.args.get("dictation", 0, int)).id


def _accept(scan: int) -> ResponseReturnValue:
    record = site().service.journal.get(scan)
    if (kiosk := site().kiosk) and record.document == scan:
        kiosk.start_afresh(visitor(), scan)
    return scan_json(record), 202, {"Location": f"/api/scans/{scan}"}
