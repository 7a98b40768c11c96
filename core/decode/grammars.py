"""What the decoder is told to expect: free text, a number, a date, or one of some choices.

A grammar is a table with a row for each state, and the first row is the start. A label's column holds the
state that the label leads to. The blank's column says whether a reading may end in that state.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from ..runtime.arrays import Ints
from ..text.alphabet import EUROPEAN_DIGITS
from .codec import BLANK, LABELS, SYMBOLS

FORBIDDEN = -1
FREE_TEXT: Ints = np.zeros((1, len(SYMBOLS)), np.int64)
_NUMBER_SIGNS = "/. "  # a date's separator, a decimal sign and a gap
_DIGITS, _SIGNS = ([LABELS[symbol] for symbol in symbols] for symbols in (EUROPEAN_DIGITS, _NUMBER_SIGNS))
_LONGEST_NUMBER = 40  # digits
_DIGITS_OF_A_DATE = 4, 8  # as in 1/2/25 and 01/02/2025


def number(length: int | None = None) -> Ints:
    """Digits in 0-9, `length` of them if that is known, with signs among them."""
    return _counted_digits(length or 1, length or _LONGEST_NUMBER)


def date() -> Ints:
    """Whether the day exists is for `text/dates.py` to say."""
    return _counted_digits(*_DIGITS_OF_A_DATE)


def one_of(choices: Iterable[Sequence[int]]) -> Ints:
    """A tree of the choices' labels."""
    states = [np.full(len(SYMBOLS), FORBIDDEN)]
    for labels in choices:
        state = states[0]
        for label in labels:
            if state[label] == FORBIDDEN:
                state[label] = len(states)
                states.append(np.full(len(SYMBOLS), FORBIDDEN))
            state = states[state[label]]
        state[BLANK] = 0
    return np.array(states)


def _counted_digits(least: int, most: int) -> Ints:
    """The state is the count of digits so far."""
    table, counts = np.full((most + 1, len(SYMBOLS)), FORBIDDEN), np.arange(most + 1)[:, None]
    table[:, _SIGNS], table[:-1, _DIGITS], table[least:, BLANK] = counts, counts[1:], 0
    return table
