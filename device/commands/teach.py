"""`warraq teach`: learn a hand, add to it, list the hands or remove one."""

import argparse
from pathlib import Path
from typing import TYPE_CHECKING

from ...core.errors import InputError, UsageError
from ..runtime.console import say
from ..settings import Settings

if TYPE_CHECKING:
    from ..store.hands.samples import Addition
    from ..teaching.course import Outcome


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the hand; teaching it again adds to it")
    parser.add_argument(
        "sources",
        nargs="*",
        type=Path,
        metavar="SHEET|LABELLED_FOLDER",
        help="a photograph of the filled-in sheet, or a labelled folder of letters, lines or pages",
    )
    parser.add_argument(
        "--list", action="store_true", help="list the hands: name, letters, samples, any lines"
    )
    parser.add_argument("--remove", action="store_true", help="forget the hand NAME")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from ..store import hands

    named = arguments.name is not None
    if arguments.list and not (named or arguments.remove):
        for hand in hands.list_hands(settings.state):
            print(hand.name, hand.letters, hand.samples, *([hand.lines] if hand.lines else []), sep="\t")
    elif arguments.remove and named and not (arguments.sources or arguments.list):
        hands.remove_hand(settings.state, arguments.name)
        say(f"Removed the hand {arguments.name}.")
    elif arguments.sources and not (arguments.list or arguments.remove):
        return _teach(settings, hands.checked_name(arguments.name), arguments.sources)
    else:
        raise UsageError(
            "Use `warraq teach NAME SHEET...`, `warraq teach --list` or `warraq teach --remove NAME`."
        )
    return 0


def _teach(settings: Settings, name: str, sources: list[Path]) -> int:
    from ..store.hands.lessons import MOST_LINES
    from ..teaching.course import teach
    from ..teaching.files import lesson_from
    from ..teaching.gathering import Gatherer

    gatherer = Gatherer(settings.options)
    lesson = lesson_from(found for source in sources for found in gatherer.read(source))
    if not (lesson.samples.letters or lesson.lines):
        raise InputError(f"There was no letter or line to learn, so nothing was stored for {name}.")
    if len(lesson.lines) > MOST_LINES:
        say(f"A hand keeps its last {MOST_LINES} lines. `warraq train` can learn from them all.")
    outcome = teach(settings, name, lesson)
    assert outcome.stored.addition
    if lesson.samples.letters:
        _report_letters(outcome.stored.addition, len(lesson.samples.letters))
    if lesson.lines:
        _report_lines(outcome, outcome.stored.addition)
    return InputError.exit_code if gatherer.failed else 0


def _report_letters(added: "Addition", offered: int) -> None:
    from ...core.printables.letter_sheet import LETTERS
    from ..store.hands import MOST_SAMPLES

    if known := offered - added.new:
        say(f"The hand already had {known} of these samples.")
    if added.dropped:
        say(f"A hand keeps the newest {MOST_SAMPLES} samples of a letter, so {added.dropped} were let go.")
    if untaught := [letter for letter in LETTERS if letter not in added.letters]:
        say(f"No sample yet of: {' '.join(untaught)}")
    hand = added.hand
    print(f"{hand.name}: learnt {added.new} samples; now has {hand.samples}, of {hand.letters} letters.")


def _report_lines(outcome: "Outcome", added: "Addition") -> None:
    check = outcome.check
    if outcome.known:
        say(f"The hand already had {outcome.known} of these lines.")
    if check.lines:
        say(
            f"Checked on {check.lines} lines while they were kept aside: {check.before} of "
            f"{check.characters} characters were wrong before, and {check.after} after."
        )
    if outcome.refused:
        say("That is no clear gain, so the hand reads joined writing as it did. More lines may help.")
    print(f"{added.hand.name}: learnt {outcome.learnt} lines; now has {added.hand.lines}.")
