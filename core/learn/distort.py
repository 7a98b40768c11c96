"""Make one hand look like another."""

from random import Random

import cv2
import numpy as np

from ..lines.strip import ZOOM, make_strip
from ..runtime.arrays import Floats, Ink

# Standard deviations at a strength of 1, for writing some 60 pixels high.
_STRETCH, _SLANT = 0.17, 0.2  # in log width, and in pixels across for each pixel up
_PACE_PX, _PACE_CELL_PX = 5, 60  # letters shift along the line, over about one letter
_SWAY_PX, _SWAY_CELL_PX = 2.5, 90  # and up and down, over about one word
_WOBBLE, _WOBBLE_CELLS_PX = (0.03, 0.11), (14, 32)  # strokes shake by this share of a cell of this size
_ROOM_PX = 20, 4  # to each side, and above and below
_OWN_VARIATION = 0.5  # the strength by which one writer's tries differ
_SHARE_OF_EACH_PEN = 0.25  # broader, thinner, and uneven
_THINNING = 0.75  # what is left of the old stroke keeps a thin pen's dots from vanishing
_PRESSURE, _PRESSURE_CELLS_PX, _LEAST_PRESSURE = (0.8, 0.22), (4, 40), 0.25  # the first is mean and deviation
_ZOOM_SPREAD, _LIFT_ROWS = 0.06, 1  # how much the size and the place of a line's strip vary


def smooth_noise(shape: tuple[int, ...], cell: float, random: Random) -> Floats:
    """A random field of about unit size that changes over `cell` pixels."""
    noise = np.random.default_rng(random.getrandbits(32))
    coarse = noise.standard_normal((int(shape[0] / cell) + 2, int(shape[1] / cell) + 2), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


def strip_of_another_try(ink: Ink, random: Random) -> Ink:
    """The line model's input, had the line's own writer written it another time."""
    again = with_another_pen(warped(ink, random, _OWN_VARIATION), random)
    return make_strip(again, random.gauss(ZOOM, _ZOOM_SPREAD), random.gauss(0, _LIFT_ROWS)).ink


def warped(ink: Ink, random: Random, strength: float) -> Ink:
    """Slant, stretch and wobble a line whose writing is some 60 pixels high."""
    stretch = float(np.exp(random.gauss(0, _STRETCH * strength)))
    slant = random.gauss(0, _SLANT * strength)
    height, width = len(ink) + 2 * _ROOM_PX[1], int(ink.shape[1] * stretch) + 2 * _ROOM_PX[0]
    ys = np.arange(height, dtype=np.float32)[:, None] - _ROOM_PX[1]
    xs = (np.arange(width, dtype=np.float32) - _ROOM_PX[0] + slant * (ys - height / 2)) / stretch
    xs += smooth_noise((1, width), _PACE_CELL_PX, random) * (_PACE_PX * strength)
    ys = ys + smooth_noise((1, width), _SWAY_CELL_PX, random) * (_SWAY_PX * strength)
    cell = random.uniform(*_WOBBLE_CELLS_PX)
    wobble = cell * random.uniform(*_WOBBLE) * strength
    xs += smooth_noise((height, width), cell, random) * wobble
    ys += smooth_noise((height, width), cell, random) * wobble
    return cv2.remap(ink, xs, ys, cv2.INTER_LINEAR)


def with_another_pen(ink: Ink, random: Random) -> Ink:
    """Thicken or thin the strokes, and sometimes let the pressure vary."""
    choice = random.random()
    if choice < _SHARE_OF_EACH_PEN:
        nib = (random.randint(1, 3), random.randint(1, 3))
        ink = cv2.dilate(ink, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, nib))
    elif choice < 2 * _SHARE_OF_EACH_PEN:
        thinner = cv2.erode(ink, np.ones((2, 2), np.uint8))
        ink = cv2.addWeighted(thinner, _THINNING, ink, 1 - _THINNING, 0)
    if random.random() < _SHARE_OF_EACH_PEN:
        pressure = _PRESSURE[0] + _PRESSURE[1] * smooth_noise(
            ink.shape, random.uniform(*_PRESSURE_CELLS_PX), random
        )
        ink = (ink * pressure.clip(_LEAST_PRESSURE, 1)).astype(np.uint8)
    return ink
