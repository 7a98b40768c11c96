"""Interpolated Kneser-Ney over symbols, and the hash table that stores it.

What is pruned leaves its share to the shorter context.
"""

import numpy as np

from ....core.lines.codec import SPACE
from ....core.lines.language import BITS, ORDER, STEP, place_of
from ....core.runtime.arrays import Floats, Ints
from ....core.runtime.kernels import kernel

_FULLEST = 0.8  # the share of the table's slots in use; beyond it, look-ups slow down
_DISCOUNT = 0.9  # Kneser-Ney's, taken from every count
# Kneser-Ney counts the different symbols seen before an n-gram. An alphabet has so few that all common
# n-grams come out alike. So that count is moved this far towards the plain one, at and after a word's start.
_TOWARDS_PLAIN_COUNT = 0.65, 0.3


def estimate(symbols: Ints, fewest: tuple[int, ...]) -> tuple[Ints, Floats, Floats]:
    """The keys of the kept n-grams, their probabilities, and their back-off weights."""
    packed = np.zeros(len(symbols) - ORDER + 1, np.int64)
    for offset in range(ORDER):
        packed = packed << BITS | symbols[offset : offset + len(packed)]
    # From the longest n-grams down: (keys, times seen, times seen after a different symbol).
    keys, seen = np.unique(packed, return_counts=True)
    levels = [(keys, seen, seen)]
    for order in range(ORDER - 1, 0, -1):
        keys, longer, contexts = np.unique(
            keys & ((1 << BITS * order) - 1), return_inverse=True, return_counts=True
        )
        seen = np.bincount(longer, seen)
        levels.insert(0, (keys, seen, contexts))

    keys, _, counts = levels[0]
    kept = [(keys, counts / counts.sum(), np.ones(len(keys)))]
    for order, (keys, seen, counts) in enumerate(levels[1:], start=2):
        shorter_keys, shorter_chances, shorter_weights = kept[-1]
        starts_a_word = keys >> BITS * (order - 1) == SPACE
        weights = counts * (seen / counts) ** np.where(starts_a_word, *_TOWARDS_PLAIN_COUNT)
        histories, history = np.unique(keys >> BITS, return_inverse=True)
        keep = seen >= fewest[order - 1]
        own = keep * (weights - _DISCOUNT) / np.bincount(history, weights)[history]
        left_over = 1 - np.bincount(history, own)
        _, there, here = np.intersect1d(shorter_keys, histories, assume_unique=True, return_indices=True)
        shorter_weights[there] = left_over[here]
        suffix = np.searchsorted(shorter_keys, keys[keep] & ((1 << BITS * (order - 1)) - 1))
        chances = own[keep] + left_over[history[keep]] * shorter_chances[suffix]
        kept.append((keys[keep], chances, np.ones(len(chances))))
    all_keys, chances, weights = (np.concatenate(column) for column in zip(*kept, strict=True))
    return all_keys, chances, weights


def hash_table(keys: Ints, chances: Floats, weights: Floats, slots: int) -> Ints:
    if len(keys) > _FULLEST * slots:
        raise SystemExit(f"{len(keys)} n-grams do not fit in {slots} slots. Prune more.")
    chance, weight = (
        np.rint(-np.log(each) / STEP).clip(0, 255).astype(np.int64) for each in (chances, weights)
    )
    table = np.zeros(slots, np.uint32)
    _fill(table, keys, chance << 8 | weight)
    return table


@kernel("uint32[:], int64[:], int64[:]")
def _fill(table: Ints, keys: Ints, values: Ints) -> None:
    slots = len(table)
    for index in range(len(keys)):
        slot, mark = place_of(keys[index], slots)
        while table[slot]:
            slot = (slot + 1) % slots
        table[slot] = mark << 16 | values[index]
