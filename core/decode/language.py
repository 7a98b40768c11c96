"""A character n-gram language model in one memory-mapped hash table.

A key packs up to eight symbols, seven bits each, the newest lowest. A slot holds 16 bits of the key's
hash, 8 bits for the n-gram's log probability and 8 for its back-off weight; 0 is an empty slot.
"""

from functools import cache

import numpy as np

from ..runtime.arrays import Ints
from ..runtime.model_files import read_model_file
from ..text.alphabet import ARABIC_DIGITS, BORROWED_LETTERS, EUROPEAN_DIGITS, SIGNS, UNREADABLE
from .codec import LABELS, SPACE, SYMBOLS

FILE = "language.npy"
ORDER = 8
BITS = 7
STEP = 1 / 16  # of a stored logarithm
MIXER = 0x1E3779B97F4A7C15  # an odd multiplier with well-mixed bits, for the hash
_UNSEEN = -12.0  # the log probability of a symbol that the model never met

# Seven bits hold fewer symbols than the line model writes, so rare ones stand in for each other. A whole
# run of digits is one symbol, so that the model has no opinion on which number was written.
_STAND_INS = dict.fromkeys(SIGNS, UNREADABLE) | dict.fromkeys(ARABIC_DIGITS + EUROPEAN_DIGITS, "0")
_STAND_INS |= dict(zip("٪٫٬,;?'àâçéèêëîïôùûüœÀÇÉÈ", '%..،؛؟"aaceeeeiiouuuoACEE', strict=True))
_STAND_INS |= dict(zip(BORROWED_LETTERS, "بجفك", strict=True))
AS_MODELLED = np.array([LABELS[_STAND_INS.get(symbol, symbol)] for symbol in SYMBOLS])
NUMBER = LABELS["0"]


@cache
def load_table() -> Ints:
    """The hash table, mapped from its file so that only the parts in use take memory."""
    return np.asarray(read_model_file(FILE, lambda path: np.load(path, mmap_mode="r")))


def place_of(key: int, slots: int) -> tuple[int, int]:
    """The first slot to try for `key`, and the 16 bits by which it is known there."""
    mixed = key * MIXER
    mixed = (mixed ^ ((mixed >> 32) & 0xFFFFFFFF)) * MIXER
    return (((mixed >> 32) & 0xFFFFFFFF) * slots) >> 32, (mixed >> 16) & 0xFFFF | 1


def _entry(table: Ints, key: int) -> int:
    slot, mark = place_of(key, len(table))
    while table[slot] and table[slot] >> 16 != mark:
        slot = slot + 1 if slot + 1 < len(table) else 0
    return int(table[slot])


def next_symbol(table: Ints, context: int, length: int, symbol: int) -> tuple[float, int, int]:
    """The log probability of `symbol` after `context`, and the context and its length after that."""
    if symbol == NUMBER and length and context & ((1 << BITS) - 1) == NUMBER:
        return 0.0, context, length
    backed_off = 0.0
    for kept in range(min(length, ORDER - 1), -1, -1):
        history = context & ((1 << BITS * kept) - 1)
        entry = _entry(table, history << BITS | symbol)
        if entry:
            return backed_off - STEP * (entry >> 8 & 255), history << BITS | symbol, kept + 1
        if kept:
            backed_off -= STEP * (_entry(table, history) & 255)
    return _UNSEEN, 0, 0


def word_chance(table: Ints, labels: Ints) -> float:
    """The log probability of a word between two spaces."""
    context, length, total = SPACE, 1, 0.0
    for place in range(len(labels) + 1):
        symbol = int(AS_MODELLED[labels[place]]) if place < len(labels) else SPACE
        chance, context, length = next_symbol(table, context, length, symbol)
        total += chance
    return total
