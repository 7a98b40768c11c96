"""From settings to a reader."""

from collections.abc import Iterable
from dataclasses import replace
from functools import cache
from typing import TYPE_CHECKING

from ...core.errors import InputError, UsageError
from ..inputs.word_list import read_word_list
from ..runtime.console import say
from ..runtime.memory import free_pages_at_once
from ..settings import Settings

if TYPE_CHECKING:
    from ...core.forms.form import Form
    from ...core.letters.hand import Hand
    from ...core.reader import Reader


def make_reader(settings: Settings) -> "Reader":
    """The reader of a command, whose process is ours to tune."""
    _announce_compiling()
    free_pages_at_once()
    return reader_for(settings)


def reader_for(
    settings: Settings, hand: "Hand | None" = None, form: "Form | None" = None, words: Iterable[str] = ()
) -> "Reader":
    """With the learnt words, and the hand, form and word list that `settings` name, unless given here."""
    try:
        words = [*words, *(read_word_list(settings.word_list) if settings.word_list else ())]
    except InputError as error:
        raise UsageError(str(error)) from error
    if hand is None and settings.hand is not None:
        from ..teaching.course import whole_hand

        hand = whole_hand(settings, settings.hand)
    if form is None and settings.form is not None:
        from ..inputs.form_file import read_form

        form = read_form(settings.form)
        fields = (replace(field, ignored=settings.dictation.ignore) for field in form.fields)
        form = replace(form, fields=tuple(fields))

    from ...core.reader import Reader

    words = [*words, *_learnt_words(settings)]
    return Reader(settings.options, hand=hand, words=words, form=form, alternatives=bool(settings.web.listen))


def _learnt_words(settings: Settings) -> list[str]:
    """A store that is another user's, or damaged, must not stop a scan that asks for no hand."""
    from ..store.hands.learnt_words import learnt_words

    try:
        return learnt_words(settings.state)
    except UsageError as error:
        say(f"{error} Reading without the learnt words.")
        return []


@cache  # one listener, however many readers are made
def _announce_compiling() -> None:
    from ...core.runtime.kernels import on_failure, on_first_compile

    on_first_compile(lambda: say("Compiling kernels for this machine. Later runs will start faster."))
    on_failure(lambda cause: say(f"The kernels cannot be compiled ({cause}). Numba runs them, more slowly."))
