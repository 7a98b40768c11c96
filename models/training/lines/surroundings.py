"""Put a line among neighbours, rules and stamps, photograph it, and clean it as a scan does."""

from collections.abc import Sequence
from random import Random

import cv2
import numpy as np

from ....core.ink.cleaning import clean_band
from ....core.ink.line_band import HEIGHT, REACH, SIDE, LineBand
from ....core.ink.threshold import fixed
from ....core.learn.distort import smooth_noise
from ....core.lines.strip import SPREADS_PER_HEIGHT, measured
from ....core.runtime.arrays import Floats, Ink
from ..synthetic import clutter
from ..synthetic.camera import photographed

# A line's height in the photograph.
_HANDWRITING_PX, _PRINT_PX, _SMALL_PRINT_PX = (28, 77), (13, 77), (10, 22)


def as_scanned(
    ink: Ink, others: Sequence[Ink], handwritten: bool, random: Random, is_small: bool = False
) -> Ink:
    """`others` are straight lines, about as tall as a band's, to stand beside it and behind it."""
    left, top, width, height = cv2.boundingRect(fixed(ink))
    if min(width, height) < 4:
        return ink
    ink = ink[top : top + height, left : left + width]
    curve, spread = measured(ink)
    # The finder's idea of a line's height and place is a little off.
    scale = min(HEIGHT / (SPREADS_PER_HEIGHT * spread) * np.exp(random.gauss(0, 0.12)), 3.0)
    ink = cv2.resize(
        ink, None, fx=scale, fy=scale, interpolation=cv2.INTER_AREA if scale < 1 else cv2.INTER_LINEAR
    )
    start, end = int(SIDE * HEIGHT), int(SIDE * HEIGHT) + ink.shape[1]
    page = np.zeros((int(2 * REACH * HEIGHT), end + start), np.float32)
    top = round(REACH * HEIGHT - curve.mean() * scale)
    centre = top + scale * np.interp((np.arange(page.shape[1]) - start) / scale, np.arange(width), curve)
    pen = random.uniform(0.45, 0.95) if handwritten else random.uniform(0.7, 0.97)
    clutter.overlay(page, ink, start, top, pen)
    above, below = (_neighbour(page, centre, side, others, pen, random) for side in (-1, 1))
    if random.random() < 0.07:
        page *= clutter.fading(page.shape[1], HEIGHT, random)
    _rule(page, centre, start, end, handwritten, random)
    _soil(page, others, pen, random)

    smallest, largest = _HANDWRITING_PX if handwritten else _SMALL_PRINT_PX if is_small else _PRINT_PX
    zoom = min(1.0, smallest / HEIGHT * (largest / smallest) ** random.random())
    small = cv2.resize(1 - page, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    grey = photographed(small, random, random.uniform(0.2, 0.55 + 1.1 * zoom), 300 * zoom)
    grey = cv2.resize(grey, page.shape[::-1], interpolation=cv2.INTER_CUBIC)
    start, end = (edge + round(random.gauss(0, 5)) for edge in (start - 2, end + 2))
    band = LineBand(
        grey, min(start, end), max(start, end) + 1, centre + random.gauss(0, 1.5), above, below, 1 / zoom
    )
    return clean_band(band)


def _neighbour(
    page: Floats, centre: Floats, side: int, others: Sequence[Ink], pen: float, random: Random
) -> Floats:
    """Draw the line above or below, or none, and give its centre."""
    if random.random() < 0.5:
        return np.full(len(centre), side * np.inf)
    other = random.choice(others)
    y = (centre.min() if side < 0 else centre.max()) + side * HEIGHT * random.uniform(0.8, 1.4)
    clutter.overlay(page, np.tile(other, 1 + len(centre) // other.shape[1]), 0, y - len(other) / 2, pen)
    return np.full(len(centre), y)


def _rule(page: Floats, centre: Floats, start: int, end: int, handwritten: bool, random: Random) -> None:
    """A notebook's rules, a cell's borders, an underline, or dots to write on."""
    rules, kind = np.zeros(page.shape, np.uint8), random.random()
    rows, columns = page.shape
    thickness, slope = random.randint(1, 3), random.gauss(0, 0.012 if handwritten else 0.003)

    def level(y: float, left: float = 0, right: float = columns) -> None:
        ends = [(int(16 * x), int(16 * (y + slope * (x - columns / 2)))) for x in (left, right)]
        cv2.line(rules, *ends, 255, thickness, cv2.LINE_AA, 4)

    def upright(x: float, top: float = 0, bottom: float = rows) -> None:
        cv2.line(
            rules, (int(x), int(top)), (int(x + random.gauss(0, 1)), int(bottom)), 255, thickness, cv2.LINE_AA
        )

    middle, strength = float(centre.mean()), random.uniform(0.5, 0.95)
    if kind < (0.45 if handwritten else 0.04):
        pitch, strength = HEIGHT * random.uniform(0.5, 1.4), random.uniform(0.1, 0.6)
        for step in range(-2, 3):
            level(middle + HEIGHT * (kind * 0.6) + step * pitch)
        for x in np.arange(random.uniform(0, pitch), columns, pitch) if random.random() < 0.25 else ():
            upright(x)
    elif kind < 0.55 and random.random() < 0.5:
        top, bottom = (middle + side * HEIGHT * random.uniform(0.4, 1.0) for side in (-1, 1))
        sides = [start - HEIGHT * random.uniform(0.06, 1.5), end + HEIGHT * random.uniform(0.06, 0.8)]
        is_box = random.random() < 0.4
        for y, x in zip((top, bottom), sides, strict=True):
            level(y, *(sides if is_box else ()))
            upright(x, *((top, bottom) if is_box else ()))
    elif 0.55 < kind < 0.65:
        level(middle + HEIGHT * random.uniform(0.2, 0.45), start, end)
    elif 0.65 < kind < 0.77:
        dots, y = clutter.dotted(columns, HEIGHT, random), middle + HEIGHT * random.uniform(0.03, 0.14)
        if handwritten:
            y += HEIGHT * random.uniform(0.08, 0.25)
        else:
            dots[:, start - random.randint(2, 16) : end + 8 if random.random() < 0.4 else columns] = 0
        clutter.overlay(page, dots, 0, y - len(dots) / 2, strength)
    if rules.any():
        clutter.overlay(page, rules, 0, 0, strength)


def _soil(page: Floats, others: Sequence[Ink], pen: float, random: Random) -> None:
    """A stamp, the back of the sheet, specks, or a shaded ground."""
    if random.random() < 0.11:
        face = clutter.stamp(HEIGHT * random.uniform(1, 3), random.choice(others), random)
        x, y = random.uniform(0, page.shape[1]), len(page) / 2 + random.gauss(0, len(face) / 5)
        clutter.overlay(page, face, x - len(face) / 2, y - len(face) / 2, pen * random.uniform(0.35, 0.9))
    if random.random() < 0.09:
        behind = clutter.from_behind(random.choice(others), HEIGHT, random)
        behind = np.tile(behind, 1 + page.shape[1] // behind.shape[1])
        clutter.overlay(page, behind, 0, random.uniform(-10, 70), pen * random.uniform(0.1, 0.45))
    if random.random() < 0.08:
        clutter.speckle(page, int(page.size / random.uniform(500, 6000)), random.uniform(1, 2.6), random)
    if random.random() < 0.15:
        grain = smooth_noise(page.shape, random.uniform(2, 8), random) * random.uniform(0, 0.04)
        page += (1 - page) * (random.uniform(0.05, 0.4) + grain)
