"""Write new text in real hands, by cutting real lines at their letters and joining the pieces anew.

The shipped model finds the letters, by forced alignment. After Shonenkov and others,
"StackMix and Blot augmentations for handwritten text recognition", 2021.
"""

import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import chain
from random import Random

import cv2
import numpy as np

from ....core.decode.align import frames_of, log_likelihood
from ....core.decode.codec import LABELS
from ....core.lines.strip import COLUMNS_PER_FRAME, ROWS
from ....core.runtime.arrays import Floats, Ink, Ints
from ....core.text.alphabet import LETTERS, joins
from ....core.text.picture_order import reorder
from ..synthetic.pen_paths import PATHS
from .words import Word, penned_sign

_LONGEST_PIECE = 6  # characters
_PAPER = 40
_OWN_HAND = 0.75
_Key = tuple[bool, str, bool]  # joined before, text, joined after
_WORST_LINE, _WORST_LETTER = -0.7, -2.5  # log chances for each letter, under which no cut is trusted
_SOLID = 100  # of 255
_TRACE = 0.2  # pixels of ink in a column that holds any
_GAP = 0.4  # and in one that holds none to speak of
_THICKEST_JOIN = 1.6  # stroke widths
_PULL_TO_THE_MIDDLE = 0.25  # pixels of ink that a cut will cross to lie one column nearer to it
_WIDEST_LETTER_PX, _LONGEST_KASHIDA_PX, _STRETCHED_SHARE = 90, 45, 0.12
_PENNED_SHARE = 0.4  # of the digits and signs, which the real lines hold few of
_USUAL_WIDTHS = 0.55, 1.7  # of a letter, against what is usual for it and its writer
_DIGIT_PX, _ZERO_PX = 32, 10


@dataclass(frozen=True, eq=False)
class CutLine:
    """A line in reading order. `cuts[i]` is the column before character i, or -1 if none is clean."""

    ink: Ink
    text: str
    cuts: Ints
    writer: str


def cut_line(ink: Ink, text: str, writer: str, zoom: float, read: Callable[[Ink], Floats]) -> CutLine | None:
    """Cut a straight line of `zoom` times the model's size. None if the model cannot follow its label."""
    ink, text = np.ascontiguousarray(ink[:, ::-1]), reorder(text)
    small = cv2.resize(ink, None, fx=1 / zoom, fy=1 / zoom, interpolation=cv2.INTER_AREA)
    top = (len(small) - ROWS) // 2
    log_chances = read(np.ascontiguousarray(small[top : top + ROWS]))
    labels = np.array([LABELS[symbol] for symbol in text])
    if log_likelihood(log_chances, labels) < _WORST_LINE * len(labels):
        return None
    frames = frames_of(log_chances, labels)
    sure = (
        np.array([log_chances[a : b + 1, label].max() for (a, b), label in zip(frames, labels, strict=True)])
        > _WORST_LETTER
    )
    centres = (frames.mean(axis=1) + 0.25) * COLUMNS_PER_FRAME * zoom
    amount = ink.sum(axis=0, dtype=np.float32) / 255
    strokes = (np.diff((ink > _SOLID).astype(np.int8), axis=0, prepend=0) > 0).sum(axis=0)
    stroke = np.median(amount[strokes == 1]) if (strokes == 1).any() else 3.0
    inked = np.flatnonzero(amount > _TRACE)
    cuts = np.full(len(text) + 1, -1)
    cuts[0], cuts[-1] = inked[0], inked[-1] + 1
    for place in range(1, len(text)):
        before, after = text[place - 1], text[place]
        if not (sure[place - 1] and sure[place]) or (before == "ل" and after in "اأإآ"):
            continue
        # A space has no ink of its own, so the search runs from letter to letter across it.
        first, last = max(0, place - 1 - (before == " ")), min(len(text) - 1, place + (after == " "))
        xs = np.arange(int(centres[first]) + 1, min(int(centres[last]) + 1, len(amount)))
        wanted = int(joins(before, after))
        clean = xs[(strokes[xs] == wanted) & (amount[xs] < (_THICKEST_JOIN * stroke if wanted else _GAP))]
        if not len(clean):
            continue
        if wanted:
            cuts[place] = clean[np.argmin(amount[clean] + _PULL_TO_THE_MIDDLE * np.abs(clean - xs.mean()))]
        else:
            gap = max(np.split(clean, np.flatnonzero(np.diff(clean) > 1) + 1), key=len)
            cuts[place] = gap[-1] if before == " " else gap[0] if after == " " else gap[len(gap) // 2]
    return CutLine(ink, text, cuts, writer)


def words_in(line: CutLine) -> list[Word]:
    """The line, parted at each space where the cut is clean."""
    spaces = [gap.start() for gap in re.finditer(" ", line.text) if line.cuts[list(gap.span())].min() >= 0]
    spans = zip([0, *(place + 1 for place in spaces)], [*spaces, len(line.text)], strict=True)
    return [
        Word(line.ink[:, line.cuts[start] : line.cuts[end]], line.text[start:end]) for start, end in spans
    ]


class Splicer:
    """Spells new text from pieces of real handwriting."""

    def __init__(self, lines: list[CutLine]) -> None:
        self._pieces: dict[_Key, list[tuple[CutLine, int, int]]] = defaultdict(list)
        self._by_writer: dict[tuple[str, _Key], list[tuple[CutLine, int, int]]] = defaultdict(list)
        self._samples = {line.writer: line.ink[:, :200] for line in lines if line.writer}
        self._writers = sorted(self._samples)
        for line in without_odd_widths(lines):
            clean = np.flatnonzero(line.cuts >= 0).tolist()
            for index, start in enumerate(clean):
                for end in clean[index + 1 : index + 1 + _LONGEST_PIECE]:
                    left, right = line.cuts[start], line.cuts[end]
                    if " " not in line.text[start:end] and 2 < right - left < _WIDEST_LETTER_PX * (
                        end - start
                    ):
                        key = _key(line.text, start, end)
                        self._pieces[key].append((line, left, right))
                        self._by_writer[line.writer, key].append((line, left, right))

    def write(self, text: str, random: Random) -> list[Word]:
        """As many of the words of `text` as real pieces can spell, in reading order."""
        writer, stretched = random.choice(self._writers), random.random() < _STRETCHED_SHARE
        pictures = [(self._word(word, writer, stretched, random), word) for word in reorder(text).split()]
        return [Word(picture, word) for picture, word in pictures if picture is not None]

    def _word(self, word: str, writer: str, stretched: bool, random: Random) -> Ink | None:
        pieces: list[Ink] = []
        start = 0
        while start < len(word):
            ends = range(min(len(word), start + random.randint(2, _LONGEST_PIECE)), start, -1)
            keys = [key for end in ends if (key := _key(word, start, end)) in self._pieces]
            if (
                word[start] in PATHS
                and not word[start].isalpha()
                and (not keys or random.random() < _PENNED_SHARE)
            ):
                like = self._samples[writer]
                pieces.append(penned_sign(word[start], like, random).ink)
                start += 1
                continue
            if not keys:
                return None
            own = (
                [key for key in keys if (writer, key) in self._by_writer]
                if random.random() < _OWN_HAND
                else []
            )
            key = (own or keys)[0]
            line, left, right = random.choice(self._by_writer[writer, key] if own else self._pieces[key])
            piece = line.ink[:, left:right]
            if key[0]:
                # Lift the piece until its stroke meets the last one's.
                piece = np.roll(piece, round(_height_of(pieces[-1][:, -1]) - _height_of(piece[:, 0])), axis=0)
                if stretched:
                    pieces.append(np.repeat(piece[:, :1], random.randint(1, _LONGEST_KASHIDA_PX), axis=1))
            pieces.append(piece)
            start += len(key[1])
        return np.hstack(pieces)


def without_odd_widths(lines: list[CutLine]) -> Iterator[CutLine]:
    """A letter far wider or narrower than is usual for it and its writer was probably cut wrongly."""
    letters = [
        [
            (place, _key(line.text, place, place + 1), line.cuts[place + 1] - line.cuts[place])
            for place, symbol in enumerate(line.text)
            if symbol in LETTERS and min(line.cuts[place : place + 2]) >= 0
        ]
        for line in lines
    ]
    widths = defaultdict(list)
    for _, key, width in chain.from_iterable(letters):
        widths[key].append(width)
    usual = {key: max(np.median(each), 1) for key, each in widths.items()}
    for line, cut_out in zip(lines, letters, strict=True):
        ratios = np.array([width / usual[key] for _, key, width in cut_out])
        cuts = line.cuts.copy()
        for (place, _, _), ratio in zip(cut_out, ratios, strict=True):
            if not _USUAL_WIDTHS[0] < ratio / np.median(ratios) < _USUAL_WIDTHS[1]:
                cuts[place : place + 2] = -1
        yield replace(line, cuts=cuts)


def digit_piece(cell: Ink, digit: str, rows: int) -> CutLine:
    """A digit from a letter set, as a line of one character."""
    left, top, width, height = cv2.boundingRect((cell > _PAPER).view(np.uint8))
    scale = min(0.9, (_ZERO_PX if digit == "٠" else _DIGIT_PX) / max(width, height))
    small = cv2.resize(
        cell[top : top + height, left : left + width],
        (int(width * scale) + 1, int(height * scale) + 1),
        interpolation=cv2.INTER_AREA,
    )
    above = (rows - len(small)) // 2 - 3
    ink = np.pad(
        cv2.normalize(small, small, 255, 0, cv2.NORM_INF), ((above, rows - above - len(small)), (2, 2))
    )
    return CutLine(ink[:, ::-1], digit, np.array([0, ink.shape[1]]), writer="")


def _key(text: str, start: int, end: int) -> _Key:
    return (
        start > 0 and joins(text[start - 1], text[start]),
        text[start:end],
        end < len(text) and joins(text[end - 1], text[end]),
    )


def _height_of(column: Ink) -> float:
    return float(np.average(np.arange(len(column)), weights=column.clip(_PAPER) - _PAPER + 1e-3))
