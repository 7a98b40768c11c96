"""Letters as they look inside real words, cut out by the line model."""

from collections import defaultdict
from random import Random

import numpy as np

from ....core.letters.classes import CLASSES, FIRST_DIGIT, NO_LETTER
from ....core.text.alphabet import joins
from ..cache import cached
from ..lines.real import cut_lines
from ..lines.splice import without_odd_widths
from .sets import GlyphSet, only, stored

_MOST_OF_A_LETTER = 900
_RUNS_OF_LETTERS = 6000


def glyphs_from_words() -> GlyphSet:
    """Single letters, and as no letter, joined runs of two or three: what a missed cut gives."""

    def make() -> GlyphSet:
        found = defaultdict(list)
        for line in without_odd_widths(cut_lines()):
            for start in range(len(line.text)):
                for end in range(start + 1, min(start + 3, len(line.text)) + 1):
                    text, left, right = line.text[start:end], line.cuts[start], line.cuts[end]
                    if left < 0 or right < left + 3:
                        continue
                    if text in CLASSES[:FIRST_DIGIT]:
                        found[CLASSES.index(text)].append(line.ink[:, left:right])
                    elif len(text) > 1 and all(map(joins, text, text[1:])):
                        found[NO_LETTER].append(line.ink[:, left:right])
        random = Random(1)
        pairs = [
            (stored(np.ascontiguousarray(ink[:, ::-1])), only(label))
            for label, inks in found.items()
            for ink in random.sample(
                inks, min(len(inks), _RUNS_OF_LETTERS if label == NO_LETTER else _MOST_OF_A_LETTER)
            )
        ]
        pictures, allowed = map(np.stack, zip(*pairs, strict=True))
        return GlyphSet(pictures, allowed, np.full(len(pairs), -1))

    return cached("from-words", make)
