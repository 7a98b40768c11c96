"""The tree of readings that beam search grows, each scored by the language model and the word list.

A node is one prefix of a reading, and one row of `nodes`. Its score so far is its place in `priors`.
"""

from collections.abc import Iterable

import numpy as np

from ..runtime.arrays import Floats, Ints
from ..text.alphabet import ARABIC_DIGITS, PUNCTUATION, SIGNS
from .codec import SPACE, SYMBOLS, encode
from .language import AS_MODELLED, BITS, NUMBER, ORDER, next_symbol

NO_WORDS: Ints = np.zeros(0, np.int64)
COLUMNS = 11
PARENT, LABEL, SLOT, SEEN, STATE, _CHILD, _SIBLING, _CONTEXT, _LENGTH, _WORD, _PENDING = range(COLUMNS)
_HASH_BASE, _HASH_MASK = 1_000_003, (1 << 42) - 1
_REMEMBERED = (1 << BITS * (ORDER - 1)) - 1  # the part of a context that the language model looks at
_COMMONEST_WORD = -4.5  # its log probability
_MOST_PAID_BACK = 0.6  # of the bonus; without the language model, every word would pay back all of it
_ENDS_WORD = np.array([symbol in " " + PUNCTUATION + SIGNS for symbol in SYMBOLS])
_IS_ARABIC_DIGIT = np.array([symbol in ARABIC_DIGITS for symbol in SYMBOLS])
# The network has learnt that these are rare, and the language model would count that against them again.
_MADE_GOOD = np.array(
    [0.3 * (symbol in "ءآأؤإئثجخذزشصضطظغى") + 0.9 * (symbol in ".،:؛") for symbol in SYMBOLS]
)
# The log chance of a space between two of those. People space them unevenly, and a space swaps the halves.
_SPLIT_NUMBER = -4.0


def word_list(words: Iterable[str]) -> Ints:
    """Sorted hashes of every beginning of every word, and of each whole word with a space after it."""
    hashes = set()
    for word in (word for entry in words for word in entry.split()):
        so_far = 0
        for label in [*(label for label in encode(word) if not _ENDS_WORD[label]), SPACE]:
            so_far = (so_far * _HASH_BASE + label) & _HASH_MASK
            hashes.add(so_far)
    return np.array(sorted(hashes), np.int64)


def plant(nodes: Ints, priors: Floats) -> None:
    """Make node 0 the root: a line begins as if after a space."""
    root = nodes[0]
    root[:] = 0
    root[LABEL], root[SEEN], root[_CONTEXT], root[_LENGTH], priors[0] = SPACE, -1, SPACE, 1, 0.0


def child_of(nodes: Ints, parent: int, label: int) -> int:
    """The node for `parent` with `label` after it, or 0 if that has not been grown."""
    node = nodes[parent, _CHILD]
    while node and nodes[node, LABEL] != label:
        node = nodes[node, _SIBLING]
    return node


def grow(
    nodes: Ints,
    priors: Floats,
    node: int,
    parent: int,
    label: int,
    table: Ints,
    listed: Ints,
    weights: Floats,
) -> None:
    """Make `node` the child of `parent`, and score it."""
    language, per_symbol, floor, per_listed_letter = weights[0], weights[1], weights[2], weights[3]
    new, old = nodes[node], nodes[parent]
    new[PARENT], new[LABEL], new[_CHILD], new[_SIBLING], new[SEEN] = parent, label, 0, old[_CHILD], -1
    old[_CHILD] = node
    chance, new[_CONTEXT], new[_LENGTH] = next_symbol(table, old[_CONTEXT], old[_LENGTH], AS_MODELLED[label])
    in_number = AS_MODELLED[label] == NUMBER and AS_MODELLED[old[LABEL]] == NUMBER
    chance = max(chance, floor) + _MADE_GOOD[label]
    priors[node] = priors[parent] + (0.0 if in_number else language * chance + per_symbol)
    # The language model has no say in what stands between two digits of ٠-٩.
    after_a_digit = parent != 0 and _IS_ARABIC_DIGIT[nodes[old[PARENT], LABEL]]
    if after_a_digit and _ENDS_WORD[old[LABEL]] and _IS_ARABIC_DIGIT[label]:
        priors[node] = priors[old[PARENT]] + (language * _SPLIT_NUMBER if old[LABEL] == SPACE else 0.0)
    # A listed word earns its bonus letter by letter, and pays it back if it turns out to be another.
    word = (old[_WORD] * _HASH_BASE + (SPACE if _ENDS_WORD[label] else label)) & _HASH_MASK
    on_course = _is_listed(listed, word)
    new[_WORD] = 0 if _ENDS_WORD[label] else word
    new[_PENDING] = old[_PENDING] + 1 if on_course and not _ENDS_WORD[label] else 0
    if not on_course:
        priors[node] -= per_listed_letter * old[_PENDING]
    elif not _ENDS_WORD[label]:
        priors[node] += per_listed_letter
    elif old[_PENDING]:
        # Listing makes a word as likely as the commonest ones and no more, so that clear ink still wins.
        start = parent
        for _ in range(old[_PENDING]):
            start = nodes[start, PARENT]
        excess = priors[node] - priors[start] - per_symbol * (old[_PENDING] + 1) - language * _COMMONEST_WORD
        priors[node] -= min(max(excess, 0.0), _MOST_PAID_BACK * per_listed_letter * old[_PENDING])


def share_a_future(nodes: Ints, one: int, other: int) -> bool:
    """Whether anything that may follow would add the same score to both."""
    return bool(
        (nodes[one, _CONTEXT] ^ nodes[other, _CONTEXT]) & _REMEMBERED == 0
        and nodes[one, LABEL] == nodes[other, LABEL]
        and nodes[one, _PENDING] == nodes[other, _PENDING]
        and (nodes[one, _PENDING] == 0 or nodes[one, _WORD] == nodes[other, _WORD])
    )


def parting(nodes: Ints, one: int, other: int) -> int:
    """The first node of prefix `one` that `other` lacks, or its last if `other` only goes further."""
    first = one
    while one != other:  # a parent is older than its children, so it has a lower number
        if one > other:
            first, one = one, nodes[one, PARENT]
        else:
            other = nodes[other, PARENT]
    return first


def _is_listed(listed: Ints, word: int) -> bool:
    low, high = 0, len(listed)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if listed[middle] < word else (low, middle)
    return low < len(listed) and listed[low] == word
