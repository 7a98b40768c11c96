"""Who gets in. Every request passes `admit`, and a route is closed unless it is named as public."""

import hashlib
import secrets
from typing import Any

from flask import Blueprint, Response, g, request

from .access_token import matches
from .address import host_in, is_loopback, is_our_name
from .site import Refusal, sent_text, site

routes = Blueprint("guard", __name__)

_PUBLIC = {"stand.page", "stand.health", "static", "guard.sign_in"}  # the same for everyone; no scan in them
_BY_LINK = "documents.take"  # its address holds a key of its own
_TOKEN_COOKIE, _VISITOR_COOKIE = "warraq_token", "warraq_visitor"
_COOKIE: dict[str, Any] = {"httponly": True, "samesite": "Strict"}
_YEAR = 365 * 24 * 3600
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; img-src 'self' data:; object-src 'none'; base-uri 'none'; "
        "form-action 'none'; frame-ancestors 'none'"
    ),
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",  # a shared browser keeps nobody's page
}


@routes.before_app_request
def admit() -> None:
    host = request.headers.get("Host", "")
    if not is_our_name(host_in(host), site().settings.web):
        raise Refusal(403, "wrong_host", "This is not one of the scanner's names. Add it to web.hosts.")
    if _is_from_another_site(host):
        raise Refusal(403, "wrong_origin", "Other sites may not use the scanner. Open its own page.")
    if request.endpoint not in {*_PUBLIC, _BY_LINK}:
        scheme, _, bearer = request.headers.get("Authorization", "").partition(" ")
        _check_token(bearer.strip() if scheme.lower() == "bearer" else request.cookies.get(_TOKEN_COOKIE, ""))
    # The server would hold a body of unknown length in memory.
    if "Transfer-Encoding" in request.headers or request.headers.get("Content-Length", "").startswith("-"):
        raise Refusal(411, "no_length", "Send the body with a Content-Length.")


@routes.after_app_request
def seal(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    if "new_visitor" in g:
        response.set_cookie(_VISITOR_COOKIE, g.new_visitor, **_COOKIE)
    return response


@routes.post("/api/session")
def sign_in() -> Response:
    """Trade the token for a cookie, which a browser also sends with pictures and downloads."""
    _check_token(sent_text("token").strip())
    response = Response(status=204)
    if token := site().token:
        response.set_cookie(_TOKEN_COOKIE, token, max_age=_YEAR, **_COOKIE)
    return response


def visitor() -> str:
    """What tells this browser from the others at a kiosk. It is stored, so it is not the cookie itself."""
    cookie = request.cookies.get(_VISITOR_COOKIE, "") or g.setdefault("new_visitor", secrets.token_hex(16))
    return hashlib.sha256(cookie.encode(errors="replace")).hexdigest()[:32]


def is_stand_screen() -> bool:
    """Whether the browser runs on the scanner itself. What a proxy passes on has another Host."""
    return is_loopback(request.remote_addr or "") and is_loopback(host_in(request.headers.get("Host", "")))


def _is_from_another_site(host: str) -> bool:
    origin = request.headers.get("Origin")
    if origin is not None and origin.lower() not in (f"http://{host.lower()}", f"https://{host.lower()}"):
        return True
    # Pictures and links carry no Origin. A link from elsewhere may open the page or a QR code's file.
    elsewhere = request.headers.get("Sec-Fetch-Site", "none") not in ("same-origin", "none")
    return elsewhere and request.endpoint not in ("stand.page", _BY_LINK)


def _check_token(offered: str) -> None:
    token = site().token
    if token is not None and not matches(offered, token):
        raise Refusal(401, "no_token", "Give the token, which is in web-token in the scanner's state folder.")
