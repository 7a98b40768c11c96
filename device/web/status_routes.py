"""The routes about the scanner itself: its page, its health and what its camera sees."""

from pathlib import Path

from flask import Blueprint, current_app
from flask.typing import ResponseReturnValue

from ...core.forms.marking import SURE
from ..formats import FORMATS
from ..inputs.form_file import form_name
from ..inputs.limits import MOST_BYTES
from .guard import is_stand_screen, visitor
from .site import Refusal, site

routes = Blueprint("stand", __name__)

DOUBT_BELOW = 0.8  # marks four in five of the wrong words on the `dev` pages, and under a quarter of all
_VITAL_PARTS = {"reader", "journal", "disk"}  # without a camera or a serial line, uploads are still read


@routes.get("/")
def page() -> ResponseReturnValue:
    if site().kiosk:
        visitor()  # named before the page's first requests, which go out together
    return current_app.send_static_file("index.html")


@routes.get("/api/health")
def health() -> ResponseReturnValue:
    ok = _VITAL_PARTS.isdisjoint(site().service.status().problems)
    return {"ok": ok}, 200 if ok else 503


@routes.get("/api/status")
def status() -> ResponseReturnValue:
    now, settings = site().service.status(), site().settings
    return {
        "state": now.state,
        "camera": now.camera,
        "waiting": now.waiting,
        "problems": now.problems,
        "hand": site().service.intake.hand,
        "form": form_name(Path(form)) if (form := site().service.intake.form) else "",
        "dictation": site().service.intake.dictation or None,
        "changes": 0 if site().kiosk else site().service.journal.changes(),
        "kiosk": settings.web.kiosk,
        "language": settings.web.language,
        "formats": [
            {"extension": each.extension[1:], "name": each.name, "usual_for": each.usual_for}
            for each in dict.fromkeys(FORMATS.values())
        ],
        "offers": {
            "review": settings.service.review,
            "outputs": bool(site().service.outputs()),
            "stick": settings.web.stick is not None and (site().kiosk is None or is_stand_screen()),
            "keyboard": site().kiosk is not None and is_stand_screen(),
            "link": settings.web.link_seconds > 0,
        },
        "limits": {
            "bytes": MOST_BYTES,
            "confidence": settings.documents.highlight_below or DOUBT_BELOW,
            "field_confidence": SURE,
            "clear_seconds": settings.web.clear_seconds,
            "queue": settings.service.queue,
            "light": settings.camera.min_light,
            "sharpness": settings.camera.min_sharpness,
        },
    }


@routes.get("/api/preview")
def preview() -> ResponseReturnValue:
    frame = site().service.preview()
    if frame is None:
        raise Refusal(503, "no_camera", "No camera is sending pictures. Upload one instead.")
    return site().viewfinder.describe(frame)
