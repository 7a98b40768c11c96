"""Choose the way to group a line's pieces into letters that the classifiers like best."""

from dataclasses import dataclass

import numpy as np

from ..runtime.arrays import Floats, Ink
from ..runtime.calibration import RULED_OUT, fitted, log_softmax
from ..text.alphabet import Form, form_between, joins
from .classes import CLASSES, FIRST_DIGIT, NO_LETTER
from .classify import Classifier
from .glyph import normalise
from .pieces import Pieces

_MOST_PIECES = 6  # in one letter; a ش cut at each tooth has fewer
_WIDEST_GAP_IN_A_LETTER = 0.4  # letter sizes
_WEIGHT_OF_FREQUENCY = 0.7  # of a letter's log frequency in Arabic, inside a joined word
_BONUS_FOR_A_WHOLE = 1.5  # for a blob that is surely one letter as it stands
_COST_OF_A_GAP = 1.0, 12.0  # for bridging one at all, and for each letter size of it
_COST_OF_A_SCRAP = 1.5  # in log chance, for making a dot a letter of its own
_BARRED = -6.0  # in log chance, for a letter that cannot join where it stands
_LARGEST_SCRAP = 0.3  # letter sizes
_KEEPS_ITS_KIND = 0.98  # the chance that a digit follows a digit, or a letter a letter
_JOINS_NEXT = np.array([joins(name[-1], "ب") for name in CLASSES] + [True])
_JOINS_LAST = np.array([joins("ب", name[0]) for name in CLASSES] + [True])
_ZERO = CLASSES.index("٠")
_MOST_OVERLAP = 0.1  # letter sizes; pieces that overlap by more get no further credit
_SCRAP_AS_SEEN, _SCRAP_AS_DOT = 0.1, 0.45  # the chance that it is what it looks like; a zero, or nothing


@dataclass(frozen=True, eq=False)
class Letter:
    """One glyph of a line: its picture, its chance of being each class, and its columns."""

    glyph: Ink
    log_chances: Floats
    left: int
    right: int
    gap: float  # before it, in letter sizes
    form: Form = "isolated"
    cut: int = 0  # the column at which its body begins
    is_scrap: bool = False  # no larger than a dot


def best_letters(pieces: Pieces, classifier: Classifier) -> list[Letter]:
    """Dynamic programming over all runs of pieces that could be one letter."""
    runs = [
        (start, end)
        for end in range(1, len(pieces) + 1)
        for start in range(max(0, end - _MOST_PIECES), end)
        if (pieces.gaps[start + 1 : end] < _WIDEST_GAP_IN_A_LETTER).all()
    ]
    if not runs:
        return []
    glyphs = np.stack([normalise(pieces.picture(*run)) for run in runs])
    joined = np.r_[pieces.joined, False]
    best: list[tuple[float, list[Letter]]] = [(-np.inf if end else 0.0, []) for end in range(len(pieces) + 1)]
    for (start, end), glyph, log_chances in zip(runs, glyphs, classifier.log_chances(glyphs), strict=True):
        is_scrap = pieces.sizes[start:end].max() < _LARGEST_SCRAP and not (joined[start] or joined[end])
        log_chances = _in_position(log_chances, joined[start], joined[end], is_scrap)
        inner = slice(start + 1, end)
        bridged = pieces.gaps[inner][~pieces.joined[inner]].clip(-_MOST_OVERLAP)
        score = best[start][0] + log_chances[:NO_LETTER].max()
        if not (joined[start] or joined[end]) and pieces.joined[inner].any():
            score += _BONUS_FOR_A_WHOLE * np.exp(log_chances[:NO_LETTER].max()) ** 2
        score -= (_COST_OF_A_GAP[0] + _COST_OF_A_GAP[1] * bridged).sum() + _COST_OF_A_SCRAP * is_scrap
        if score > best[end][0]:
            left, right = int(pieces.lefts[start:end].min()), int(pieces.rights[start:end].max())
            gap = 0.0 if joined[start] else float(pieces.gaps[start])
            letter = Letter(
                glyph,
                log_chances,
                left,
                right,
                gap,
                form_between(joined[start], joined[end]),
                int(pieces.cuts[start]),
                is_scrap,
            )
            best[end] = score, [*best[start][1], letter]
    return best[-1][1]


def _in_position(log_chances: Floats, joined_before: bool, joined_after: bool, is_scrap: bool) -> Floats:
    """Bar the letters that cannot stand here: د never joins the next letter, and only zero is a mere dot."""
    barred = (joined_before & ~_JOINS_LAST) | (joined_after & ~_JOINS_NEXT)
    if is_scrap:
        chances = np.exp(log_chances) * _SCRAP_AS_SEEN
        may_be_zero = log_chances[_ZERO] > RULED_OUT / 2
        chances[[_ZERO, NO_LETTER]] += _SCRAP_AS_DOT * may_be_zero, _SCRAP_AS_DOT
        return np.log(chances + 1e-30)
    if joined_before or joined_after:
        # The classifiers learnt all letters as equally common. Inside words they are not.
        log_chances = log_softmax(
            log_chances + _WEIGHT_OF_FREQUENCY * np.array(fitted("letters.json")["log frequency"])
        )
    return log_chances + _BARRED * barred


def in_context(letters: list[Letter]) -> Floats:
    """Each glyph's chances, given that digits keep company with digits: alone, ١ is ا and ٥ is ه."""
    chances = np.exp([letter.log_chances for letter in letters]) + 1e-12
    kinds = np.stack(
        [chances[:, :FIRST_DIGIT].sum(axis=1), chances[:, FIRST_DIGIT:NO_LETTER].sum(axis=1)], axis=1
    )
    evidence = kinds + 0.5 * chances[:, NO_LETTER:]
    follows = np.where(np.eye(2), _KEEPS_ITS_KIND, 1 - _KEEPS_ITS_KIND)
    before, after = np.full((2, len(letters), 2), 0.5)
    for place in range(1, len(letters)):
        for passed, here, last in ((before, place, place - 1), (after, -place - 1, -place)):
            passed[here] = passed[last] * evidence[last] @ follows
            passed[here] /= passed[here].sum()
    company = before * after
    chances[:, :FIRST_DIGIT] *= company[:, :1]
    chances[:, FIRST_DIGIT:NO_LETTER] *= company[:, 1:]
    chances[:, NO_LETTER] *= company.mean(axis=1)
    return chances / chances.sum(axis=1, keepdims=True)
