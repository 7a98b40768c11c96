"""`warraq teach`: learn a hand, add to it, list the hands or remove one."""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from ...core.errors import InputError, UsageError
from ..console import say
from ..settings import Settings

if TYPE_CHECKING:
    from ...core.hands.samples import Sample

_Result = TypeVar("_Result")
_FAULTS = {
    "empty": "empty",
    "scribbled": "scribbled over",
    "crossed": "crossed out",
    "overflowing": "written across a line",
    "hidden": "covered, or lost in glare",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("name", nargs="?", metavar="NAME", help="the hand; teaching it again adds to it")
    parser.add_argument(
        "sources",
        nargs="*",
        type=Path,
        metavar="SHEET|LABELLED_FOLDER",
        help="a photograph of the filled-in sheet, or a labelled folder of single letters",
    )
    parser.add_argument("--list", action="store_true", help="list the hands: name, letters, samples")
    parser.add_argument("--remove", action="store_true", help="forget the hand NAME")


def run(arguments: argparse.Namespace, settings: Settings) -> int:
    from .. import hands

    named = arguments.name is not None
    if arguments.list and not (named or arguments.remove):
        for hand in hands.list_hands(settings.state):
            print(hand.name, hand.letters, hand.samples, sep="\t")
    elif arguments.remove and named and not (arguments.sources or arguments.list):
        hands.remove_hand(settings.state, arguments.name)
        say(f"Removed the hand {arguments.name}.")
    elif arguments.sources and not (arguments.list or arguments.remove):
        return _teach(settings.state, hands.checked_name(arguments.name), arguments.sources)
    else:
        raise UsageError(
            "Use `warraq teach NAME SHEET...`, `warraq teach --list` or `warraq teach --remove NAME`."
        )
    return 0


def _teach(state: Path, name: str, sources: list[Path]) -> int:
    from ...core.hands.layout import LETTERS
    from ...core.hands.samples import hand_from
    from ..hands import MOST_SAMPLES, add_to_hand

    lesson = _Lesson()
    samples = hand_from(sample for source in sources for sample in lesson.read(source))
    if not samples.letters:
        raise InputError(f"There was no letter to learn, so nothing was stored for {name}.")
    added = add_to_hand(state, name, samples)
    if known := len(samples.letters) - added.new:
        say(f"The hand already had {known} of these samples.")
    if added.dropped:
        say(f"A hand keeps the newest {MOST_SAMPLES} samples of a letter, so {added.dropped} were let go.")
    if untaught := [letter for letter in LETTERS if letter not in added.letters]:
        say(f"No sample yet of: {' '.join(untaught)}")
    print(
        f"{name}: learnt {added.new} samples; now has {added.hand.samples}, of {added.hand.letters} letters."
    )
    return InputError.exit_code if lesson.failed else 0


class _Lesson:
    """Reads samples and reports the bad ones. A file that fails does not stop the others."""

    def __init__(self) -> None:
        self.failed = False

    def read(self, source: Path) -> "Iterator[Sample]":
        return self._letters(source) if source.is_dir() else self._sheets(source)

    def _sheets(self, file: Path) -> "Iterator[Sample]":
        from ..inputs.pictures import page_loaders
        from ..teaching import named, samples_on_sheet

        for load in self._attempt(partial(page_loaders, file)) or []:
            picture = self._attempt(load)
            if picture and (samples := self._attempt(partial(samples_on_sheet, picture))):
                for verdict, fault in _FAULTS.items():
                    if boxes := _boxes_with(verdict, samples):
                        say(f"{named(picture)}: Not learnt, {fault}: {boxes}")
                yield from samples

    def _letters(self, folder: Path) -> "Iterator[Sample]":
        from ..inputs.labelled import read_labelled
        from ..inputs.pictures import displayed_name
        from ..teaching import sample_in_file

        rows = self._attempt(partial(read_labelled, folder)) or []
        if (writers := len({row.writer for row in rows if row.writer})) > 1:
            say(
                f"{displayed_name(folder)}: Its letters are by {writers} writers. A hand works best with one."
            )
        for row in rows:
            if sample := self._attempt(partial(sample_in_file, row)):
                if sample.verdict != "good":
                    say(f"{displayed_name(row.path)}: Not learnt, {_FAULTS[sample.verdict]}.")
                yield sample

    def _attempt(self, step: Callable[[], _Result]) -> _Result | None:
        try:
            return step()
        except InputError as error:
            say(str(error))
            self.failed = True
            return None


def _boxes_with(verdict: str, samples: "list[Sample]") -> str:
    """Such as `ب (box 2), ت (box 1, 3)`."""
    boxes: dict[str, list[str]] = {}
    for sample in samples:
        if sample.verdict == verdict:
            boxes.setdefault(sample.letter, []).append(str(sample.box))
    return ", ".join(f"{letter} (box {', '.join(numbers)})" for letter, numbers in boxes.items())
