"""Maghrabi's other way to find letters: slide a window along the line, and keep the best matches."""

import numpy as np

from ..ink.threshold import INKED
from ..runtime.arrays import Ink
from .classes import NO_LETTER, OUTPUTS
from .classify import Classifier
from .glyph import NETWORK_SIDE, normalise, reduced
from .sequence import Letter
from .templates import patterns

_WIDTHS = (0.3, 0.55, 0.8, 1.1, 1.5)  # of the line's height
_STEPS_PER_HEIGHT = 6  # the window moves by this fraction of the line's height
_MOST_WINDOWS = 2000  # the step grows on a long line, to bound its time
_COST_OF_A_CUT = 0.15  # in correlation
_LEAST_INK = 0.3  # pixels, for each of the line's height; a window with less holds a speck


def sliding_letters(ink: Ink, classifier: Classifier) -> list[Letter]:
    """The paper slides templates of one size. Hands vary, so each window is normalised like any glyph."""
    height, amount = len(ink), (ink > INKED).sum(axis=0)
    step = max(1, height // _STEPS_PER_HEIGHT, ink.shape[1] * len(_WIDTHS) // _MOST_WINDOWS)
    windows = set()
    for width in (int(height * share) + 1 for share in _WIDTHS):
        for start in range(0, ink.shape[1], step):
            if len(inked := start + np.flatnonzero(amount[start : start + width])):
                windows.add((int(inked[0]), int(inked[-1]) + 1))
    if not windows:
        return []
    spans = sorted(windows)
    glyphs = np.stack([normalise(ink[:, left:right]) for left, right in spans])
    matches = patterns(reduced(glyphs, NETWORK_SIDE)) @ classifier.voters.bank.T
    matches = matches.reshape(len(spans), OUTPUTS, -1).max(axis=2)
    edges = np.pad(amount > 0, 1)
    # Half a letter often matches some template well, so a window loses for each stroke that it cuts.
    cuts = np.array([int(edges[left]) + int(edges[right + 1]) for left, right in spans])
    scores = matches[:, :NO_LETTER].max(axis=1) - _COST_OF_A_CUT * cuts
    free, chosen = np.ones(ink.shape[1], bool), []
    for index in np.argsort(-scores):
        left, right = spans[index]
        if free[left:right].all() and amount[left:right].sum() > _LEAST_INK * height:
            free[left:right] = False
            chosen.append(index)
    chosen.sort(reverse=True)
    if not chosen:
        return []
    gaps = [np.inf] + [
        (spans[last][0] - spans[here][1]) / height for last, here in zip(chosen, chosen[1:], strict=False)
    ]
    named = zip(chosen, classifier.log_chances(glyphs[chosen]), gaps, strict=True)
    return [
        Letter(glyphs[index], log_chances, spans[index][0], spans[index][1], gap)
        for index, log_chances, gap in named
    ]
