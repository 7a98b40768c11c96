"""The routes that make, show, correct, hand out and delete scans."""

import io
import math
from collections.abc import Callable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from flask import Blueprint, Response, request, send_file
from flask.typing import ResponseReturnValue

from ...core.errors import WarraqError
from ...core.page import Page
from ...core.text.order import is_right_to_left
from ..explain import walkthrough
from ..hands import known_name, list_hands
from ..outputs import Scan
from ..outputs.plain import as_json
from ..service import NoSuchScan, Record
from ..service.board import log
from .corrections import corrected
from .guard import is_stand_screen, visitor
from .pictures import page_picture
from .site import Refusal, check_not_kiosk, sent_text, site
from .uploads import uploaded_file, uploaded_name

routes = Blueprint("scans", __name__, url_prefix="/api/scans")

_SCAN = "/<int(max=9007199254740991):scan>"
_PAGE = f"{_SCAN}/pages/<int:number>"
_DOCUMENTS = {
    "docx": "application/vnd.openxmlformats-officedocument.wordprocessingml.document",
    "doc": "application/msword",
    "txt": "text/plain",
    "pdf": "application/pdf",
}


@routes.get("")
def recent() -> ResponseReturnValue:
    service, kiosk = site().service, site().kiosk
    if kiosk is None:
        return {"scans": list(map(_summary, service.recent()))}
    if is_stand_screen():
        kiosk.offer_stand_scan(visitor())
    with suppress(NoSuchScan):
        if (scan := kiosk.scan_of(visitor())) is not None:
            return {"scans": [_summary(service.get(scan))]}
    return {"scans": []}


@routes.post("")
def upload() -> ResponseReturnValue:
    service, hand = site().service, _asked_hand()
    service.check_room()
    with uploaded_file() as file:
        return _accept(lambda: service.submit(file, uploaded_name(), hand))


@routes.post("/camera")
def capture() -> ResponseReturnValue:
    hand = _asked_hand()
    return _accept(lambda: site().service.scan(hand))


@routes.get(_SCAN)
def show(scan: int) -> ResponseReturnValue:
    record = _record(scan)
    pages = site().service.pages(scan) if record.state == "done" else []
    return _summary(record) | {"pages": [_page_json(record, *each) for each in enumerate(pages, 1)]}


@routes.delete(_SCAN)
def delete(scan: int) -> ResponseReturnValue:
    site().service.delete(_record(scan).id)
    return "", 204


@routes.put(_PAGE)
def correct(scan: int, number: int) -> ResponseReturnValue:
    text = sent_text("text")
    record, page = _page(scan, number)
    if (new := site().in_turn(corrected, page, text)) != page:
        site().service.correct(scan, number, new)
    learnt = None
    if site().kiosk is None and new != page and request.args.get("learn") != "later":
        try:
            learnt = _learn(record, number)
        except WarraqError as error:  # The correction is saved, and that is what was asked for.
            log(f"Nothing was learnt from the correction of scan {scan}: {error}")
    return _page_json(record, number, new), {"Warraq-Lesson": str(learnt["id"])} if learnt else {}


@routes.post(f"{_PAGE}/lesson")
def lesson(scan: int, number: int) -> ResponseReturnValue:
    check_not_kiosk()
    return {"lesson": _learn(_page(scan, number)[0], number)}


@routes.get(f"{_PAGE}/picture")
def picture(scan: int, number: int) -> ResponseReturnValue:
    _, page = _page(scan, number)
    return Response(
        site().in_turn(page_picture, site().service.picture(scan, number), page), mimetype="image/jpeg"
    )


@routes.get(f"{_PAGE}/stages")
def stages(scan: int, number: int) -> ResponseReturnValue:
    record, _ = _page(scan, number)
    html = site().in_turn(walkthrough.self_contained, record.name, *site().service.explain(scan, number))
    return html, {"Content-Security-Policy": f"{walkthrough.POLICY}; frame-ancestors 'self'"}


@routes.get(f"{_SCAN}/document.<any({', '.join(_DOCUMENTS)}):extension>")
def document(scan: int, extension: str) -> ResponseReturnValue:
    record = _read_record(scan)
    data = io.BytesIO(site().in_turn(site().service.document, scan, f".{extension}"))
    stem = (record.name.rpartition(".")[0] or record.name) if record.origin != "camera" else f"scan-{scan}"
    name = "".join(sign if sign.isalnum() or sign in " -_.()" else "_" for sign in stem).strip(" .") or "scan"
    response = send_file(data, _DOCUMENTS[extension], True, f"{name}.{extension}", conditional=False)
    response.headers["Cache-Control"] = "no-store"
    return response


def _learn(record: Record, number: int) -> dict[str, Any] | None:
    """The hand that read the page learns from it, or else the one that is chosen now."""
    service, asked = site().service, _asked_hand()
    hand = (record.hand or service.hand) if asked is None else asked
    is_kept = hand in [each.name for each in list_hands(site().settings.state)]
    return service.learn(record.id, number, hand if is_kept else "")


def _asked_hand() -> str | None:
    hand = request.args.get("hand")
    return known_name(site().settings.state, hand) if hand else hand


def _accept(make_scan: Callable[[], int]) -> ResponseReturnValue:
    kiosk = site().kiosk
    scan = kiosk.make(visitor(), make_scan) if kiosk else make_scan()
    return _summary(site().service.get(scan)), 202, {"Location": f"/api/scans/{scan}"}


def _record(scan: int) -> Record:
    """The only way to a scan. At a kiosk, another visitor's gets the same answer as one never made."""
    kiosk = site().kiosk
    if kiosk is None:
        return site().service.get(scan)
    if kiosk.scan_of(visitor()) != scan:
        raise NoSuchScan("This is not the scan that you have just made, or it has been cleared.")
    kiosk.still_here(visitor())
    return site().service.get(scan)


def _read_record(scan: int) -> Record:
    record = _record(scan)
    if record.state != "done":
        raise Refusal(409, "not_read", record.error or "The scan has not been read yet. Ask again soon.")
    return record


def _page(scan: int, number: int) -> tuple[Record, Page]:
    record = _read_record(scan)
    return record, site().service.page(scan, number)


def _summary(record: Record) -> dict[str, Any]:
    fields = ("id", "name", "origin", "state", "error", "warning", "hand", "page_count", "corrected")
    kiosk = site().kiosk
    return {field: getattr(record, field) for field in fields} | {
        "created": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="seconds"),
        "clears_in": math.ceil(kiosk.seconds_left(visitor())) if kiosk else None,
    }


def _page_json(record: Record, number: int, page: Page) -> dict[str, Any]:
    """The object of `--format json`, and what the page needs to lay out each line and word."""
    described = as_json(Scan(record.name, number, page))
    described["upright_size"] = list(map(int, page.upright_size))
    for line, described_line in zip(page.lines, described["lines"], strict=True):
        described_line["direction"] = "rtl" if is_right_to_left(line.text) else "ltr"
        cell_of = {word: cell for cell, words in enumerate(line.cells) for word in words}
        for word, described_word in zip(line.words, described_line["words"], strict=True):
            described_word["upright_box"] = list(map(int, word.upright_box))
            if cell_of:
                described_word["cell"] = cell_of[word]
    return described
