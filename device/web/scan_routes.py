"""The routes that make, show, hand out, send and delete scans."""

from collections.abc import Callable
from contextlib import suppress

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from ..hands import known_name
from ..inputs.form_file import read_fields
from ..service import NoSuchScan, ScanChoices
from .access import own_document, own_record, read_record
from .answers import EXTENSION, download, file_stem, page_json, scan_json
from .guard import is_stand_screen, visitor
from .site import Refusal, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("scans", __name__, url_prefix="/api/scans")

SCAN = "/<int(max=9007199254740991):scan>"


@routes.get("")
def recent() -> ResponseReturnValue:
    service, kiosk = site().service, site().kiosk
    if kiosk is None:
        return {"scans": list(map(scan_json, service.recent()))}
    if is_stand_screen():
        kiosk.offer_stand_scan(visitor())
    with suppress(NoSuchScan):
        if (document := kiosk.document_of(visitor())) is not None:
            return {
                "scans": [
                    scan_json(service.get(scan)) for scan in service.documents.get(document).scans[::-1]
                ]
            }
    return {"scans": []}


@routes.post("")
def upload() -> ResponseReturnValue:
    service, choices = site().service, _choices()
    service.check_room()
    with uploaded_file() as file:
        return _accept(lambda: service.submit(file, uploaded_name(), *choices), choices)


@routes.post("/camera")
def capture() -> ResponseReturnValue:
    choices = _choices()
    return _accept(lambda: site().service.scan(*choices), choices)


@routes.get(SCAN)
def show(scan: int) -> ResponseReturnValue:
    record = own_record(scan)
    pages = site().service.pages(scan) if record.state == "done" else []
    return scan_json(record) | {"pages": [page_json(record, *each) for each in enumerate(pages, 1)]}


@routes.delete(SCAN)
def delete(scan: int) -> ResponseReturnValue:
    site().service.delete(own_record(scan).id)
    return "", 204


@routes.post(f"{SCAN}/send")
def send(scan: int) -> ResponseReturnValue:
    site().service.send(read_record(scan).id)
    return scan_json(site().service.get(scan))


@routes.get(f"{SCAN}/document.{EXTENSION}")
def document(scan: int, extension: str) -> ResponseReturnValue:
    record = read_record(scan)
    return download(
        site().in_turn(site().service.document, scan, f".{extension}"), file_stem(record), extension
    )


def asked_hand() -> str | None:
    """The hand that the request names: "" for none, and None if it does not say."""
    hand = request.args.get("hand")
    return known_name(site().settings.state, hand) if hand else hand


def _choices() -> ScanChoices:
    form, joins = request.args.get("form"), request.args.get("document")
    if form:
        form = str(path := site().forms.path(form))
        if not read_fields(path)[1]:
            raise Refusal(422, "bad_form", "The form has no fields yet. Draw some on its blank.")
    if joins is not None and not (joins.isascii() and joins.isdigit() and len(joins) < 16):
        raise Refusal(400, "bad_request", "Give `document` the id of a document.")
    return ScanChoices(asked_hand(), form, own_document(int(joins)).id if joins else None)


def _accept(make_scan: Callable[[], int], choices: ScanChoices) -> ResponseReturnValue:
    kiosk = site().kiosk
    scan = kiosk.make(visitor(), make_scan) if kiosk and not choices.document else make_scan()
    return scan_json(site().service.get(scan)), 202, {"Location": f"/api/scans/{scan}"}
