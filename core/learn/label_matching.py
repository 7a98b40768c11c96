"""Match typed text to the lines of a picture, and tell a label that does not fit."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from rapidfuzz.distance import Levenshtein

from ..decode.codec import writable
from ..lines.strip import straight_strip
from ..runtime.arrays import Ink
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, UNREADABLE
from ..text.scoring import fold

TALL_ROWS, TALL_ZOOM = 88, 1.4  # larger than the line model reads, with room for distortion
_MOST_ERRORS = 0.6  # of the characters; the text of another line differs in about 0.8
_LONGEST_GAP = 8  # characters in a row that only one of label and reading has: a word or two left out
_LENGTH_NOISE = 0.05  # of a line's characters, which a reading may drop or add by itself
_SHORT_LINE_GAP = 1.5, 1 / 3  # a short line may lack fewer: this many, and this share of it


@dataclass(frozen=True, eq=False)
class TaughtLine:
    """A straight line of clean ink, `TALL_ROWS` high, and its text."""

    ink: Ink
    text: str


def tall(ink: Ink, height: float | None = None) -> Ink:
    """A line made straight and `TALL_ROWS` high, which leaves room to distort it in training."""
    return np.ascontiguousarray(straight_strip(ink, TALL_ROWS, TALL_ZOOM, found=height).ink[:, ::-1])


def taught_line(ink: Ink, label: str, reading: str, height: float | None = None) -> TaughtLine | None:
    """None if `label` cannot be the text of `ink`, which was read as `reading`."""
    label = writable(label)
    if UNREADABLE in label or not fits(label, reading):
        return None
    # Many keyboards type 3 where the page has ٣.
    if re.search("[٠-٩]", reading) and not re.search("[0-9]", reading):
        label = label.translate(str.maketrans(EUROPEAN_DIGITS, ARABIC_DIGITS))
    return TaughtLine(tall(ink, height), label)


def fits(label: str, reading: str, gaps_allowed: bool = False) -> bool:
    """A page's label may leave out a heading or a stamp. A line's may leave out nothing."""
    label, reading = fold(label), fold(reading)
    longer = max(len(label), len(reading))
    if not label or not reading or Levenshtein.distance(label, reading) > _MOST_ERRORS * longer + 1:
        return False
    most = min(_LONGEST_GAP + _LENGTH_NOISE * longer, _SHORT_LINE_GAP[0] + _SHORT_LINE_GAP[1] * longer)
    return gaps_allowed or abs(len(label) - len(reading)) < most


def shared_out(text: str, readings: Sequence[str]) -> list[str]:
    """Split a page's `text` among its lines, given their `readings`. A word that none shows is left out."""
    words, read = writable(text).split(), " ".join(readings)
    word_at = [number for number, word in enumerate(words) for _ in range(len(word) + 1)]
    line_at = [number for number, reading in enumerate(readings) for _ in range(len(reading) + 1)]
    typed = " ".join(words)
    votes: list[Counter[int]] = [Counter() for _ in words]
    for edit in Levenshtein.opcodes(typed, read):
        pairs = zip(range(edit.src_start, edit.src_end), range(edit.dest_start, edit.dest_end), strict=False)
        for in_typed, in_read in pairs:
            if typed[in_typed] != " " and read[in_read] != " ":
                votes[word_at[in_typed]][line_at[in_read]] += 2 if edit.tag == "equal" else 1
    shares: list[list[str]] = [[] for _ in readings]
    for word, vote in zip(words, votes, strict=True):
        if vote:
            shares[vote.most_common(1)[0][0]].append(word)
    return [" ".join(share) for share in shares]
