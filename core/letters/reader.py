"""Read one line letter by letter: pieces, glyphs, classifiers, then words."""

import numpy as np

from ..lines.reading import Reading, word_between
from ..options import Options
from ..page import Word
from ..runtime.arrays import Floats, Ink
from ..text.alphabet import UNREADABLE, joins
from ..text.picture_order import logical_order
from .classes import CLASSES, NO_LETTER
from .classify import Classifier
from .glyph import normalise
from .hand import Hand
from .pieces import find_pieces
from .sequence import Letter, best_letters, in_context
from .sliding import sliding_letters

_WORD_GAP, _NUMBER_GAP, _DIGITS_APART = 0.55, 0.9, 1.8  # letter sizes
_GAP_OF_JOINED_WORDS = 0.25  # letter sizes; joined writing is set closer than separate letters
_GAP_OF_A_BROKEN_JOIN = 0.1  # letter sizes; the pen may skip this far inside a word
_STANDS_OUT, _PARTS_WORDS, _PARTS_NUMBERS = 2.6, 1.8, 3.0  # times the line's median gap
_LOOK_ALIKES = ("اأإآ", "يى")


class LettersReader:
    """Reads a line by cutting it into letters and naming each."""

    def __init__(self, options: Options, hand: Hand | None = None) -> None:
        self.classifier = Classifier(options, hand)
        self._options = options

    def read(self, ink: Ink) -> Reading:
        letters = self.letters(ink)
        if not letters:
            return Reading((), readers=("letters",))
        named = [self._name(chances) for chances in in_context(letters)]
        # A lone dot that is not a zero in a number is a stray mark.
        kept = [
            (letter, *name)
            for letter, name in zip(letters, named, strict=True)
            if not letter.is_scrap or name[0].isdigit()
        ]
        word_gap, number_gap = _widest_gaps([letter.gap for letter, _, _ in kept[1:]])
        if sum(letter.form != "isolated" for letter in letters) > len(letters) / 2:
            word_gap = _GAP_OF_JOINED_WORDS
        words: list[list[tuple[Letter, str, float]]] = []
        for letter, name, confidence in kept:
            in_number = bool(words) and name.isdigit() and words[-1][-1][1].isdigit()
            widest = number_gap if in_number else word_gap
            # A letter that would have joined this one, and does not, ends its word.
            if words and words[-1][-1][0].form == "final" and joins(words[-1][-1][1][-1], name[0]):
                widest = _GAP_OF_A_BROKEN_JOIN
            if not words or letter.gap > widest:
                words.append([])
            words[-1].append((letter, name, confidence))
        return Reading(tuple(_word(word, ink) for word in words), readers=("letters",))

    def letters(self, ink: Ink) -> list[Letter]:
        if self._options.layout == "glyph":
            glyph = normalise(ink)
            return [Letter(glyph, self.classifier.log_chances(glyph[None])[0], 0, ink.shape[1], np.inf)]
        if self._options.matching == "sliding":
            return sliding_letters(ink, self.classifier)
        # `auto` leaves joined writing to the lines reader, so it needs no cuts.
        return best_letters(find_pieces(ink, cut=self._options.engine == "letters"), self.classifier)

    def _name(self, chances: Floats) -> tuple[str, float]:
        """Scoring takes the alefs as one letter, and ي and ى as one, so their chances count together."""
        pooled = chances[:NO_LETTER].copy()
        for family in ([CLASSES.index(letter) for letter in letters] for letters in _LOOK_ALIKES):
            pooled[family[chances[family].argmax()]] = chances[family].sum()
        confidence = float(pooled.max())
        return UNREADABLE if confidence < self._options.reject_below else CLASSES[pooled.argmax()], confidence


def _widest_gaps(gaps: list[float]) -> tuple[float, float]:
    """The widest gap inside a word, and inside a number."""
    usual = float(np.median(gaps)) if len(gaps) > 2 else 0.0
    # Splitting a number also swaps its halves, so digits part only at a gap that stands well out.
    in_number = max(_NUMBER_GAP, _PARTS_NUMBERS * usual) if usual < _DIGITS_APART else 0.0
    # Where some gaps are far wider than the rest, those part the words. Else letters set apart are words.
    if max(gaps, default=0) > _STANDS_OUT * usual:
        return max(_WORD_GAP, _PARTS_WORDS * usual), in_number
    return 0.0 if usual > _WORD_GAP / 2 else _WORD_GAP, in_number


def _word(word: list[tuple[Letter, str, float]], ink: Ink) -> Word:
    letters, names, confidences = zip(*word, strict=True)
    left, right = min(letter.left for letter in letters), max(letter.right for letter in letters)
    return word_between(logical_order("".join(names))[0], float(np.prod(confidences)), left, right, ink)
