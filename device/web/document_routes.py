"""The routes about documents: finding, naming and ordering them, sending them, and taking them away."""

from contextlib import suppress
from typing import Any

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from ...core.errors import UsageError
from ..outputs.writer import as_text
from ..service import NoSuchScan
from ..service.documents import Document
from .access import own_document
from .answers import EXTENSION, MEDIA_TYPES, download, file_name, file_stem, moment, page_json, scan_json
from .corrections import DIRECTION_MARKS
from .guard import is_stand_screen, visitor
from .site import Refusal, sent_object, sent_text, site
from .take_away import link_address, qr_code, save_to_stick

routes = Blueprint("documents", __name__)

_DOCUMENT = "/api/documents/<int(max=9007199254740991):number>"
_USUAL_COUNT, _MOST_LISTED, _LONGEST_TITLE = 50, 1000, 120


@routes.get("/api/documents")
def listed() -> ResponseReturnValue:
    documents, kiosk = site().service.documents, site().kiosk
    count = min(max(request.args.get("limit", _USUAL_COUNT, int), 1), _MOST_LISTED)
    ids = (
        [kiosk.document_of(visitor()) or 0]
        if kiosk
        else documents.newest(count, request.args.get("search", ""))
    )
    found = []
    for each in ids:
        with suppress(NoSuchScan):
            found.append(_summary(documents.get(each)))
    return {"documents": found}


@routes.get(_DOCUMENT)
def show(number: int) -> ResponseReturnValue:
    return _summary(own_document(number))


@routes.get(f"{_DOCUMENT}/pages/<int:place>")
def show_page(number: int, place: int) -> ResponseReturnValue:
    pages, service = own_document(number).pages, site().service
    if not 1 <= place <= len(pages):
        raise NoSuchScan(f"Document {number} has no page {place} that has been read.")
    scan, page = pages[place - 1]
    return page_json(service.get(scan), page, service.page(scan, page))


@routes.put(f"{_DOCUMENT}/title")
def rename(number: int) -> ResponseReturnValue:
    title = as_text(" ".join(DIRECTION_MARKS.sub("", sent_text("title")).split()))[:_LONGEST_TITLE]
    site().service.documents.rename(own_document(number).id, title)
    return show(number)


@routes.put(f"{_DOCUMENT}/order")
def reorder(number: int) -> ResponseReturnValue:
    document, sent = own_document(number), sent_object()
    try:
        site().service.documents.reorder(document.id, [(scan, page) for scan, page in sent["pages"]])
    except (UsageError, KeyError, TypeError, ValueError) as error:
        raise Refusal(
            400, "bad_request", 'Give "pages" each of the document\'s pages once, as [scan, number].'
        ) from error
    return show(number)


@routes.delete(_DOCUMENT)
def delete(number: int) -> ResponseReturnValue:
    site().service.delete_document(own_document(number).id)
    return "", 204


@routes.post(f"{_DOCUMENT}/send")
def send(number: int) -> ResponseReturnValue:
    document = _finished(own_document(number))
    for scan in dict.fromkeys(scan for scan, _ in document.pages):
        site().service.send(scan)
    return show(number)


@routes.get(f"{_DOCUMENT}/document.{EXTENSION}")
def as_file(number: int, extension: str) -> ResponseReturnValue:
    document = _finished(own_document(number))
    return download(_rendered(document, extension), _stem(document), extension)


@routes.post(f"{_DOCUMENT}/stick")
def to_stick(number: int) -> ResponseReturnValue:
    document, extension, stick = (
        _finished(own_document(number)),
        _asked_extension(),
        site().settings.web.stick,
    )
    if stick is None or (site().kiosk and not is_stand_screen()):
        raise Refusal(
            403, "not_offered", "This scanner does not save to a USB stick from here. See web.stick."
        )
    return {
        "name": save_to_stick(stick, file_name(_stem(document), extension), _rendered(document, extension))
    }


@routes.post(f"{_DOCUMENT}/link")
def make_link(number: int) -> ResponseReturnValue:
    document, extension, web = _finished(own_document(number)), _asked_extension(), site().settings.web
    if not web.link_seconds:
        raise Refusal(403, "not_offered", "This scanner gives no links. See web.link_seconds.")
    url = f"{link_address(web)}/take/{site().links.make(document.id, extension, web.link_seconds)}"
    return {"url": url, "picture": qr_code(url), "seconds": web.link_seconds}


@routes.get("/take/<key>")
def take(key: str) -> ResponseReturnValue:
    """The one route to a scan that needs no token. Its key stands for one file of one document."""
    number, extension = site().links.follow(key)
    document = _finished(site().service.documents.get(number))
    return download(_rendered(document, extension), _stem(document), extension)


def _summary(document: Document) -> dict[str, Any]:
    service = site().service
    records = [service.get(scan) for scan in document.scans]
    is_owed = any(map(service.is_owed, document.scans))
    erased = min(record.created for record in records) + 3600 * site().settings.service.keep_hours
    return {
        "id": document.id,
        "title": document.title,
        "first_words": document.first_words,
        "scans": list(map(scan_json, records)),
        "pages": document.pages,
        "erased": None if is_owed or erased > 2**34 else moment(erased),
    }


def _finished(document: Document) -> Document:
    if not document.pages or any(
        site().service.get(scan).state in ("waiting", "reading") for scan in document.scans
    ):
        raise Refusal(409, "not_read", "The document's pages have not been read. Ask again soon.")
    return document


def _asked_extension() -> str:
    if (extension := request.args.get("format", "docx")) not in MEDIA_TYPES:
        raise Refusal(400, "bad_request", f"Give `format` one of: {', '.join(MEDIA_TYPES)}.")
    return extension


def _stem(document: Document) -> str:
    return document.title or file_stem(site().service.get(document.scans[0]))


def _rendered(document: Document, extension: str) -> bytes:
    return site().in_turn(site().service.render, document.pages, f".{extension}")
