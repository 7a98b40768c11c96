"""The letters reader's opinion of a number in ٠-٩, digit by digit."""

import numpy as np

from ..ink.stroke import stroke_width
from ..ink.threshold import fixed
from ..letters.classes import FIRST_DIGIT, NO_LETTER
from ..letters.classify import Classifier
from ..letters.glyph import normalise
from ..letters.pieces import find_pieces
from ..runtime.arrays import Ink

_MOST_PIECES, _WIDEST_GAP, _WIDEST_DIGIT = 3, 0.12, 1.15  # of one digit; lengths are in digit sizes
_DOT = 0.36  # a piece smaller than this is a zero or a speck
_MOST_GLYPHS = 40  # more pieces than this are no number, and would be slow to classify
_LEAST_CHANCE = 2e-4  # added for every sign, so that one misjudged glyph cannot rule a reading out
_MISCUT = 2e-3  # the chance that the pieces are no guide, as when digits touch
_MARGINS_PX = 6  # above and below a field's ink, together
_A_DOT_IS = {"0": 0.9, ".": 0.3, "": 0.05}  # how well a dot suits a zero, a full stop, or nothing
_DOT_AS_DIGIT = 0.03  # of the classifier's chance: scaled up, a dot may look like anything
_BENEFIT = 0.1  # for what a large piece seldom is, or the classifier cannot name: a zero, a stop, a slash
_SPECK = 0.5  # of a square as wide as the pen; even a touch of it leaves more ink
_A_SPECK_IS = {"0": 0.1, ".": 0.3, "": 0.9}


class DigitGlyphs:
    """Each run of pieces that could be one sign, with its chance of being each."""

    def __init__(self, ink: Ink, classifier: Classifier) -> None:
        pieces = find_pieces(ink, cut=False)
        self._count = len(pieces) if len(pieces) <= _MOST_GLYPHS else 0
        tallest = max(len(ink) - _MARGINS_PX, 1)
        runs = [
            (start, end)
            for start in range(self._count)
            for end in range(start + 1, min(start + _MOST_PIECES, self._count) + 1)
            if end == start + 1
            or (
                (pieces.gaps[start + 1 : end] < _WIDEST_GAP).all()
                and pieces.rights[start:end].max() - pieces.lefts[start:end].min() < _WIDEST_DIGIT * tallest
            )
        ]
        self._chances: dict[tuple[int, int], dict[str, float]] = {}
        if not runs:
            return
        judged = np.exp(classifier.log_chances(np.stack([normalise(pieces.picture(*run)) for run in runs])))
        least_ink = _SPECK * stroke_width(fixed(ink)) ** 2
        for (start, end), chances in zip(runs, judged, strict=True):
            named = dict(zip("0123456789", chances[FIRST_DIGIT:NO_LETTER].tolist(), strict=True))
            if pieces.sizes[start:end].max() < _DOT:
                named = {digit: _DOT_AS_DIGIT * chance for digit, chance in named.items()}
                named |= _A_SPECK_IS if fixed(pieces.picture(start, end)).sum() < least_ink else _A_DOT_IS
            else:
                named["0"] *= _BENEFIT
            slash = min(named["1"] + chances[NO_LETTER] + _BENEFIT, 1)
            self._chances[start, end] = {"/": slash, ".": _BENEFIT} | named

    def likeliest(self) -> str:
        """One digit for each piece, from left to right."""
        singles = [self._chances[start, start + 1] for start in reversed(range(self._count))]
        return "".join(max("0123456789", key=chances.__getitem__) for chances in singles)

    def chance(self, reading: str) -> float:
        """Summed over the ways to lay the reading's signs on the pieces, which run from the right."""
        signs = reading.replace(" ", "")[::-1]
        reached = [[0.0] * (len(signs) + 1) for _ in range(self._count + 1)]
        reached[0][0] = 1.0
        for (start, end), chances in self._chances.items():
            for place, so_far in enumerate(reached[start]):
                reached[end][place] += so_far * chances.get("", 0.0)
                if so_far and place < len(signs):
                    reached[end][place + 1] += so_far * (chances[signs[place]] + _LEAST_CHANCE)
        return reached[-1][-1] + _MISCUT * 0.5 ** len(signs)
