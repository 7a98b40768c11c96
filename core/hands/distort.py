"""Make one hand look like another."""

from random import Random

import cv2
import numpy as np

from ..runtime.arrays import Floats, Ink


def smooth_noise(shape: tuple[int, ...], cell: float, random: Random) -> Floats:
    """A random field of about unit size that changes over `cell` pixels."""
    noise = np.random.default_rng(random.getrandbits(32))
    coarse = noise.standard_normal((int(shape[0] / cell) + 2, int(shape[1] / cell) + 2), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


def as_another_try(ink: Ink, random: Random) -> Ink:
    """The line as its own writer might have written it another time."""
    return with_another_pen(warped(ink, random, strength=0.7), random)


def warped(ink: Ink, random: Random, strength: float) -> Ink:
    """Slant, stretch and wobble a line whose writing is some 60 pixels high."""
    stretch = float(np.exp(random.gauss(0, 0.17 * strength)))
    slant = random.gauss(0, 0.2 * strength)
    height, width = ink.shape[0] + 8, int(ink.shape[1] * stretch) + 40
    ys = np.arange(height, dtype=np.float32)[:, None] - 4
    xs = (np.arange(width, dtype=np.float32) - 20 + slant * (ys - height / 2)) / stretch
    xs += smooth_noise((1, width), 60, random) * (5 * strength)
    ys = ys + smooth_noise((1, width), 90, random) * (2.5 * strength)
    cell = random.uniform(14, 32)
    wobble = cell * random.uniform(0.03, 0.11) * strength
    xs += smooth_noise((height, width), cell, random) * wobble
    ys += smooth_noise((height, width), cell, random) * wobble
    return cv2.remap(ink, xs, ys, cv2.INTER_LINEAR)


def with_another_pen(ink: Ink, random: Random) -> Ink:
    """Thicken or thin the strokes, and sometimes let the pressure vary."""
    choice = random.random()
    if choice < 0.25:
        nib = (random.randint(1, 3), random.randint(1, 3))
        ink = cv2.dilate(ink, cv2.getStructuringElement(cv2.MORPH_ELLIPSE, nib))
    elif choice < 0.5:
        thinner = cv2.erode(ink, np.ones((2, 2), np.uint8))
        # What is left of the old stroke keeps a thin pen's dots from vanishing.
        ink = cv2.addWeighted(thinner, 0.75, ink, 0.25, 0)
    if random.random() < 0.25:
        pressure = 0.8 + 0.22 * smooth_noise(ink.shape, random.uniform(4, 40), random)
        ink = (ink * pressure.clip(0.25, 1)).astype(np.uint8)
    return ink
