"""A smoothed and pruned n-gram model over symbols, and the hash table that stores it.

Each count gives up a power of itself to the shorter context (Huang and Renals, "Power law discounting for
n-gram language models", 2010). An n-gram that is pruned gives up all of it.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ....core.decode.language import BITS, ORDER, STEP, place_of
from ....core.runtime.arrays import Bools, Floats, Ints
from ....core.runtime.kernels import kernel

FULLEST = 0.8  # the share of the table's slots in use; beyond it, look-ups slow down
# Kneser-Ney's is 0. With so few symbols, that makes all common n-grams come out alike.
_DISCOUNT_POWER = 0.58
_TOWARDS_PLAIN_COUNT = 0.15  # so that what is common stays so after a context that was never seen


def _sums(groups: Ints, values: Floats) -> Floats:
    return np.bincount(groups, values).astype(float, copy=False)


@dataclass(frozen=True)
class _Level:
    """The n-grams of one length, sorted."""

    keys: Ints
    seen: Floats
    prefix: Ints  # the place in the level below of each without its last symbol
    suffix: Ints  # and without its first

    def of_history(self, values: Floats) -> Floats:
        """For each n-gram, the sum of `values` over all that differ from it only in the last symbol."""
        return _sums(self.prefix, values)[self.prefix]


def estimate(texts: Sequence[tuple[Ints, float]], most: int) -> tuple[Ints, Floats, Floats]:
    """The keys, probabilities and back-off weights of at most `most` n-grams. Each text has a weight."""
    levels = _counted(texts)
    kept = _most_telling(levels, most)
    chances, weights = _smoothed(levels, kept)

    def of_kept(columns: Sequence[NDArray[Any]]) -> NDArray[Any]:
        return np.concatenate([column[keep] for column, keep in zip(columns, kept, strict=True)])

    return of_kept([level.keys for level in levels]), of_kept(chances), of_kept(weights)


def _counted(texts: Sequence[tuple[Ints, float]]) -> list[_Level]:
    """From single symbols up. A text is read as a ring, so that each n-gram ends a longer one."""
    found, counts = [], []
    for symbols, weight in texts:
        packed = np.zeros(len(symbols), np.int64)
        for back in reversed(range(ORDER)):
            packed = packed << BITS | np.roll(symbols, back)
        keys, times = np.unique(packed, return_counts=True)
        found.append(keys)
        counts.append(weight * times)
    keys, places = np.unique(np.concatenate(found), return_inverse=True)
    seen = _sums(places, np.concatenate(counts))
    levels: list[_Level] = []
    for shorter in reversed(range(ORDER)):
        below, suffix = np.unique(keys & ((1 << BITS * shorter) - 1), return_inverse=True)
        levels.insert(0, _Level(keys, seen, np.searchsorted(below, keys >> BITS), suffix))
        keys, seen = below, _sums(suffix, seen)
    return levels


def _smoothed(levels: list[_Level], kept: list[Bools]) -> tuple[list[Floats], list[Floats]]:
    """Each level's probabilities, and the share that each n-gram, as a history, leaves to a shorter one."""
    counts = levels[-1].seen
    chances: list[Floats] = []
    weights: list[Floats] = [np.ones(len(counts))]
    for level, keep in zip(levels[:0:-1], kept[:0:-1], strict=True):
        given = np.where(keep, np.minimum(counts**_DISCOUNT_POWER, counts), counts)
        totals = _sums(level.prefix, counts)
        chances.insert(0, (counts - given) / totals[level.prefix])
        weights.insert(0, _sums(level.prefix, given) / totals)
        counts = _sums(level.suffix, given)
        counts *= (_sums(level.suffix, level.seen) / counts) ** _TOWARDS_PLAIN_COUNT
    chances.insert(0, counts / counts.sum())
    for order, level in enumerate(levels[1:], start=1):
        chances[order] += weights[order - 1][level.prefix] * chances[order - 1][level.suffix]
    return chances, weights


def _most_telling(levels: list[_Level], most: int) -> list[Bools]:
    """Keep the n-grams whose loss would change the model most (Stolcke, 1998), and their histories."""
    chances, weights = _smoothed(levels, [np.ones(len(level.keys), bool) for level in levels])
    worths = [np.full(len(levels[0].keys), np.inf)]
    for order, level in enumerate(levels[1:], start=1):
        own, without = chances[order], weights[order - 1][level.prefix] * chances[order - 1][level.suffix]
        worths.append(level.of_history(level.seen) * (own * np.log(own / without) - own + without))
    for order in range(ORDER - 1, 0, -1):
        np.maximum.at(worths[order - 1], levels[order].prefix, worths[order])
    ranked = np.sort(np.concatenate(worths))[::-1]
    least = ranked[most] if most < len(ranked) else -np.inf
    return [worth > least for worth in worths]


def hash_table(keys: Ints, chances: Floats, weights: Floats, slots: int) -> Ints:
    if len(keys) > FULLEST * slots:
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
