"""`warraq words`: show or change the list of words that corrections have taught."""

import argparse

from ...core.errors import UsageError
from ..inputs.word_list import words_typed
from ..settings import Settings


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--add", nargs="+", default=[], metavar="WORD", help="favour these too")
    parser.add_argument("--remove", nargs="+", default=[], metavar="WORD", help="forget these")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..store.hands.learnt_words import change_words, learnt_words

    for typed in arguments.add + arguments.remove:
        if not words_typed(typed):
            raise UsageError(f"{typed!r} is not a word. Give words in Arabic or Latin letters.")
    if arguments.add or arguments.remove:
        change_words(
            settings.state, *(words_typed(" ".join(each)) for each in (arguments.add, arguments.remove))
        )
    for word in learnt_words(settings.state):
        print(word)
    return 0
