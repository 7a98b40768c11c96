"""Tell the back of the sheet from pale writing on its front: the back reads better in a mirror."""

from itertools import groupby

import cv2
import numpy as np

from ..page import Word, box_around
from ..runtime.arrays import Grey, Ink
from .reading import InkReader
from .trust import legibility

_PALE = 0.45  # how much of the paper's light the ink takes; paper lets no darker ink through
_FAINT, _SCRAP_WORDS, _LIKELY = 0.18, 2, 0.5  # the most darkness, words and confidence of a scrap
_PALE_BESIDE_THE_PEN = 0.5  # in a line with dark ink, a word with less than this share of it is pale
_DARKEST_COLUMNS = 0.9  # the quantile of a word's columns at which its darkness is taken
_CLEARLY_BETTER = 0.03  # in legibility, for the mirrored reading to win
_SURELY_THE_FRONT = 0.92  # the legibility from which a mirror is not tried


def without_show_through(
    words: tuple[Word, ...], grey: Grey, ink: Ink, reader: InkReader
) -> tuple[Word, ...]:
    """`words` were read from `ink`, which was cleaned out of `grey`."""
    if all(legibility([word]) >= _SURELY_THE_FRONT for word in words):
        return words
    darkness = {word: _darkness(word, grey) for word in words}
    pen = max(darkness.values(), default=0)
    pale = _PALE if pen < _PALE else _PALE_BESIDE_THE_PEN * pen
    kept: list[Word] = []
    for is_pale, group in groupby(words, lambda word: darkness[word] < pale):
        run = list(group)
        if is_pale and _is_a_faint_scrap(run, darkness):
            continue
        if is_pale and legibility(run) < _SURELY_THE_FRONT:
            left, _, width, _ = box_around(word.box for word in run)
            mirrored = reader.read(cv2.flip(ink[:, left : left + width], 1))
            if legibility(mirrored.words) > legibility(run) + _CLEARLY_BETTER:
                continue
        kept += run
    return tuple(kept)


def _is_a_faint_scrap(run: list[Word], darkness: dict[Word, float]) -> bool:
    """Too little for a mirror to tell by, fainter than pens are, and likely to be wrong in any case."""
    return len(run) <= _SCRAP_WORDS and all(
        darkness[word] < _FAINT and word.confidence < _LIKELY for word in run
    )


def _darkness(word: Word, grey: Grey) -> float:
    """Column by column, so that the edge of a shadow does not count."""
    left, top, width, height = word.box
    window = grey[top : top + height, left : left + width]
    columns = np.sort(1 - window.min(axis=0) / (window.max(axis=0) + 1.0))
    return float(columns[int(_DARKEST_COLUMNS * len(columns))])
