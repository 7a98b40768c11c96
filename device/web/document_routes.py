"""The routes about documents: finding, naming and ordering them, sending them, and taking them away."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from flask import Blueprint, Response, request
from flask.typing import ResponseReturnValue

from ...core.errors import UsageError
from ...core.forms.typed_values import UNSEEN
from ..formats import FORMATS
from ..runtime.console import as_text
from ..store.documents import Document, first_words_of
from ..store.records import NoSuchScan
from .access import note_touch, own_document, rendered, shown_page
from .answers import EXTENSION, download, file_name, file_stem, moment, page_json, scan_json
from .editions import with_etag
from .guard import is_stand_screen, visitor
from .site import Refusal, sent_object, sent_text, site
from .take_away import link_address, qr_code, save_to_stick

routes = Blueprint("documents", __name__)

_DOCUMENT = "/api/documents/<int(max=9007199254740991):number>"
_USUAL_COUNT, _MOST_LISTED, _LONGEST_TITLE = 50, 1000, 120
_LAST_DATE = 2**34  # in the year 2514; a later one means never
_EXPIRED_PAGE = Path(__file__).with_name("static") / "expired.html"


@routes.get("/api/documents")
def listed() -> ResponseReturnValue:
    service, kiosk, search = site().service, site().kiosk, request.args.get("search", "")
    count = min(max(request.args.get("limit", _USUAL_COUNT, int), 1), _MOST_LISTED)
    found = {}
    for each in kiosk.scans(visitor()) if kiosk else service.documents.newest(count, search):
        with suppress(NoSuchScan):
            document = service.journal.get(each).document if kiosk else each
            if document not in found:
                found[document] = _summary(service.documents.get(document))
            if search.strip() and not kiosk:
                found[document]["found_on"] = service.documents.best_match(document, search)
    return {"documents": list(found.values())}


@routes.get(_DOCUMENT)
def show(number: int) -> ResponseReturnValue:
    return _summary(own_document(number))


@routes.get(f"{_DOCUMENT}/pages/<int:place>")
def show_page(number: int, place: int) -> ResponseReturnValue:
    pages, service = own_document(number).pages, site().service
    if not 1 <= place <= len(pages):
        raise NoSuchScan(f"Document {number} has no page {place} that has been read.")
    scan, page = pages[place - 1]
    note_touch(scan)
    return with_etag(page_json(service.journal.get(scan), page, shown_page(scan, page)))


@routes.post(f"{_DOCUMENT}/pages")
def join(number: int) -> ResponseReturnValue:
    if type(other := sent_object().get("document")) is not int:
        raise Refusal(400, "bad_request", 'Give "document" the id of the one whose pages are to be added.')
    site().service.documents.join(own_document(number).id, own_document(other).id)
    return show(number)


@routes.put(f"{_DOCUMENT}/title")
def rename(number: int) -> ResponseReturnValue:
    title = as_text(" ".join(UNSEEN.sub("", sent_text("title")).split()))[:_LONGEST_TITLE]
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
    site().service.documents.delete(own_document(number).id)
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
    return download(rendered(document.pages, extension), _stem(document), extension)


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
        "name": save_to_stick(
            stick, file_name(_stem(document), extension), rendered(document.pages, extension)
        )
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
    try:
        number, extension = site().links.follow(key)
        document = _finished(site().service.documents.get(number))
    except (NoSuchScan, Refusal):
        if "text/html" not in request.headers.get("Accept", ""):
            raise
        return Response(_EXPIRED_PAGE.read_bytes(), 404, mimetype="text/html")
    return download(rendered(document.pages, extension), _stem(document), extension)


def _summary(document: Document) -> dict[str, Any]:
    first_words, fate = document.first_words, site().service.retention.fate(document.id)
    if site().kiosk and any(scan.form for scan in document.scans):  # The stored text holds the marks.
        first_words = first_words_of(shown_page(*page).text for page in document.pages)
    return {
        "id": document.id,
        "title": document.title,
        "first_words": first_words,
        "scans": list(map(scan_json, document.scans)),
        "pages": document.pages,
        "kept": fate.kept,
        "erased": moment(fate.erased) if fate.erased and fate.erased < _LAST_DATE else None,
    }


def _finished(document: Document) -> Document:
    if not document.pages or any(scan.state in ("waiting", "reading") for scan in document.scans):
        raise Refusal(409, "not_read", "The document's pages have not been read. Ask again soon.")
    return document


def _asked_extension() -> str:
    offered = [extension[1:] for extension in FORMATS]
    if (extension := request.args.get("format", "docx")) not in offered:
        raise Refusal(400, "bad_request", f"Give `format` one of: {', '.join(offered)}.")
    return extension


def _stem(document: Document) -> str:
    return document.title or file_stem(document.scans[0])
