"""Alone, ١ and ا are one shape, and a zero is a speck. In a column of numbers, the column decides."""

from dataclasses import replace

import numpy as np

from ..page import Word
from ..sheet.track import Track
from ..text.alphabet import UNREADABLE
from ..text.numbers import LOOK_ALIKES
from .placed_line import TrackText

_GLYPH, _NUMBER = 1.3, 5.0  # the longest of each, in heights
_REACH = 10.0  # heights up and down, in which a column's cells count
_FEWEST, _LEAST_SHARE = 3, 0.6  # of those cells, for them to be a column of numbers


def is_lone_glyph(track: Track, read: TrackText) -> bool:
    return track.length < _GLYPH * track.height and len(read.text) <= 1


def settled_by_columns(read: dict[Track, TrackText]) -> dict[Track, TrackText]:
    """A look-alike becomes its digit, and ink that gave nothing is marked as unread."""
    cells = [track for track, own in read.items() if own.words and track.length < _NUMBER * track.height]
    lefts, rights, ys = np.array([(cell.left, cell.right, cell.middle[1]) for cell in cells]).reshape(-1, 3).T
    settled = dict(read)
    for track in (track for track, own in read.items() if is_lone_glyph(track, own)):
        (x, y), height = track.middle, track.height
        in_line = (lefts - height / 2 < x) & (x < rights + height / 2) & (np.abs(ys - y) < _REACH * height)
        column = [read[cells[index]].text for index in np.flatnonzero(in_line) if cells[index] is not track]
        for digits in LOOK_ALIKES:
            count = sum(set(cell) <= set(digits) for cell in column)
            if count >= max(_FEWEST, _LEAST_SHARE * len(column)):
                words = _as_one_of(digits, read[track].words or (_mark_on(track),), count / (len(column) + 1))
                settled[track] = read[track]._replace(words=words)
    return settled


def _as_one_of(digits: str, words: tuple[Word, ...], chance: float) -> tuple[Word, ...]:
    (word,) = words
    for digit, look_alikes in zip(digits, LOOK_ALIKES[digits], strict=True):
        if word.text in look_alikes:
            return (replace(word, text=digit, confidence=round(min(word.confidence, chance), 4)),)
    return words


def _mark_on(track: Track) -> Word:
    left, top = round(track.left), max(0, round(track.middle[1] - track.height / 2))
    box = max(0, left), top, max(1, round(track.length)), round(track.height)
    return Word(UNREADABLE, 0.0, box, box)
