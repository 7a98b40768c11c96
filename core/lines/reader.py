"""Read one line: strip, network, beam search, then words with their places and confidences."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ink, Ints
from ..calibration import fitted, log_softmax
from ..network import Network
from ..options import Options
from ..page import Line
from ..reading import word_between
from ..text.alphabet import ARABIC_DIGITS, EUROPEAN_DIGITS, LETTERS, UNREADABLE
from .align import frames_of, log_likelihood
from .beam import Weights, best_labels
from .codec import BLANK, SPACE, SYMBOLS, decode
from .language import AS_MODELLED, load_table, word_chance
from .prefixes import word_list
from .strip import COLUMNS_PER_FRAME, Strip, make_strip, other_view, stacked

_LONGEST_LETTER = 16  # frames
_DOUBTFUL = 0.2  # nats for each frame that holds a symbol
_STRANGEST = 3.0  # names and numbers are no less likely to be right for being stranger than this
_LEFT_OUT = {"all": "", "letters": ARABIC_DIGITS + EUROPEAN_DIGITS, "digits": LETTERS}


@dataclass(frozen=True, eq=False)
class Found:
    """A decoded word, its frames, and the evidence from which its confidence is fitted."""

    text: str
    start: int
    end: int
    evidence: Floats


class LinesReader:
    def __init__(self, options: Options, words: Iterable[str] = ()) -> None:
        self._network = Network("lines.tflite")
        self._table = load_table()
        self._listed = word_list(words)
        self._weights = Weights() if options.language_model else Weights(language=0, per_symbol=0)
        self._left_out = [
            label for label, symbol in enumerate(SYMBOLS) if symbol in _LEFT_OUT[options.alphabet]
        ]

    def read(self, ink: Ink) -> Line:
        strip = make_strip(ink)
        words = []
        for word in self.words(self.log_chances(strip)):
            left, right = (strip.source_x(frame * COLUMNS_PER_FRAME) for frame in (word.end, word.start))
            words.append(word_between(word.text, _confidence(word), left, right, ink))
        return Line(tuple(words))

    def log_chances(self, strip: Strip) -> Floats:
        """(frames, symbols), in reading order. A doubtful line gets the mean of two looks."""
        first = self.one_look(strip.ink)
        best = first.max(axis=1)
        if -best.sum() < _DOUBTFUL * np.count_nonzero(first[:, BLANK] < best):
            return first
        return np.logaddexp(first, self.one_look(other_view(strip.ink))) - math.log(2)

    def one_look(self, ink: Ink) -> Floats:
        (scores,) = self._network(stacked(ink)[None])
        scores[..., self._left_out] = -1e4
        return log_softmax(scores[0, 0])

    def words(self, log_chances: Floats) -> list[Found]:
        labels = best_labels(log_chances, self._table, self._listed, self._weights)
        frames = frames_of(log_chances, labels)
        words = []
        for match in re.finditer("[^ ]+", decode(labels.tolist())):
            first, last = match.span()
            # A word reaches to the middle of the space on either side of it, or a little past its letters.
            start = int(frames[first - 1].sum() + 1) // 2 if first else frames[0, 0] - _LONGEST_LETTER
            end = int(frames[last].sum() + 1) // 2 if last < len(labels) else frames[-1, 1] + _LONGEST_LETTER
            inner = slice(
                frames[first - 1, 1] + 1 if first else 0, frames[last, 0] if last < len(labels) else None
            )
            spaces = [frames[place] for place in (first - 1, last) if 0 <= place < len(labels)]
            gap = min((log_chances[begin : stop + 1, SPACE].max() for begin, stop in spaces), default=0.0)
            evidence = self._evidence(log_chances[inner], labels[first:last], float(gap))
            words.append(Found(re.sub(f"{UNREADABLE}+", UNREADABLE, match[0]), start, end, evidence))
        return words

    def _evidence(self, log_chances: Floats, labels: Ints, gap: float) -> Floats:
        """How well the ink bears the word out, how sure its spaces are, and how much it is like Arabic."""
        doubt = -log_likelihood(log_chances, labels)
        unease = -float(np.vdot(np.exp(log_chances), log_chances))
        strangeness = -word_chance(self._table, AS_MODELLED[labels]) / (len(labels) + 1)
        doubts = [math.log(max(each, 0) + 0.02) for each in (doubt, unease, -gap)]
        return np.array([1, *doubts, min(doubt, 8.0), min(strangeness, _STRANGEST), math.log(len(labels))])


def _confidence(word: Found) -> float:
    """The chance that the word is right. Latin letters and other signs that the model lacks have none."""
    if UNREADABLE in word.text:
        return 0.0
    return float(1 / (1 + np.exp(-word.evidence @ fitted("lines.json")["confidence"])))
