"""Glyphs that no public set has: ة, آ and لإ, missing positional forms, and things that are no letter."""

from random import Random

import cv2
import numpy as np

from ....core.letters.classes import CLASSES, NO_LETTER
from ....core.runtime.arrays import Ink
from ....core.text.alphabet import LETTERS, TATWEEL, joins
from ..cache import cached
from ..data import ink_of, labelled
from ..synthetic import typeset
from ..synthetic.no_writing import scribble, stain
from .sets import GlyphSet, cells, only, stored

# Each is a real body with a real mark: (body, its forms, the letter that lends the mark, mark above).
_COMPOSED = {
    "ة": ("ه", ("isolated", "final"), "ت", True),
    "آ": ("ا", ("isolated", "final"), "لآ", True),
    "لإ": ("لا", ("isolated", "final"), "إ", False),
}


def made_up_glyphs(seed: int) -> GlyphSet:
    def make() -> GlyphSet:
        random = Random(seed)
        pairs = [
            *_composed(random),
            *_typeset(random),
            *((ink, NO_LETTER) for ink in no_letters(random, 5000)),
        ]
        pictures = np.stack([stored(ink) for ink, _ in pairs])
        return GlyphSet(pictures, np.stack([only(label) for _, label in pairs]), np.full(len(pairs), -1))

    return cached(f"made-up-{seed}", make)


def no_letters(random: Random, count: int, split: str = "train") -> list[Ink]:
    """Scribbles, stains, and runs of joined letters."""
    words = [
        word
        for name in ("khatt-subwords", "ahdb-words")
        for word in labelled(f"handwriting/{name}", split)
        if word.text not in CLASSES
    ]
    makers = [
        scribble,
        scribble,
        stain,
        _joined_pair,
        _joined_pair,
        lambda random: ink_of(random.choice(words)),
    ]
    return [random.choice(makers)(random) for _ in range(count)]


def _composed(random: Random) -> list[tuple[Ink, int]]:
    inks, letters, forms, _ = cells("hmbd", "train")
    made = []
    for letter, (body, body_forms, lender, above) in _COMPOSED.items():
        bodies = [_cropped(ink) for ink in inks[(letters == body) & np.isin(forms, body_forms)]]
        marks = [mark for ink in inks[letters == lender] if (mark := _marks_of(ink)) is not None]
        for _ in range(1200 if letter == "ة" else 500):
            made.append(
                (_stacked(random.choice(bodies), random.choice(marks), above, random), CLASSES.index(letter))
            )
    return made


def _typeset(random: Random) -> list[tuple[Ink, int]]:
    made = []
    for label, letter in enumerate(CLASSES):
        for _ in range(110):
            before = TATWEEL * (joins("ب", letter[0]) and random.random() < 0.35)
            after = TATWEEL * (joins(letter[-1], "ب") and random.random() < 0.35)
            draw = typeset.penned if random.random() < 0.75 else typeset.printed
            made.append((draw(before + letter + after, random, plain=True), label))
    return made


def _cropped(ink: Ink) -> Ink:
    left, top, width, height = cv2.boundingRect((ink > 60).view(np.uint8))
    return ink[top : top + height, left : left + width]


def _marks_of(ink: Ink) -> Ink | None:
    """All of a letter but its largest part, if that is small enough to be its dots or hamza."""
    count, parts, boxes, _ = cv2.connectedComponentsWithStats((ink > 50).view(np.uint8))
    if count < 3:
        return None
    marks = _cropped(ink * ((parts > 0) & (parts != 1 + boxes[1:, cv2.CC_STAT_AREA].argmax())))
    return marks if 0 < len(marks) < 14 and 5 < marks.shape[1] < 30 else None


def _stacked(body: Ink, mark: Ink, above: bool, random: Random) -> Ink:
    canvas = np.zeros((200, 200), np.uint8)
    canvas[50 : 50 + body.shape[0], 50 : 50 + body.shape[1]] = body
    tip = body[:4] if above else body[-4:]
    centre = np.average(np.arange(body.shape[1]), weights=tip.sum(axis=0) + 1e-3)
    x = int(50 + centre - mark.shape[1] / 2 + random.gauss(0, 2))
    gap = random.randint(2, 9)
    y = 50 - gap - len(mark) if above else 50 + len(body) + gap
    canvas[y : y + mark.shape[0], x : x + mark.shape[1]] |= mark
    return canvas


def _joined_pair(random: Random) -> Ink:
    while True:
        first, second = random.choices(LETTERS, k=2)
        # A bare tooth before a letter looks too much like that letter's own joining stroke.
        if joins(first, second) and first + second not in CLASSES and first not in "بنئ":
            ending = TATWEEL * (joins(second, "ب") and random.random() < 0.5)
            return typeset.penned(first + second + ending, random, plain=True)
