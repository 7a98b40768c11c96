"""Count the zeros at the end of a number as dots of ink.

They stand so close that the network has too few frames to tell four from three, and each is a factor of ten.
"""

import re
from dataclasses import replace

import numpy as np

from ..ink.runs import AREA, parts_of
from ..ink.threshold import fixed
from ..page import Word
from ..runtime.arrays import Ink

_ROUND_NUMBER = re.compile("([٠-٩٬]*[١-٩])(٠+)")
# In heights of the tallest digit. ٥ is the next smallest after ٠.
_LARGEST_ZERO, _WIDEST_GAP, _UNEVENNESS = 0.48, 1.1, 0.4
_LIGHTEST = 0.3  # of the heaviest zero's area; a lighter dot is a speck, or of a dotted line
_RUN_TOGETHER = 1.6  # times as wide as tall, for what may be two zeros
_FEWEST, _MOST = 2, 7  # the network sees one zero well enough, and more make a dotted line
_DISPUTED = 0.5  # the most confidence of a number whose two counts differ


def with_counted_zeros(word: Word, ink: Ink) -> Word:
    """`word` with as many zeros at its end as its columns of `ink` show, if they show that clearly."""
    match, (left, _, width, _) = _ROUND_NUMBER.fullmatch(word.text), word.box
    if not match:
        return word
    count = _dots_at_the_right(ink[:, max(left, 0) : left + width + 1])
    if count == len(match[2]) or not _FEWEST <= count <= _MOST:
        return word
    return replace(word, text=match[1] + "٠" * count, confidence=min(word.confidence, _DISPUTED))


def _dots_at_the_right(ink: Ink) -> int:
    """Or 0, unless they make one even row."""
    _, parts = parts_of(fixed(ink))
    if not len(parts):
        return 0
    left, top, right, bottom, area = parts[:, : AREA + 1].T
    width, height = right - left, bottom - top
    is_small = np.maximum(width, height) < _LARGEST_ZERO * height.max()
    last = np.where(is_small, 0, right).argmax()
    slack = _UNEVENNESS * height.max()
    is_dot = is_small & (right > right[last]) & (bottom > top[last]) & (top < bottom[last] + slack)
    is_dot &= area >= _LIGHTEST * area.max(where=is_dot, initial=0)
    if not is_dot.any() or (width > _RUN_TOGETHER * height)[is_dot].any():
        return 0
    steps = np.diff(np.sort(right[is_dot]), prepend=right[last])
    is_a_row = steps.max() < _WIDEST_GAP * height.max() and np.ptp((top + bottom)[is_dot]) / 2 < slack
    return int(is_dot.sum()) if is_a_row else 0
