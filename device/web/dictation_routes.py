"""The routes that keep dictations, give a class's marks, and take the teacher's verdicts."""

import io
from dataclasses import replace
from typing import Any

import cv2
import numpy as np
from flask import Blueprint, Response
from flask.typing import ResponseReturnValue

from ...core.dictation.pupils import commonest_mistakes, hardest_words, tally
from ...core.page import Box
from ...core.runtime.arrays import Grey
from ...core.text.mistakes import MISTAKES
from ..dictation.stored_class import StoredPupil, stored_class
from ..dictation.text import checked_words
from ..runtime.console import as_text
from ..store.dictations import Dictation
from ..store.journal import Journal
from ..store.records import NoSuchScan
from .answers import download
from .pictures import field_picture
from .site import Refusal, check_not_kiosk, sent_object, sent_text, site

routes = Blueprint("dictations", __name__, url_prefix="/api/dictations")
routes.before_request(check_not_kiosk)

_PUPIL = "/<int:dictation>/pupils/<int:scan>/<int:number>"
_LONGEST_NAME = 120  # characters, of a title or a pupil's name
_TITLE_WORDS = 5  # of the text, which stand for a title that was not given


@routes.get("")
def listed() -> ResponseReturnValue:
    dictations = map(_described, site().service.dictations.all())
    return {"dictations": list(dictations), "ignore": site().settings.dictation.ignore}


@routes.post("")
def add() -> ResponseReturnValue:
    new = _as_sent(Dictation(0, "", sent_text("text"), site().settings.dictation.ignore))
    kept = site().service.dictations.add(new.title, new.text, new.ignored)
    return _described(kept), 201, {"Location": f"/api/dictations/{kept.id}"}


@routes.get("/<int:dictation>")
def show(dictation: int) -> ResponseReturnValue:
    service, found = site().service, site().service.dictations.get(dictation)
    waiting, failed = (service.dictations.scans(dictation, state) for state in ("waiting", "failed"))
    pupils = stored_class(service.dictations, found)
    marked = [each.pupil.words for each in pupils if each.pupil.is_marked]
    return _described(found) | {
        "waiting": len(waiting),
        "failed": [{"scan": scan, "name": service.journal.name(scan)} for scan in failed],
        "pupils": list(map(_pupil_json, pupils)),
        "hardest_words": [each._asdict() for each in hardest_words(marked)],
        "mistakes": dict(commonest_mistakes(marked)),
    }


@routes.put("/<int:dictation>")
def change(dictation: int) -> ResponseReturnValue:
    service, on_stand = site().service, sent_object().get("on_stand")
    with site().correcting:
        service.change_dictation(_as_sent(service.dictations.get(dictation)))
        if on_stand is True or (on_stand is False and service.intake.dictation == dictation):
            service.choose_dictation(dictation if on_stand else 0)
    return _described(service.dictations.get(dictation))


@routes.delete("/<int:dictation>")
def remove(dictation: int) -> ResponseReturnValue:
    service = site().service
    if service.intake.dictation == service.dictations.get(dictation).id:
        service.choose_dictation(0)
    service.dictations.remove(dictation)
    return "", 204


@routes.delete("/<int:dictation>/pupils")
def clear(dictation: int) -> ResponseReturnValue:
    site().service.dictations.clear(site().service.dictations.get(dictation).id)
    return "", 204


@routes.get("/<int:dictation>/marks.<any(pdf, xlsx, json):extension>")
def marks(dictation: int, extension: str) -> ResponseReturnValue:
    service, found = site().service, site().service.dictations.get(dictation)
    if service.dictations.scans(dictation, "waiting") or not (
        pupils := stored_class(service.dictations, found)
    ):
        raise Refusal(409, "not_read", "The dictation has no pages, or some have not been read yet.")
    return download(site().in_turn(_written, service.journal, pupils, extension), found.title, extension)


@routes.put(_PUPIL)
def name_pupil(dictation: int, scan: int, number: int) -> ResponseReturnValue:
    _pupil(dictation, scan, number)
    site().service.dictations.name_pupil(scan, number, _one_line(sent_text("name")))
    return _pupil_json(_pupil(dictation, scan, number))


@routes.get(f"{_PUPIL}/picture")
def heading_picture(dictation: int, scan: int, number: int) -> ResponseReturnValue:
    stored = _pupil(dictation, scan, number)
    return _ink(stored, 0, stored.pupil.pages[0].heading_box)


@routes.put(f"{_PUPIL}/words/<int:index>")
def settle(dictation: int, scan: int, number: int, index: int) -> ResponseReturnValue:
    sent = sent_object()
    if sent.get("verdict", "") not in ("right", "wrong", "missing", None):
        raise Refusal(400, "bad_request", 'Send a "verdict": "right", "wrong", "missing" or null.')
    with site().correcting:
        stored = _pupil(dictation, scan, number, index)
        if sent.get("word", stored.pupil.words[index].word) != stored.pupil.words[index].word:
            raise Refusal(412, "changed", "The dictation's text has been changed meanwhile. Fetch it again.")
        for page in stored.pages:
            site().service.dictations.settle(*page, index, sent["verdict"])
        return _pupil_json(_pupil(dictation, scan, number))


@routes.get(f"{_PUPIL}/words/<int:index>/picture")
def word_picture(dictation: int, scan: int, number: int, index: int) -> ResponseReturnValue:
    stored = _pupil(dictation, scan, number, index)
    return _ink(stored, stored.pupil.words[index].page or 0, stored.pupil.words[index].upright_box)


def _as_sent(dictation: Dictation) -> Dictation:
    """With whichever of its title, text and ignored kinds the request gives."""
    sent = sent_object()
    title, text = (sent_text(key) if key in sent else getattr(dictation, key) for key in ("title", "text"))
    ignored = sent.get("ignore", list(dictation.ignored))
    if not isinstance(ignored, list) or not all(kind in MISTAKES for kind in ignored):
        raise Refusal(400, "bad_request", f'"ignore" is a list of some of these: {", ".join(MISTAKES)}.')
    text = "\n".join(map(_tidied, text.splitlines()))
    words = checked_words(text)
    title = _one_line(title) or _one_line(" ".join(words[:_TITLE_WORDS]))
    return replace(
        dictation, title=title, text=text, ignored=tuple(each for each in MISTAKES if each in ignored)
    )


def _tidied(line: str) -> str:
    return as_text(" ".join(line.split()))


def _one_line(text: str) -> str:
    return _tidied(text)[:_LONGEST_NAME]


def _described(dictation: Dictation) -> dict[str, Any]:
    return {
        "id": dictation.id,
        "title": dictation.title,
        "text": dictation.text,
        "ignore": dictation.ignored,
        "on_stand": site().service.intake.dictation == dictation.id,
    }


def _pupil(dictation: int, scan: int, number: int, index: int = 0) -> StoredPupil:
    """The pupil whose first page that is, if the text has a word of that index."""
    store = site().service.dictations
    for stored in stored_class(store, store.get(dictation)):
        if stored.pages[0] == (scan, number) and index < len(stored.pupil.words):
            return stored
    raise NoSuchScan("The dictation has no such pupil or word. Its pages may be being read again.")


def _pupil_json(stored: StoredPupil) -> dict[str, Any]:
    pupil = stored.pupil
    words = [
        {"word": word.word, "verdict": word.verdict, "written": word.written, "mistake": word.mistake}
        | {"has_ink": word.upright_box is not None, "settled": index in stored.settled}
        for index, word in enumerate(pupil.words)
    ]
    return {
        "pages": stored.pages,
        "source": pupil.sources[0][0],
        "name": pupil.name,
        "has_heading": pupil.pages[0].heading_box is not None,
        "warnings": pupil.warnings,
        "marks": tally(pupil.words),
        "dictation": words,
    }


def _ink(stored: StoredPupil, page: int, box: Box | None) -> Response:
    if box is None:
        raise NoSuchScan("That was not written on the page.")
    jpeg = site().service.journal.picture(*stored.pages[page])
    return Response(
        site().in_turn(field_picture, jpeg, stored.pupil.pages[page].page, box), mimetype="image/jpeg"
    )


def _written(journal: Journal, pupils: list[StoredPupil], extension: str) -> bytes:
    from ..dictation.outputs import WRITERS  # late, since its libraries are large

    def picture(page: tuple[int, int]) -> Grey:
        return cv2.imdecode(np.frombuffer(journal.picture(*page), np.uint8), cv2.IMREAD_GRAYSCALE)

    file = io.BytesIO()
    writer = WRITERS[f".{extension}"](file)
    for stored in pupils:
        writer.add(stored.pupil, map(picture, stored.pages))
    writer.close()
    return file.getvalue()
