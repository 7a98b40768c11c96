"""The only ways to a scan or a document. At a kiosk, another visitor's seems never to have been made."""

from collections.abc import Sequence
from contextlib import suppress

from ...core.page import Page
from ..service.stored_scans import current_page
from ..store.documents import Document
from ..store.records import DiskFull, NoSuchScan, Record
from .guard import visitor
from .site import Refusal, site


def own_record(scan: int) -> Record:
    """A scan that this visitor may see."""
    if kiosk := site().kiosk:
        if scan not in kiosk.scans(visitor()):
            raise NoSuchScan("This is not the scan that you have just made, or it has been cleared.")
        kiosk.still_here(visitor())
    return site().service.journal.get(scan)


def own_document(number: int) -> Document:
    """The id of any of its scans leads to it too."""
    journal, documents = site().service.journal, site().service.documents
    if journal.has(number):
        return documents.get(own_record(number).document)
    try:  # A document outlives its first scan.
        document = documents.get(number)
    except NoSuchScan:
        if site().kiosk:
            own_record(number)  # so that a kiosk refuses every id in the same words
        raise
    own_record(document.scans[0].id)
    return document


def read_record(scan: int) -> Record:
    """A scan that this visitor may see, and that has been read."""
    record = own_record(scan)
    if record.state != "done":
        raise Refusal(409, "not_read", record.error or "The scan has not been read yet. Ask again soon.")
    return record


def read_page(scan: int, number: int) -> tuple[Record, Page]:
    """One page of such a scan."""
    journal = site().service.journal
    return journal.having(read_record(scan).id, number), shown_page(scan, number)


def shown_page(scan: int, number: int) -> Page:
    """A kiosk's visitor sees no marks, for with enough guesses they would give the answers away."""
    return current_page(site().service.journal, scan, number, marks=site().kiosk is None)


def note_touch(scan: int) -> None:
    """Someone is using its document. A full disk must not keep them from it."""
    with suppress(DiskFull):
        site().service.journal.touch(scan)


def rendered(pages: Sequence[tuple[int, int]], extension: str) -> bytes:
    """One file of a document's pages, as this visitor may see them."""
    note_touch(pages[0][0])
    return site().in_turn(site().service.render, pages, f".{extension}", site().kiosk is None)
