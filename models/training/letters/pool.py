"""All training glyphs, drawn by set and distorted."""

from random import Random

import cv2
import numpy as np

from ....core.letters.glyph import NETWORK_SIDE, reduced
from ....core.runtime.arrays import Bools, Ink
from . import sets
from .from_words import glyphs_from_words
from .made_up_glyphs import made_up_glyphs
from .mirrored import mirrored_glyphs

FOLDS = 3  # of the writers, for cross-validation
_SHARES = {
    "ahcd": 14,
    "hmbd": 24,
    "hijja": 22,
    "dhad": 17,
    "madbase": 5,
    "made up": 7,
    "from words": 11,
    "mirrored": 7,
}
_SIDE = sets.STORED_SIDE
_FROM_CENTRE = np.dstack(np.meshgrid(*[np.arange(_SIDE, dtype=np.float32) - _SIDE / 2] * 2))
_STRETCH, _LEAN, _WOBBLE_PX = 0.06, 0.1, 1.6  # standard deviations, at a strength of 1
_OTHER_PEN = 0.4  # the share of glyphs, at a strength of 1, that get a broader, harder or softer stroke


def in_fold(glyphs: sets.GlyphSet, fold: int | None) -> Bools:
    """The glyphs of every third writer. One whose writer is unknown is in no fold."""
    return (glyphs.writers >= 0) & (glyphs.writers % FOLDS == fold)


class Pool:
    """Draws 32x32 glyphs, each with the classes that it may be called. `left_out` is a fold."""

    def __init__(self, seed: int, left_out: int | None = None) -> None:
        parts = [*(sets.glyphs(name, "train") for name in sets.NAMES), made_up_glyphs(1), glyphs_from_words()]
        parts.append(mirrored_glyphs("train"))
        self._pictures = np.concatenate([part.pictures for part in parts])
        self._allowed = np.concatenate([part.allowed for part in parts])
        kept = [~in_fold(part, left_out) for part in parts]
        chances = [share * each / each.sum() for share, each in zip(_SHARES.values(), kept, strict=True)]
        self._cumulative = np.cumsum(np.concatenate(chances))
        self._random = Random(seed)
        self._noise = np.random.default_rng(seed)

    def draw(self, count: int, strength: float) -> tuple[Ink, Bools]:
        chosen = np.searchsorted(self._cumulative, self._noise.random(count) * self._cumulative[-1])
        pictures = [
            self._with_another_pen(self._warped(self._pictures[each], strength), strength) for each in chosen
        ]
        return reduced(np.stack(pictures), NETWORK_SIDE), self._allowed[chosen]

    def _warped(self, picture: Ink, strength: float) -> Ink:
        turn = np.eye(2) + strength * self._noise.normal(0, [[_STRETCH, _LEAN], [_LEAN, _STRETCH]])
        wobble = self._noise.normal(_SIDE / 2, _WOBBLE_PX * strength, (4, 4, 2)).astype(np.float32)
        places = cv2.transform(_FROM_CENTRE, turn) + cv2.resize(wobble, (_SIDE, _SIDE))
        return cv2.remap(picture, places, None, cv2.INTER_LINEAR)  # type: ignore[call-overload]

    def _with_another_pen(self, picture: Ink, strength: float) -> Ink:
        if self._random.random() >= _OTHER_PEN * strength:
            return picture
        change = self._random.choice(["broader", "harder", "softer"])
        if change == "broader":
            return cv2.dilate(picture, np.ones((3, 3), np.uint8))
        if change == "harder":  # a sharper camera makes soft strokes thin and hard
            haze = np.full_like(picture, self._random.randint(30, 90))
            return cv2.convertScaleAbs(cv2.subtract(picture, haze), alpha=2)
        return cv2.blur(picture, (4, 4))
