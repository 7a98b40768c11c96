"""The routes that take a lesson back, and show and change the learnt words."""

from flask import Blueprint
from flask.typing import ResponseReturnValue

from ..inputs.word_list import words_typed
from ..store.hands.learnt_words import change_words, learnt_words
from .site import Refusal, check_not_kiosk, sent_text, site

routes = Blueprint("learning", __name__, url_prefix="/api")
routes.before_request(check_not_kiosk)


@routes.delete("/lessons/<int(max=9007199254740991):lesson>")
def undo(lesson: int) -> ResponseReturnValue:
    if not site().service.unlearn(lesson):
        raise Refusal(404, "not_found", "There is no such lesson. It may have been undone, or replaced.")
    return "", 204


@routes.get("/words")
def words() -> ResponseReturnValue:
    return {"words": learnt_words(site().settings.state)}


@routes.post("/words")
def add_words() -> ResponseReturnValue:
    if not (added := words_typed(sent_text("text"))):
        raise Refusal(400, "bad_request", "The text holds no word in Arabic or Latin letters.")
    site().service.compute(change_words, site().settings.state, added)
    return words()


@routes.delete("/words/<word>")
def remove_word(word: str) -> ResponseReturnValue:
    site().service.compute(change_words, site().settings.state, (), words_typed(word))
    return words()
