"""What the routes share: the running service, and the way to turn a request down."""

import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, TypeVar

from flask import current_app, request

from ..service.service import Service
from ..settings import Settings
from .form_shelf import FormShelf
from .kiosk import Kiosk
from .links import Links
from .pictures import Viewfinder

_Result = TypeVar("_Result")
_MOST_UPLOADS = 8  # arriving at once, each into a file
_MOST_JSON_BYTES = 256 * 1024


class Refusal(Exception):
    """`code` and `facts` are for programs, and pick the page's own wording; `message` is for people."""

    def __init__(self, status: int, code: str, message: str, facts: dict[str, object] | None = None) -> None:
        super().__init__(message)
        self.status, self.code, self.facts = status, code, facts or {}


@dataclass(frozen=True)
class Site:
    """Everything that the routes of one app share."""

    service: Service
    settings: Settings
    token: str | None
    kiosk: Kiosk | None
    links: Links = field(default_factory=Links)
    correcting: threading.Lock = field(default_factory=threading.Lock)  # so that no correction undoes another
    viewfinder: Viewfinder = field(default_factory=Viewfinder)
    uploads: threading.Semaphore = field(default_factory=lambda: threading.Semaphore(_MOST_UPLOADS))
    workbench: ThreadPoolExecutor = field(default_factory=lambda: ThreadPoolExecutor(1, "workbench"))

    @property
    def forms(self) -> FormShelf:
        return FormShelf(self.settings.state, self.settings.form)

    def in_turn(self, work: Callable[..., _Result], *arguments: Any) -> _Result:
        """Do memory-hungry work on one thread. With a lock, each thread would keep the memory it had used."""
        return self.workbench.submit(work, *arguments).result()


def site() -> Site:
    """The `Site` of the app that is handling this request."""
    shared: Site = current_app.extensions["warraq"]
    return shared


def check_not_kiosk() -> None:
    """Refuse the request at a kiosk."""
    if site().kiosk:
        raise Refusal(403, "kiosk", "A kiosk's visitors cannot change its hands, words or forms.")


def sent_object() -> dict[str, Any]:
    """The request's JSON object. It is empty if the body is anything else."""
    request.max_content_length = _MOST_JSON_BYTES
    try:
        sent: Any = request.get_json(force=True, silent=True)
    except RecursionError:
        sent = None
    return sent if isinstance(sent, dict) else {}


def sent_text(key: str) -> str:
    """The string under `key` in the request's JSON, which must be there."""
    if not isinstance(text := sent_object().get(key), str):
        raise Refusal(400, "bad_request", f'Send a JSON object in which "{key}" is a string.')
    return text
