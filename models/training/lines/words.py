"""Put a line together from pictures of words, with the slips and signs that writers add."""

from dataclasses import dataclass
from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Floats, Ink
from ....core.text.alphabet import UNREADABLE
from ....core.text.picture_order import logical_order
from ..synthetic.pen_paths import FACING, MARKS_ABOVE, MARKS_BELOW, PATHS, drawn, inked, nib_of

_SPACES_PX = 4, 22  # between the words of a line
_SPACE_SPREAD = 0.4, 1.6  # and of one space in it
_LETTER_PX = 17  # from one letter to the next
_SIGN_PX = 22, 36  # the height of a digit among the words
_DROP_PX = -8, 20  # of a dash or a full stop, below the middle: few writers keep them to one height
_TRACE = 60  # of 255


@dataclass(frozen=True, eq=False)
class Word:
    """Ink and text in reading order, so the ink is mirrored. Its line runs through the middle row."""

    ink: Ink
    text: str


def as_line(words: list[Word], random: Random) -> tuple[Ink, str]:
    """From reading order back to a picture and its logical text."""
    space, parts = random.uniform(*_SPACES_PX), []
    for word in words:
        parts += [word.ink, np.zeros((len(word.ink), int(space * random.uniform(*_SPACE_SPREAD))), np.uint8)]
    text = " ".join(word.text for word in words if word.text)
    return np.ascontiguousarray(np.hstack(parts)[:, ::-1]), logical_order(text)[0]


def penned_sign(symbol: str, like: Ink, random: Random) -> Word:
    """A digit or a sign, in a pen `like` that of some other ink of the line."""
    height = random.uniform(*_SIGN_PX)
    path = drawn(random.choice(PATHS[symbol.translate(FACING)]), height, random.uniform(0.8, 1.3), random)
    if symbol == "-":
        path = np.repeat(path, random.randint(1, 3), axis=1)
    # Digits stand on the line, which lies a little under the middle.
    top = round(len(like) / 2 - height + random.gauss(-height / 7, 2))
    if symbol in "-.":
        top = round(len(like) / 2 + random.uniform(*_DROP_PX) - np.nonzero(path)[0].mean())
    moved = cv2.warpAffine(path, np.array([[1.0, 0, 4], [0, 1, top]]), (path.shape[1] + 8, len(like)))
    return Word(inked(moved, nib_of(like))[:, ::-1], symbol)


def with_a_slip(words: list[Word], random: Random) -> list[Word]:
    """With a word struck out or a caret, which are not read; or with a word spoilt, which is marked."""
    place, kind = random.randrange(len(words)), random.random()
    word = words[place]
    if not word.text.isalpha() or len(word.text) < 3:
        return words
    if kind < 0.2:
        return [*words[:place], Word(_spoilt(word.ink, random), UNREADABLE), *words[place + 1 :]]
    if kind < 0.3:
        return [*words[:place], _caret(word.ink, random), *words[place:]]
    begun = word.ink[:, : random.randint(30, 90)] if random.random() < 0.3 else word.ink
    place = random.choice([place, random.randint(0, len(words))])
    return [*words[:place], Word(_struck_out(begun, random), ""), *words[place:]]


def with_vowel_marks(ink: Ink, random: Random) -> Ink:
    """Marks over and under a straight line's letters: close to each, or all in one row."""
    ink = np.pad(ink, ((8, 4), (0, 0)))
    near = cv2.dilate(ink, np.ones((1, 11), np.uint8)) > _TRACE
    middle, marks = len(ink) // 2, np.zeros((len(ink) + 200, ink.shape[1] + 100), np.uint8)
    share, size, gap = random.uniform(0.15, 1), random.uniform(22, 42), random.uniform(5, 13)
    least_rise = random.choice([10, 14, random.uniform(14, 30)])
    for x in np.arange(random.uniform(0, _LETTER_PX), ink.shape[1] - 5, _LETTER_PX):
        x = min(max(round(x + random.gauss(0, 3)), 0), ink.shape[1] - 1)
        rows = np.flatnonzero(near[:, x])
        if not len(rows) or random.random() > share:
            continue
        is_above = random.random() < 0.78
        y = min(rows[0], middle - least_rise) - gap if is_above else max(rows[-1], middle + 8) + gap
        mark = drawn(random.choice(MARKS_ABOVE if is_above else MARKS_BELOW), size, 1, random)
        top, left = round(100 + y - size + random.gauss(0, 2)), 50 + x - mark.shape[1] // 2
        marks[top : top + len(mark), left : left + mark.shape[1]] |= mark
    return cv2.max(ink, inked(marks[100:-100, 50:-50], max(nib_of(ink) - random.randint(0, 1), 2)))


def _struck_out(word: Ink, random: Random) -> Ink:
    """One stroke through the word, a few, a cross, or a scribble."""
    word = np.pad(word, ((0, 0), (5, 5)))
    width, middle, kind = word.shape[1], len(word) / 2 - 3, random.random()
    noise = np.random.default_rng(random.getrandbits(32))
    strokes: list[Floats]
    if kind < 0.55:
        xs, tilt = np.linspace(0, width, 4), np.linspace(-1, 1, 4) * random.gauss(0, 4)
        strokes = [
            np.column_stack([xs, middle + tilt + random.gauss(0, 3)]) + noise.normal(0, 1.2, (4, 2))
            for _ in range(random.choice([1, 1, 1, 2, 2, 3]))
        ]
    elif kind < 0.65:
        rises = [random.uniform(8, 20) * side for side in (1, -1)[: random.randint(1, 2)]]
        strokes = [np.array([[0, middle - rise], [width, middle + rise]]) for rise in rises]
    else:
        turns = random.randint(5, 9) + width // random.randint(4, 9)
        xs = np.linspace(5, width - 5, turns) if random.random() < 0.6 else np.resize([5, width - 5], turns)
        ys = middle + np.resize([-1, 1], turns) * random.uniform(4, 13)
        strokes = [noise.normal(np.column_stack([xs, ys]), 4)]
    paths = cv2.polylines(np.zeros_like(word), [stroke.astype(np.int32) for stroke in strokes], False, 255)
    return cv2.max(word, inked(paths, nib_of(word)))


def _spoilt(word: Ink, random: Random) -> Ink:
    """Smeared by water, or rubbed out, until nobody could read it."""
    if random.random() < 0.6:
        smear = cv2.GaussianBlur(word, (0, 0), random.uniform(5, 9))
        return cv2.normalize(smear, smear, random.uniform(130, 255), 0, cv2.NORM_INF)
    kept = (smooth_noise(word.shape, random.uniform(3, 6), random) - 0.3).clip(0, 1)
    return (cv2.dilate(word, np.ones((5, 5), np.uint8)) * kept).astype(np.uint8)


def _caret(like: Ink, random: Random) -> Word:
    """It stands clear of the line, where ٧ and ٨ stand on it."""
    half, side = random.randint(5, 10), random.choice([-1, 1])
    tip = len(like) // 2 + side * random.randint(6, 12)
    points = [(4, tip + side * 2 * half), (4 + half, tip), (4 + 2 * half, tip + side * 2 * half)]
    path = cv2.polylines(np.zeros((len(like), 2 * half + 9), np.uint8), [np.array(points)], False, 255)
    return Word(inked(path, nib_of(like)), "")
