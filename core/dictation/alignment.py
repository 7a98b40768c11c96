"""Find where each word of a text was written.

This is a Viterbi search over CTC's states, as in `decode/align.py`, with two more moves: a word may be
skipped, and writing between two words may be passed over. So a heading, a struck-out word and a word that
was left out do not shift the rest.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ..decode.align import NEVER
from ..decode.codec import BLANK, SPACE
from ..decode.views import Labels
from ..runtime.arrays import Floats, Ints

# Costs are in nats, against the symbol that the network likes best in the frame.
_MISSPELT = 5.0  # the most that a wrong, lost or extra letter costs, however clear the ink
_PASSED_OVER = 2.2  # for each letter of other writing; under half of that, or any text would fit
_SKIPPED = 4.0  # for each word that was left out
_SURELY_BLANK = -0.01  # a log chance; a run of such frames is searched as one
_LIKELY_SPACE = -1.0  # a log chance
_SCRAP = 1  # letters; so few between two words belong to one of them, and are no extra word
_STAY, _STEP, _JUMP, _SKIP = range(4)  # the ways into a state


@dataclass(frozen=True)
class Place:
    """A stretch of one line's frames. `is_shared` says that it may hold more than this word."""

    line: int
    start: int
    end: int
    is_shared: bool = False


def places_of(
    words: Sequence[Labels], lines: Sequence[Floats], letters: Sequence[Floats]
) -> dict[int, Place]:
    """By each word's index, for the words that the page has ink for.

    `lines` are log chances, and `letters` the same after `letters_only`.
    """
    found = _aligned(words, letters) if lines else {}
    places = _widened(found, lines, letters)
    return dict(sorted((places | _paired_with_stray_ink(places, letters, len(words))).items()))


def count_letters(letters: Floats) -> int:
    best = letters.argmax(axis=1)
    return int(np.count_nonzero((best != BLANK) & (np.diff(best, prepend=BLANK) != 0)))


def _aligned(words: Sequence[Labels], lines: Sequence[Floats]) -> dict[int, Place]:
    """From each word's first letter to its last. The page may start and end anywhere in the text."""
    # Each word has a gap before it, then its letters with blanks between them. A last gap ends the text.
    labels = np.array([each for word in words for label in word for each in (BLANK, label)] + [BLANK])
    gaps = np.cumsum([0, *(2 * len(word) for word in words)])
    frames = [(line, frame) for line, each in enumerate(lines) for frame in (*_worth_searching(each), -1)]
    moves, origins, state = _search(
        labels, gaps, [lines[at][frame] if frame >= 0 else None for at, frame in frames]
    )
    owners, found = np.searchsorted(gaps, np.arange(len(labels)), side="right") - 1, dict[int, Place]()
    for step in range(len(frames) - 1, -1, -1):
        word, (line, frame) = int(owners[state]), frames[step]
        if moves[step, state] == _SKIP:
            state = gaps[origins[step, word] // 3]
            state -= origins[step, word] % 3
            continue
        if state % 2:
            found[word] = Place(line, frame, found[word].end if word in found else frame + 1)
        state -= int(moves[step, state])
    return found


def _worth_searching(line: Floats) -> list[int]:
    is_blank = line[:, BLANK] > _SURELY_BLANK
    return np.flatnonzero(~(is_blank & np.roll(is_blank, 1) & np.roll(is_blank, -1))).tolist()


def _search(labels: Ints, gaps: Ints, frames: Sequence[Floats | None]) -> tuple[Ints, Ints, int]:
    """The move into each state at each frame, where each skip came from, and the best last state.

    None stands for the end of a line, which no word runs over.
    """
    may_jump = np.flatnonzero((labels != BLANK) & (labels != np.roll(labels, 2)))
    may_jump = may_jump[may_jump > 1]
    numbers = np.arange(len(gaps))
    moves, origins = (
        np.zeros((len(frames), len(labels)), np.int8),
        np.zeros((len(frames), len(gaps)), np.int16),
    )
    scores, offers = np.full(len(labels), NEVER), np.full((3, len(labels)), NEVER)
    scores[gaps] = 0
    for step, frame in enumerate(frames):
        offers[_STAY], offers[_STEP, 1:], offers[_JUMP, may_jump] = scores, scores[:-1], scores[may_jump - 2]
        moves[step], scores = offers.argmax(axis=0), offers.max(axis=0)
        # A running maximum finds, for every gap at once, the best earlier gap to skip from.
        credited = scores[gaps] + _SKIPPED * numbers
        best = np.maximum.accumulate(credited)
        origin = np.maximum.accumulate(np.where(credited >= best, numbers, 0))
        origins[step] = 3 * origin + moves[step, gaps[origin]]
        moves[step, gaps[origin < numbers]], scores[gaps] = _SKIP, best - _SKIPPED * numbers
        if frame is None:
            costs = np.full(len(labels), -NEVER)
            costs[gaps] = 0
        else:
            costs = np.minimum(frame.max() - frame[labels], _MISSPELT)
            costs[gaps] = min(costs[0], _PASSED_OVER)
        scores -= costs
    return moves, origins, int(gaps[scores[gaps].argmax()])


def _widened(found: dict[int, Place], lines: Sequence[Floats], letters: Sequence[Floats]) -> dict[int, Place]:
    """Out to the spaces on each side, so that a letter too many at either end is part of the word."""
    places = {}
    for line, (chances, own_letters) in enumerate(zip(lines, letters, strict=True)):
        words = sorted(word for word, place in found.items() if place.line == line)
        spaces = chances[:, SPACE].copy()
        spaces[[0, -1]] = 0
        ends, starts = (
            [0, *(found[word].end for word in words)],
            [*(found[word].start for word in words), len(spaces)],
        )
        cuts = [_cuts(spaces, own_letters, *gap) for gap in zip(ends, starts, strict=True)]
        for word, (_, start), (end, _) in zip(words, cuts, cuts[1:], strict=False):
            places[word] = Place(line, start, end)
    return places


def _cuts(spaces: Floats, letters: Floats, start: int, end: int) -> tuple[int, int]:
    """In the gap between two words, where the first ends and where the second starts."""
    if start >= end:
        return start, start
    likely = start + np.flatnonzero(spaces[start:end] > _LIKELY_SPACE)
    if len(likely) and count_letters(letters[likely[0] : likely[-1] + 1]) > _SCRAP:
        return int(likely[0]), int(likely[-1])
    cut = start + int(spaces[start:end].argmax())
    return cut, cut


def _paired_with_stray_ink(places: dict[int, Place], lines: Sequence[Floats], count: int) -> dict[int, Place]:
    """A skipped word with other writing in its place was not left out. It is misspelt, or unclear."""
    if not (words := sorted(places)):
        return {}
    # One more word may share the line of the first that was found, and one that of the last.
    top, bottom = places[words[0]].line, places[words[-1]].line
    ends = {
        max(words[0] - 2, -1): Place(top, 0, 0),
        min(words[-1] + 2, count): Place(bottom, len(lines[bottom]), len(lines[bottom])),
    }
    paired: dict[int, Place] = {}
    for (before, first), (after, last) in pairwise(sorted((places | ends).items())):
        if after == before + 1:
            continue
        sizes = {}
        for line in range(first.line, last.line + 1):
            start = first.end if line == first.line else 0
            end = last.start if line == last.line else len(lines[line])
            if size := count_letters(lines[line][start:end]):
                sizes[Place(line, start, end)] = size
        if sizes:
            is_shared = after > before + 2 or len(sizes) > 1
            longest = replace(max(sizes, key=sizes.__getitem__), is_shared=is_shared)
            paired |= dict.fromkeys(range(before + 1, after), longest)
    return paired
