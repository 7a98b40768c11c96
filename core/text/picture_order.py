"""The one step between logical order and picture order (from the right, across the page).

The Unicode bidirectional algorithm (UAX 9) decides, through python-bidi. In picture order a bracket has the
name that its shape has in right-to-left text, so that one shape has one name.
"""

import re
from itertools import accumulate, groupby

from bidi import get_display

from .alphabet import is_right_to_left

_RUNS_LEFT_TO_RIGHT = re.compile("[0-9A-Za-zÀ-ÖØ-öø-œ٠-٩٫٬]")
# A number that starts with + is written as it is dialled. Unicode's rules would turn its groups round.
TELEPHONE_NUMBER = re.compile(r"(?<!\d)(?<!\d )\+ ?\d(?:[ ()-]{0,2}\d){6,}")
_MIRRORED = str.maketrans("()[]{}«»<>", ")(][}{»«><")
_LEVEL = re.compile(r"Level\(\s*(\d+)")


def picture_places(text: str) -> list[int]:
    """For each place from the right, the index into logical `text` of the character that stands there."""
    return _from_the_right(text)[1]


def reorder(text: str) -> str:
    """Logical order to picture order."""
    return _from_the_right(text)[0]


def logical_order(seen: str) -> tuple[str, list[int]]:
    """Picture order to logical order, and the index into `seen` of each character.

    The algorithm has no true inverse. Running it again from either end gives a candidate, and the one
    that would be displayed as `seen` wins.
    """
    if not _RUNS_LEFT_TO_RIGHT.search(seen):
        return seen, list(range(len(seen)))
    from_the_left, last = seen[::-1].translate(_MIRRORED), len(seen) - 1
    if not is_right_to_left(seen):
        return from_the_left, list(range(last, -1, -1))
    text, places = _from_the_right(from_the_left)
    text = text[::-1].translate(_MIRRORED)
    if reorder(text) != seen and reorder((other := _from_the_right(seen))[0]) == seen:
        return other
    return text, [last - place for place in reversed(places)]


def _from_the_right(text: str) -> tuple[str, list[int]]:
    if not _RUNS_LEFT_TO_RIGHT.search(text):
        return text, list(range(len(text)))
    levels, places = _levels(text), list(range(len(text)))
    # Rule L2: from the deepest level up, turn each run at that level or deeper. Level 0 turns the whole line.
    for least in range(max(levels), -1, -1):
        runs = groupby(places, key=[level >= least for level in levels].__getitem__)
        places = [place for turns, run in runs for place in list(run)[:: -1 if turns else 1]]
    symbols = [text[place] if levels[place] % 2 else text[place].translate(_MIRRORED) for place in places]
    return "".join(symbols), places


def _levels(text: str) -> list[int]:
    """Each character's embedding level: odd for right to left. python-bidi gives them only in its report."""
    report = str(get_display(text, base_dir="R" if is_right_to_left(text) else "L", debug=True))
    of_bytes = _LEVEL.findall(report.rpartition("levels: [")[2])
    levels = [int(of_bytes[end - 1]) for end in accumulate(len(symbol.encode()) for symbol in text)]
    for number in TELEPHONE_NUMBER.finditer(text) if is_right_to_left(text) else ():
        levels[number.start() : number.end()] = [2] * len(number[0])
    return levels
