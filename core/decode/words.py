"""Split a decoded line into words, each with its frames and the evidence that it is right."""

import math
import re
from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Floats, Ints
from ..runtime.calibration import fitted
from ..runtime.kernels import kernel
from ..text.alphabet import UNREADABLE
from ..text.numbers import with_one_set_of_digits
from ..text.picture_order import logical_order
from .align import frames_of, summed_over_paths
from .beam import MARGIN
from .codec import SPACE, SYMBOLS
from .language import load_table, word_chance

_LONGEST_LETTER = 16  # frames
_STRANGEST = 3.0  # names and numbers are no less likely to be right for being stranger than this
_NEGLIGIBLE = -14.0  # a log chance too small to add to the entropy
_MOST_DOUBT = 8.0  # in nats; a word is no likelier to be wrong for more

# What a word's confidence is computed from. lines.json has a weight for each, under the same names.
EVIDENCE = (
    "bias",
    "log_doubt",  # doubt is minus the log of the word's chance, by the ink alone
    "log_entropy",  # of the model's scores, over the word's frames
    "log_doubt_of_spaces",  # of the less sure of the two beside it
    "doubt",
    "strangeness",  # minus the language model's log probability, for each letter
    "log_length",
    "rivalry",  # how close other spellings came in the beam search
    "lead_of_space",  # of the one before it, over the best reading that has none there
)
_BIAS, _LOG_DOUBT, _ENTROPY, _SPACES, _DOUBT, _STRANGENESS, _LENGTH, _RIVALRY, _LEAD = range(len(EVIDENCE))
_LEAST_DOUBT = 0.02  # in nats; int8 cannot tell smaller ones apart


@dataclass(frozen=True, eq=False)
class DecodedWord:
    """A word, its first and last frames, and a value for each name in `EVIDENCE`."""

    text: str
    start: int
    end: int
    evidence: Floats

    @property
    def confidence(self) -> float:
        """The chance that it is right. A sign that the model lacks has none."""
        if UNREADABLE in self.text:
            return 0.0
        weights = fitted("lines.json")[self.kind]
        return 0.5 + 0.5 * math.tanh(self.evidence.dot([weights[name] for name in EVIDENCE]) / 2)

    @property
    def kind(self) -> str:
        """Numbers are weighed apart from words, since only the ink can bear a digit out."""
        return "number" if any(map(str.isdigit, self.text)) else "word"


def split_words(log_chances: Floats, labels: Ints, leads: Floats) -> list[DecodedWord]:
    """The words in logical order."""
    seen = with_one_set_of_digits("".join(SYMBOLS[label] for label in labels.tolist()))
    matches = list(re.finditer("[^ ]+", seen))
    if not matches:
        return []
    log_chances, frames = np.ascontiguousarray(log_chances, np.float32), frames_of(log_chances, labels)
    spans = np.array([match.span() for match in matches], np.int64)
    trellis = np.empty((len(log_chances) + 1, 2 * max(len(match[0]) for match in matches) + 1))
    evidence = np.empty((len(spans), len(EVIDENCE)))
    _weigh(log_chances, labels, leads, frames, spans, load_table(), trellis, evidence)
    # A word reaches to the middle of the space on either side of it, or a little past its letters.
    middles = ((frames.sum(axis=1) + 1) // 2).tolist()
    bounds = [int(frames[0, 0]) - _LONGEST_LETTER, *middles, int(frames[-1, 1]) + _LONGEST_LETTER]
    text, places = logical_order(seen)
    words = []
    for word in re.finditer("[^ ]+", text):
        # A sign beside a Latin phrase may stand apart from its word, so the word's middle says where it is.
        index = int(np.searchsorted(spans[:, 1], places[sum(word.span()) // 2], side="right"))
        first, last = spans[index].tolist()
        written = re.sub(f"{UNREADABLE}+", UNREADABLE, word[0])
        words.append(DecodedWord(written, bounds[first], bounds[last + 1], evidence[index]))
    return words


@kernel(
    "float32[:, :], int64[:], float64[:], int64[:, :], int64[:, :], uint32[:], float64[:, :], float64[:, :]"
)
def _weigh(
    log_chances: Floats,
    labels: Ints,
    leads: Floats,
    frames: Ints,
    spans: Ints,
    table: Ints,
    trellis: Floats,
    evidence: Floats,
) -> None:
    """Fill one row of `evidence` for each word."""
    for word in range(len(spans)):
        first, last = spans[word, 0], spans[word, 1]
        start, end, gap = 0, len(log_chances), 0.0
        if first:
            start, gap = frames[first - 1, 1] + 1, _sureness_of_space(log_chances, frames[first - 1])
        if last < len(labels):
            end, gap = frames[last, 0], min(gap, _sureness_of_space(log_chances, frames[last]))
        doubt = -summed_over_paths(log_chances[start:end], labels[first:last], trellis)
        strangeness = -word_chance(table, labels[first:last]) / (last - first + 1)
        row = evidence[word]
        row[_BIAS] = 1.0
        row[_LOG_DOUBT] = _soft_log(doubt)
        row[_ENTROPY] = _soft_log(_entropy(log_chances[start:end]))
        row[_SPACES] = _soft_log(-gap)
        row[_DOUBT] = min(doubt, _MOST_DOUBT)
        row[_STRANGENESS] = min(strangeness, _STRANGEST)
        row[_LENGTH] = math.log(last - first)
        row[_RIVALRY] = _rivalry(leads[first : last + 1])
        row[_LEAD] = leads[first - 1] if first else MARGIN


def _sureness_of_space(log_chances: Floats, frames: Ints) -> float:
    best = -np.inf
    for frame in range(frames[0], frames[1] + 1):
        best = max(best, log_chances[frame, SPACE])
    return best


def _rivalry(leads: Floats) -> float:
    """Minus the log of the share that the chosen letters hold among their runners-up."""
    total = 1.0
    for place in range(len(leads)):
        total += math.exp(-leads[place])
    return math.log(total)


def _entropy(log_chances: Floats) -> float:
    total = 0.0
    for frame in range(log_chances.shape[0]):
        for label in range(log_chances.shape[1]):
            if log_chances[frame, label] > _NEGLIGIBLE:
                total -= log_chances[frame, label] * math.exp(log_chances[frame, label])
    return total


def _soft_log(doubt: float) -> float:
    """A logarithm that stays finite at 0. It lets small doubts tell words apart as well as large ones."""
    return math.log(max(doubt, 0.0) + _LEAST_DOUBT)
