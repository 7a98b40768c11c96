"""CTC prefix beam search with a language model, a word list and a grammar.

Hannun, Maas, Jurafsky and Ng, "First-pass large vocabulary continuous speech recognition using
bi-directional recurrent DNNs", 2014.
"""

from typing import NamedTuple

import numpy as np

from ..runtime.arrays import Floats, Ints
from ..runtime.kernels import kernel
from .align import NEVER, log_sum
from .codec import BLANK, SPACE
from .grammars import FORBIDDEN, FREE_TEXT
from .language import load_table
from .prefixes import (
    COLUMNS,
    LABEL,
    NO_WORDS,
    PARENT,
    SEEN,
    SLOT,
    STATE,
    child_of,
    grow,
    parting,
    plant,
    share_a_future,
)

# By a line's doubt, the prefixes kept after each frame. No search can save a line that is mostly guesses.
_BEAMS = {0.35: 32, 0.5: 8}
_FAINTEST = -6.5  # a symbol less likely than this in the ink is never tried
MARGIN = 8.0  # nor is a reading this far behind the best one kept
_SLACK = 0.5  # while the beam is full, a reading is tried if it is at most this far behind the last one
_SURELY_BLANK = -0.004  # a log chance, 99.6%; such a frame is skipped
_CLEAR_AND_DOUBTFUL = 0.05, 0.1  # the doubt of a line of print, and of one of handwriting
_SHARE_WHEN_CLEAR = 0.7  # of the language model's weight

# The beam, and the offers for a place in it, have a row for each prefix: its node, the log probability
# of its paths that end in a blank, that of those that end in its last label, and its whole score.
_NODE, _IN_BLANK, _IN_LABEL, _SCORE = range(4)


class Weights(NamedTuple):
    """How much the language model may say. `floor` caps its dislike of any one letter, so clear ink wins."""

    language: float = 0.7
    per_symbol: float = 1.95
    floor: float = -7.5
    listed: float = 1.8  # for each letter of a word on the user's list

    def suited_to(self, log_chances: Floats) -> "Weights":
        """A line that the network reads with little doubt, such as clear print, needs less help."""
        share = np.interp(doubt_of(log_chances), _CLEAR_AND_DOUBTFUL, (_SHARE_WHEN_CLEAR, 1))
        return self._replace(language=self.language * float(share))


INK_ALONE = Weights(language=0, per_symbol=0)


def doubt_of(log_chances: Floats) -> float:
    """How unsure the network is of a line: minus the mean log chance of the symbols that it likes best."""
    labels = log_chances.argmax(axis=1)
    frames = np.flatnonzero(labels != BLANK)
    return -float(log_chances[frames, labels[frames]].sum()) / max(len(frames), 1)


def best_labels(log_chances: Floats, weights: Weights, listed: Ints = NO_WORDS) -> tuple[Ints, Floats]:
    """The likeliest labels for (frames, symbols) of log probabilities, and each one's lead in score
    over the best reading that parts from them there.
    """
    nodes, leads, _, path = _searched(log_chances, weights, listed, FREE_TEXT, recombines=True)
    return nodes[path, LABEL], leads[path]


def runners_up(
    log_chances: Floats, weights: Weights, listed: Ints = NO_WORDS, grammar: Ints = FREE_TEXT
) -> list[tuple[int, ...]]:
    """The labels of every reading that is left in the beam at the end, the likeliest first."""
    nodes, _, beam, _ = _searched(log_chances, weights, listed, grammar, recombines=False)
    readings = []
    for node in beam[np.argsort(-beam[:, _SCORE]), _NODE].astype(int).tolist():
        labels: list[int] = []
        while node > 0:
            labels.insert(0, int(nodes[node, LABEL]))
            node = nodes[node, PARENT]
        readings += [tuple(labels)] if labels else []
    return readings


def _searched(
    log_chances: Floats, weights: Weights, listed: Ints, grammar: Ints, recombines: bool
) -> tuple[Ints, Floats, Floats, Ints]:
    """The tree of prefixes, their leads, the last beam, and the best reading's nodes.

    With `recombines`, only the better of two prefixes with the same future is kept.
    """
    log_chances = np.ascontiguousarray(log_chances, np.float32)
    width = round(np.interp(doubt_of(log_chances) * recombines, list(_BEAMS), list(_BEAMS.values())))
    most = (np.count_nonzero(log_chances[:, 1:] > _FAINTEST) + 1) * width + 1
    nodes, priors, leads = np.empty((most, COLUMNS), np.int64), np.empty(most), np.empty(most)
    beam, offers = np.empty((width, 4)), np.empty((width * log_chances.shape[1], 4))
    path = np.empty(len(log_chances), np.int64)
    priors_from = load_table(), listed, np.array(weights, float)
    start = _search(log_chances, *priors_from, grammar, recombines, nodes, priors, leads, beam, offers, path)
    return nodes, leads, beam, path[start:]


@kernel(
    "float32[:, :], uint32[:], int64[:], float64[:], int64[:, :], int64,"
    "int64[:, :], float64[:], float64[:], float64[:, :], float64[:, :], int64[:] -> int64"
)
def _search(
    log_chances: Floats,
    table: Ints,
    listed: Ints,
    weights: Floats,
    grammar: Ints,
    recombines: int,
    nodes: Ints,
    priors: Floats,
    leads: Floats,
    beam: Floats,
    offers: Floats,
    path: Ints,
) -> int:
    """Writes the reading's nodes at the end of `path`, and gives the place where they start."""
    plant(nodes, priors)
    leads[0], reach = MARGIN, MARGIN
    beam[0, _NODE], beam[0, _IN_BLANK], beam[0, _IN_LABEL] = 0, 0.0, NEVER
    alive, used = 1, 1
    most_gained = weights[1] + (weights[3] if len(listed) else 0.0)
    for frame in range(len(log_chances)):
        chances = log_chances[frame]
        if chances[BLANK] > _SURELY_BLANK:  # half of all frames, and they change no ranking
            for slot in range(alive):
                beam[slot, _IN_BLANK], beam[slot, _IN_LABEL] = _either(beam[slot]), NEVER
            continue
        leader = max(beam[0, _IN_BLANK], beam[0, _IN_LABEL]) + priors[int(beam[0, _NODE])]
        hopeless = leader + chances[_highest(chances)] - reach - most_gained
        for slot in range(alive):  # each prefix may stay as it is
            node, beam[slot, _SCORE] = int(beam[slot, _NODE]), _either(beam[slot])
            _open(offers, slot, nodes, node, frame)
            offers[slot, _IN_BLANK] = beam[slot, _SCORE] + chances[BLANK]
            offers[slot, _IN_LABEL] = beam[slot, _IN_LABEL] + chances[nodes[node, LABEL]]
        count = alive
        for label in range(1, len(chances)):  # or grow by a label
            for slot in range(alive if chances[label] > _FAINTEST else 0):
                node = parent = int(beam[slot, _NODE])
                repeats = nodes[parent, LABEL] == label
                reached = beam[slot, _IN_BLANK if repeats else _SCORE] + chances[label]
                state = grammar[nodes[parent, STATE], label]
                if state == FORBIDDEN or reached + priors[parent] < hopeless:
                    continue
                if not (repeats and label == SPACE):  # two spaces are one
                    node = child_of(nodes, parent, label)
                    if node == 0:
                        node, used = used, used + 1
                        grow(nodes, priors, node, parent, label, table, listed, weights)
                        leads[node], nodes[node, STATE] = MARGIN, state
                if nodes[node, SEEN] != frame:
                    _open(offers, count, nodes, node, frame)
                    count += 1
                offer = offers[nodes[node, SLOT]]
                offer[_IN_LABEL] = log_sum(offer[_IN_LABEL], reached)
        alive = _keep_best(offers[:count], nodes, priors, leads, beam, recombines)
        spread = beam[0, _SCORE] - beam[alive - 1, _SCORE]
        reach = min(MARGIN, spread + _SLACK) if alive == len(beam) else MARGIN

    for slot in range(alive):  # the line's end closes its last word, as a space would
        closed = node = int(beam[slot, _NODE])
        if nodes[node, LABEL] != SPACE:
            closed = used
            grow(nodes, priors, closed, node, SPACE, table, listed, weights)
        beam[slot, _SCORE] = _either(beam[slot]) + priors[closed]
        if grammar[nodes[node, STATE], BLANK] == FORBIDDEN:
            beam[slot, _NODE], beam[slot, _SCORE] = 0, NEVER
    for slot in range(alive, len(beam)):
        beam[slot, _NODE], beam[slot, _SCORE] = 0, NEVER
    winner = _highest(beam[:alive, _SCORE])
    for slot in range(alive):
        if slot != winner:
            _note_lead(beam[winner], beam[slot], nodes, leads)
    node, start = int(beam[winner, _NODE]), len(path)
    while node:
        start -= 1
        path[start], node = node, nodes[node, PARENT]
    return start


def _open(offers: Floats, slot: int, nodes: Ints, node: int, frame: int) -> None:
    nodes[node, SLOT], nodes[node, SEEN] = slot, frame
    offers[slot, _NODE], offers[slot, _IN_BLANK], offers[slot, _IN_LABEL] = node, NEVER, NEVER


def _keep_best(
    offers: Floats, nodes: Ints, priors: Floats, leads: Floats, beam: Floats, recombines: int
) -> int:
    """Fill the beam, best first, and say how many it holds."""
    for slot in range(len(offers)):
        offers[slot, _SCORE] = _either(offers[slot]) + priors[int(offers[slot, _NODE])]
    least, count = offers[_highest(offers[:, _SCORE]), _SCORE] - MARGIN, 0
    for slot in range(len(offers)):  # most are out of the running, and need not be sorted
        if offers[slot, _SCORE] >= least:
            _copy(offers[slot], offers[count])
            count += 1
    kept = 0
    while count and kept < len(beam):
        best = offers[_highest(offers[:count, _SCORE])]
        # Left in, spellings of words long past would fill the beam, and leave no room for the present one.
        winner = _outdone_by(best, beam[:kept], nodes, priors) if recombines else -1
        if winner >= 0:
            _note_lead(beam[winner], best, nodes, leads)
        else:
            _copy(best, beam[kept])
            kept += 1
        count -= 1
        _copy(offers[count], best)
    return kept


def _copy(source: Floats, target: Floats) -> None:
    for column in range(len(source)):
        target[column] = source[column]


def _outdone_by(offer: Floats, kept: Floats, nodes: Ints, priors: Floats) -> int:
    """The place of a kept prefix with the same future as `offer` and a better past, or -1."""
    node = int(offer[_NODE])
    for slot in range(len(kept)):
        rival = int(kept[slot, _NODE])
        if share_a_future(nodes, node, rival):
            lead = priors[rival] - priors[node]
            in_blank, in_label = kept[slot, _IN_BLANK] + lead, kept[slot, _IN_LABEL] + lead
            if in_blank >= offer[_IN_BLANK] and in_label >= offer[_IN_LABEL]:
                return slot
    return -1


def _note_lead(winner: Floats, loser: Floats, nodes: Ints, leads: Floats) -> None:
    node = parting(nodes, int(winner[_NODE]), int(loser[_NODE]))
    leads[node] = min(leads[node], winner[_SCORE] - loser[_SCORE])


def _either(prefix: Floats) -> float:
    return log_sum(prefix[_IN_BLANK], prefix[_IN_LABEL])


def _highest(values: Floats) -> int:
    best, most = 0, values[0]
    for place in range(1, len(values)):
        if values[place] > most:
            best, most = place, values[place]
    return best
