"""CTC prefix beam search with a language model and a word list.

Hannun, Maas, Jurafsky and Ng, "First-pass large vocabulary continuous speech recognition using
bi-directional recurrent DNNs", 2014.
"""

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints
from ..kernels import kernel
from ..text.alphabet import PUNCTUATION
from .codec import BLANK, SPACE, SYMBOLS, encode
from .language import AS_MODELLED, TABLE, next_symbol

_BEAM = 12
_FAINTEST = -6.5  # a symbol less likely than this in the ink is never tried
_MARGIN = 8.0  # nor is a reading this far behind the best one kept
_SURELY_BLANK = -0.004
_NEVER = -1e30
_HASH_BASE, _HASH_MASK = 1_000_003, (1 << 42) - 1
_ENDS_WORD = np.array([symbol in " " + PUNCTUATION for symbol in SYMBOLS])


@dataclass(frozen=True)
class Weights:
    """How much the language model may say. `floor` caps its dislike of any one letter, so clear ink wins."""

    language: float = 0.65
    per_symbol: float = 1.8
    floor: float = -7.0
    listed: float = 1.8  # for each letter of a word on the user's list


def word_list(words: Iterable[str]) -> Ints:
    """Sorted hashes of every beginning of every word, and of each whole word with a space after it."""
    hashes = set()
    for word in (word for entry in words for word in entry.split()):
        so_far = 0
        for label in [*(label for label in encode(word) if not _ENDS_WORD[label]), SPACE]:
            so_far = (so_far * _HASH_BASE + label) & _HASH_MASK
            hashes.add(so_far)
    return np.array(sorted(hashes), np.int64)


def best_labels(log_chances: Floats, table: Ints, listed: Ints, weights: Weights) -> Ints:
    """The likeliest labels for (frames, symbols) of log probabilities."""
    numbers = weights.language, weights.per_symbol, weights.floor, weights.listed
    return _search(np.ascontiguousarray(log_chances, np.float32), table, listed, *map(float, numbers))


@kernel("int64[::1], int64")
def _is_listed(listed: Ints, word: int) -> bool:
    place = np.searchsorted(listed, word)
    return bool(place < len(listed) and listed[place] == word)


@kernel("float64, float64")
def log_sum(first: float, second: float) -> float:
    return max(first, second) + (np.log1p(np.exp(-abs(first - second))) if abs(first - second) < 12 else 0.0)


# A node is one prefix of a reading. These are the columns of the table of nodes.
_PARENT, _LABEL, _CHILD, _SIBLING, _CONTEXT, _LENGTH, _WORD, _PENDING, _SLOT, _SEEN = range(10)


@kernel(f"int64[:, ::1], float64[::1], int64, int64, int64, {TABLE}, int64[::1], UniTuple(float64, 4)")
def _grow(
    nodes: Ints,
    priors: Floats,
    node: int,
    parent: int,
    label: int,
    table: Ints,
    listed: Ints,
    weights: tuple[float, ...],
) -> None:
    """Make `node` the child of `parent`, and score it by the language model and the word list."""
    language, per_symbol, floor, per_listed_letter = weights
    new, old = nodes[node], nodes[parent]
    new[_PARENT], new[_LABEL], new[_CHILD], new[_SIBLING], new[_SEEN] = parent, label, 0, old[_CHILD], -1
    old[_CHILD] = node
    chance, new[_CONTEXT], new[_LENGTH] = next_symbol(table, old[_CONTEXT], old[_LENGTH], AS_MODELLED[label])
    priors[node] = priors[parent] + language * max(chance, floor) + per_symbol
    # A listed word earns its bonus letter by letter, and pays it back if it turns out to be another.
    word = (old[_WORD] * _HASH_BASE + (SPACE if _ENDS_WORD[label] else label)) & _HASH_MASK
    on_course = _is_listed(listed, word)
    new[_WORD] = 0 if _ENDS_WORD[label] else word
    new[_PENDING] = old[_PENDING] + 1 if on_course and not _ENDS_WORD[label] else 0
    if not on_course:
        priors[node] -= per_listed_letter * old[_PENDING]
    elif not _ENDS_WORD[label]:
        priors[node] += per_listed_letter


@kernel(f"float32[:, ::1], {TABLE}, int64[::1], float64, float64, float64, float64")
def _search(
    log_chances: Floats,
    table: Ints,
    listed: Ints,
    language: float,
    per_symbol: float,
    floor: float,
    bonus: float,
) -> Ints:
    weights = (language, per_symbol, floor, bonus)
    frames, symbols = log_chances.shape
    tried = 0
    for frame in range(frames):
        for label in range(1, symbols):
            tried += log_chances[frame, label] > _FAINTEST
    nodes, priors = np.empty(((tried + 1) * _BEAM + 1, 10), np.int64), np.empty((tried + 1) * _BEAM + 1)
    for column in range(10):
        nodes[0, column] = 0
    nodes[0, _LABEL], nodes[0, _CONTEXT], nodes[0, _LENGTH], nodes[0, _SEEN], priors[0] = (
        SPACE,
        SPACE,
        1,
        -1,
        0.0,
    )
    used = 1

    # For each prefix: the probability of its paths that end in a blank, and of those that do not.
    beam, in_blank, in_label = np.zeros(_BEAM, np.int64), np.zeros(_BEAM), np.full(_BEAM, _NEVER)
    alive = 1
    room = _BEAM * symbols
    offers, to_blank, to_label, totals = (
        np.empty(room, np.int64),
        np.empty(room),
        np.empty(room),
        np.empty(room),
    )
    for frame in range(frames):
        chances = log_chances[frame]
        if chances[BLANK] > _SURELY_BLANK:  # half of all frames, and they change no ranking
            for slot in range(alive):
                in_blank[slot], in_label[slot] = log_sum(in_blank[slot], in_label[slot]), _NEVER
            continue
        for slot in range(alive):
            offers[slot] = node = beam[slot]
            nodes[node, _SLOT], nodes[node, _SEEN] = slot, frame
            to_blank[slot] = log_sum(in_blank[slot], in_label[slot]) + chances[BLANK]
            to_label[slot] = in_label[slot] + chances[nodes[node, _LABEL]]
        count, leader = alive, max(in_blank[0], in_label[0]) + priors[beam[0]] + chances.max()
        for label in range(1, symbols):
            for slot in range(alive if chances[label] > _FAINTEST else 0):
                parent = beam[slot]
                repeats = nodes[parent, _LABEL] == label
                reached = (in_blank[slot] if repeats else log_sum(in_blank[slot], in_label[slot])) + chances[
                    label
                ]
                # Looking the language model up is what takes the time, so hopeless offers stop here.
                if reached + priors[parent] + per_symbol + bonus * (len(listed) > 0) < leader - _MARGIN:
                    continue
                node = parent if repeats and label == SPACE else nodes[parent, _CHILD]  # two spaces are one
                while node != parent and node and nodes[node, _LABEL] != label:
                    node = nodes[node, _SIBLING]
                if node == 0 and not (repeats and label == SPACE):
                    node, used = used, used + 1
                    _grow(nodes, priors, node, parent, label, table, listed, weights)
                if nodes[node, _SEEN] != frame:
                    nodes[node, _SLOT], nodes[node, _SEEN] = count, frame
                    offers[count], to_blank[count], to_label[count] = node, _NEVER, _NEVER
                    count += 1
                to_label[nodes[node, _SLOT]] = log_sum(to_label[nodes[node, _SLOT]], reached)
        for slot in range(count):
            totals[slot] = log_sum(to_blank[slot], to_label[slot]) + priors[offers[slot]]
        alive, cut_off = 0, _NEVER
        while alive < min(_BEAM, count):
            best = totals[:count].argmax()
            cut_off = max(cut_off, totals[best] - _MARGIN)
            if totals[best] < cut_off:
                break
            beam[alive], in_blank[alive], in_label[alive] = offers[best], to_blank[best], to_label[best]
            totals[best] = -np.inf
            alive += 1

    # The line's end closes its last word, as a space would.
    for slot in range(alive):
        closed = beam[slot]
        if nodes[closed, _LABEL] != SPACE:
            closed = used
            _grow(nodes, priors, closed, beam[slot], SPACE, table, listed, weights)
        totals[slot] = log_sum(in_blank[slot], in_label[slot]) + priors[closed]
    node, length = beam[totals[:alive].argmax()], 0
    labels = np.empty(frames, np.int64)
    while node:
        length += 1
        labels[frames - length], node = nodes[node, _LABEL], nodes[node, _PARENT]
    return labels[frames - length :]
