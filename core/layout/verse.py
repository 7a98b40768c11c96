"""Verse in two half-lines looks like two columns. Its rhyme tells it from them."""

import re
from collections import Counter
from dataclasses import replace
from itertools import compress, groupby

from ..page import Line, Word
from .placed_line import PlacedLine, gaps_in

_CAESURA = 0.9  # heights; the narrowest gap between the halves
_ALIKE = 1.7  # the greatest ratio of their lengths
_FEWEST_WORDS = 2  # in each
_RHYMING_SHARE = 0.6  # of the lines, since some last letters are misread
_SURE_RHYMES = 3  # fewer lines may end alike by chance, so then all of them must
# The rhyming letter, and after it a long vowel or a pronoun, which would be too common to tell by.
_RHYME = re.compile("([ء-ي])[اىهةوي]?$")


def across(right: list[PlacedLine], left: list[PlacedLine]) -> list[PlacedLine] | None:
    """Two columns read across, if that makes most of them verse."""
    lines, others = [], list(left)
    for half in right:
        other = next((each for each in others if abs(each.y - half.y) < half.height / 2), None)
        if other is not None:
            others.remove(other)
        lines.append(replace(half, line=Line(half.line.words + other.line.words)) if other else half)
    lines = sorted(lines + others, key=lambda each: each.y)
    count = sum(len(run) for run in poems_in(lines))
    return lines if count >= max(_SURE_RHYMES, len(lines) / 2) else None


def poems_in(lines: list[PlacedLine]) -> list[list[PlacedLine]]:
    """The runs of lines that have two like halves, and rhyme."""
    runs = [list(run) for is_halved, run in groupby(lines, _is_halved) if is_halved]
    return [run for run in runs if len(run) > 1 and _rhymes([halves_of(each.line) for each in run])]


def halves_of(line: Line) -> tuple[tuple[Word, ...], tuple[Word, ...]]:
    """Parted at the widest gap."""
    boxes = [word.upright_box for word in line.words]
    gaps = [before[0] - after[0] - after[2] for before, after in zip(boxes, boxes[1:], strict=False)]
    place = gaps.index(max(gaps)) + 1 if gaps else 1
    return line.words[:place], line.words[place:]


def _is_halved(placed: PlacedLine) -> bool:
    halves = halves_of(placed.line)
    if not gaps_in(placed.spans, _CAESURA * placed.height) or min(map(len, halves)) < _FEWEST_WORDS:
        return False
    shorter, longer = sorted(Line(half).upright_box[2] for half in halves)
    return longer < _ALIKE * shorter


def _rhymes(lines: list[tuple[tuple[Word, ...], tuple[Word, ...]]]) -> bool:
    """An ode has one rhyme throughout. In a couplet, the two halves rhyme with each other."""
    endings = [(_ending(first), _ending(second)) for first, second in lines]
    in_ode = max(Counter(second for _, second in endings if second).values(), default=0)
    # A word does not rhyme with itself.
    are_two = (first[-1].text != second[-1].text for first, second in lines)
    in_couplets = sum(first == second != "" for first, second in compress(endings, are_two))
    return max(in_ode, in_couplets) >= max(min(_SURE_RHYMES, len(lines)), _RHYMING_SHARE * len(lines))


def _ending(half: tuple[Word, ...]) -> str:
    found = _RHYME.search(Line(half).text.rstrip(' .،؟!"»)'))
    return found[1] if found else ""
