"""Read one line: strip, network, beam search, then words with their places and confidences."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

import numpy as np

from ..decode.beam import INK_ALONE, Weights, best_labels, runners_up
from ..decode.codec import SYMBOLS, decode
from ..decode.prefixes import word_list
from ..decode.scripts import leaning_to_its_script
from ..decode.words import DecodedWord, split_words
from ..ink.line_band import HEIGHT
from ..options import Options
from ..runtime.arrays import Floats, Ink
from ..runtime.calibration import RULED_OUT, log_softmax
from ..runtime.network import Network
from ..runtime.weights import Layer, with_last_layers
from ..text.alphabet import (
    ARABIC_DIGITS,
    BORROWED_LETTERS,
    EUROPEAN_DIGITS,
    LATIN_LETTERS,
    LETTERS,
    UNREADABLE,
)
from ..text.numbers import with_one_set_of_digits
from .lone_numbers import agreed_labels, is_doubtful_number, other_strips
from .model import line_model_path
from .reading import Reading, word_between
from .strip import COLUMNS_PER_FRAME, Strip, make_strip, stacked

_MOST_COLUMNS = 1200  # of a strip, in one run of the network
_SEEN_COLUMNS = 60  # a frame depends on this many to each side
_WORTH_ALTERNATIVES, _ALTERNATIVES = 0.95, 5  # the confidence under which a word gets them, and how many
_LEFT_OUT = {
    "all": "",
    "letters": ARABIC_DIGITS + EUROPEAN_DIGITS,
    "digits": LETTERS + BORROWED_LETTERS + LATIN_LETTERS,
}


def strip_for(ink: Ink, options: Options) -> Strip:
    return make_strip(ink, height=_known_height(options))


def _known_height(options: Options) -> int | None:
    """Only the lines of a page come in bands, and so at a known height."""
    return HEIGHT if options.layout == "page" else None


class LinesReader:
    """Reads joined writing and print, a whole line at a time."""

    def __init__(
        self,
        options: Options,
        words: Iterable[str] = (),
        layers: Sequence[Layer] = (),
        alternatives: bool = False,
    ) -> None:
        """`layers` are a taught hand's, and take the place of the model's last ones."""
        path = line_model_path(options.models)
        self._network = Network(path, with_last_layers(path.read_bytes(), layers) if layers else None)
        self._options, self._gives_alternatives = options, alternatives
        self._favoured = frozenset(words)
        self._listed = word_list(self._favoured)
        self._weights = Weights() if options.language_model else INK_ALONE
        self._left_out = [
            label for label, symbol in enumerate(SYMBOLS) if symbol in _LEFT_OUT[options.alphabet]
        ]

    def read(self, ink: Ink) -> Reading:
        strip = strip_for(ink, self._options)
        words, log_chances = [], self.one_look(strip.ink)
        for word in self.checked_words(log_chances, ink):
            left, right = (strip.source_x(frame * COLUMNS_PER_FRAME) for frame in (word.end, word.start))
            words.append(word_between(word.text, word.confidence, left, right, ink))
            if self._gives_alternatives and word.confidence < _WORTH_ALTERNATIVES:
                words[-1] = replace(words[-1], alternatives=self._alternatives(word, log_chances))
        return Reading(tuple(words), readers=("lines",))

    def _alternatives(self, word: DecodedWord, log_chances: Floats) -> tuple[str, ...]:
        """The word's frames, read by themselves. The language model counts for less, so that names get in."""
        weights = self._weights._replace(
            language=self._weights.language / 2, per_symbol=self._weights.per_symbol / 2
        )
        readings = runners_up(log_chances[max(word.start, 0) : word.end], weights, self._listed)
        texts = dict.fromkeys(with_one_set_of_digits(decode(labels).strip()) for labels in readings)
        return tuple(text for text in texts if text and text != word.text and UNREADABLE not in text)[
            :_ALTERNATIVES
        ]

    def one_look(self, ink: Ink) -> Floats:
        """The log chances for a strip: (frames, symbols), in reading order."""
        scores = self._scores(ink)
        if self._left_out:
            scores[..., self._left_out] = RULED_OUT
        return log_softmax(scores)

    def _scores(self, ink: Ink) -> Floats:
        """A long strip goes in pieces, since the network keeps the memory that its longest one took."""
        pieces = []
        for start in range(0, ink.shape[1], _MOST_COLUMNS):
            before = min(start, _SEEN_COLUMNS)
            (scores,) = self._network(
                stacked(ink[:, start - before : start + _MOST_COLUMNS + _SEEN_COLUMNS])[None]
            )
            pieces.append(scores[0, 0, before // COLUMNS_PER_FRAME :][: _MOST_COLUMNS // COLUMNS_PER_FRAME])
        scores = np.concatenate(pieces)
        unknown = len(SYMBOLS) - scores.shape[1]  # to a model with an earlier alphabet
        return np.pad(scores, ((0, 0), (0, unknown)), constant_values=RULED_OUT) if unknown else scores

    def checked_words(self, log_chances: Floats, ink: Ink) -> list[DecodedWord]:
        """`words`, unless they are a doubtful number that further views of its `ink` read better."""
        words = self.words(log_chances)
        if not is_doubtful_number(words) or any(word.text in self._favoured for word in words):
            return words
        views = [log_chances, *map(self.one_look, other_strips(ink, _known_height(self._options)))]
        return split_words(log_chances, *agreed_labels(views))

    def words(self, log_chances: Floats) -> list[DecodedWord]:
        weights = self._weights.suited_to(log_chances)
        found = best_labels(leaning_to_its_script(log_chances), weights, self._listed)
        return split_words(log_chances, *found)
