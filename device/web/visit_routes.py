"""The routes by which a kiosk's visitor stays, and leaves."""

from flask import Blueprint, request
from flask.typing import ResponseReturnValue

from .access import own_document
from .guard import visitor
from .kiosk import Kiosk
from .site import Refusal, site

routes = Blueprint("visit", __name__, url_prefix="/api/visit")


@routes.post("")
def stay() -> ResponseReturnValue:
    _kiosk().still_here(visitor())
    return "", 204


@routes.delete("")
def leave() -> ResponseReturnValue:
    """With `keep`, that document starts the next visit."""
    if keep := request.args.get("keep", 0, int):
        _kiosk().start_afresh(visitor(), own_document(keep).id)
    else:
        _kiosk().end(visitor())
    return "", 204


def _kiosk() -> Kiosk:
    if (kiosk := site().kiosk) is None:
        raise Refusal(403, "not_offered", "Only a kiosk has visits. See web.kiosk.")
    return kiosk
