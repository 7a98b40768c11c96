"""Put the routes together, and give every failure as JSON."""

import errno

from flask import Flask
from flask.json.provider import DefaultJSONProvider
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from ...core.errors import HardwareError, InputError, WarraqError
from ..dictation.text import BadText
from ..inputs.form_file import BadField
from ..service.service import Service
from ..settings import Settings
from ..store.hands import BadName, UnknownHand
from ..store.records import DiskFull, JournalFull, NoSuchScan, QueueFull
from . import (
    dictation_routes,
    document_routes,
    form_routes,
    guard,
    hand_routes,
    lesson_routes,
    page_routes,
    scan_routes,
    status_routes,
    table_routes,
    visit_routes,
)
from .access_token import kept_token
from .address import needs_token
from .form_shelf import BadForm, UnknownForm
from .kiosk import Kiosk
from .site import Refusal, Site

# The first that fits gives the status and the code.
_FAILURES: tuple[tuple[type[WarraqError], int, str], ...] = (
    (NoSuchScan, 404, "not_found"),
    (UnknownHand, 404, "no_such_hand"),
    (UnknownForm, 404, "no_such_form"),
    (BadForm, 422, "bad_form"),
    (BadField, 422, "bad_form"),
    (BadText, 422, "bad_text"),
    (BadName, 400, "bad_name"),
    (QueueFull, 429, "queue_full"),
    (JournalFull, 503, "no_room"),
    (DiskFull, 503, "disk_full"),
    (HardwareError, 503, "no_camera"),
    (InputError, 422, "unreadable"),
    (WarraqError, 500, "failed"),
)
_CODES = {404: "not_found", 413: "too_large", 500: "failed"}
_RETRY_SECONDS = 3


def make_site(service: Service, settings: Settings) -> Site:
    token = kept_token(settings.state) if needs_token(settings.web) else None
    kiosk = Kiosk(service, settings.web.clear_seconds) if settings.web.kiosk else None
    if kiosk is None:  # Those that were under way when this was last a kiosk are nobody else's to see.
        for visitor in service.visits.last_seen():
            service.visits.delete(visitor)
    return Site(service, settings, token, kiosk)


def make_app(site: Site) -> Flask:
    app = Flask(__name__)
    app.extensions["warraq"] = site
    app.json = _ReadableJson(app)
    for module in (
        guard,
        status_routes,
        scan_routes,
        page_routes,
        document_routes,
        hand_routes,
        lesson_routes,
        form_routes,
        table_routes,
        dictation_routes,
        visit_routes,
    ):
        app.register_blueprint(module.routes)
    app.register_error_handler(Refusal, _refuse)
    app.register_error_handler(WarraqError, _fail)
    app.register_error_handler(HTTPException, _fail_in_http)
    return app


class _ReadableJson(DefaultJSONProvider):
    ensure_ascii = False
    sort_keys = False


def _refuse(refusal: Refusal) -> ResponseReturnValue:
    headers = {"Retry-After": str(_RETRY_SECONDS)} if refusal.status in (429, 503) else {}
    if refusal.status == 401:
        headers["WWW-Authenticate"] = "Bearer"
    message = str(refusal).encode("utf-8", "replace").decode()  # it may quote half a surrogate pair
    return {"error": refusal.code, "message": message} | refusal.facts, refusal.status, headers


def _fail(error: WarraqError) -> ResponseReturnValue:
    status, code = next((status, code) for kind, status, code in _FAILURES if isinstance(error, kind))
    if getattr(error.__cause__, "errno", None) in (errno.ENOSPC, errno.EDQUOT):
        status, code = 503, "disk_full"
    return _refuse(Refusal(status, code, str(error), getattr(error, "facts", None)))


def _fail_in_http(error: HTTPException) -> ResponseReturnValue:
    status = error.code or 500
    return _refuse(Refusal(status, _CODES.get(status, "bad_request"), error.description or error.name))
