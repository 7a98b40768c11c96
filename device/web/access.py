"""The only ways to a scan or a document. At a kiosk, another visitor's seems never to have been made."""

from ...core.page import Page
from ..service import NoSuchScan, Record
from ..service.documents import Document
from .guard import visitor
from .site import Refusal, site


def own_record(scan: int) -> Record:
    """A scan that this visitor may see."""
    kiosk = site().kiosk
    if kiosk is None:
        return site().service.get(scan)
    if (document := kiosk.document_of(visitor())) is None or scan not in site().service.documents.get(
        document
    ).scans:
        raise NoSuchScan("This is not the scan that you have just made, or it has been cleared.")
    kiosk.still_here(visitor())
    return site().service.get(scan)


def own_document(document: int) -> Document:
    """The id of any of its scans leads to it too."""
    kiosk = site().kiosk
    if kiosk and kiosk.document_of(visitor()) == document:
        kiosk.still_here(visitor())
    elif kiosk or site().service.has(document):
        document = own_record(document).document
    return site().service.documents.get(document)


def read_record(scan: int) -> Record:
    """A scan that this visitor may see, and that has been read."""
    record = own_record(scan)
    if record.state != "done":
        raise Refusal(409, "not_read", record.error or "The scan has not been read yet. Ask again soon.")
    return record


def read_page(scan: int, number: int) -> tuple[Record, Page]:
    """One page of such a scan."""
    return read_record(scan), site().service.page(scan, number)
