"""Make one hand look like another, and put writing through a camera and the product's cleaning."""

from random import Random

import cv2
import numpy as np

from ....core.ink.light import darkness, even_ink
from ....core.runtime.arrays import Floats, Ink


def smooth_noise(shape: tuple[int, ...], cell: float, random: Random) -> Floats:
    """A random field of about unit size that changes over `cell` pixels."""
    noise = np.random.default_rng(random.getrandbits(32))
    coarse = noise.standard_normal((int(shape[0] / cell) + 2, int(shape[1] / cell) + 2), np.float32)
    return cv2.resize(coarse, (shape[1], shape[0]), interpolation=cv2.INTER_CUBIC)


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


def with_clutter(ink: Ink, random: Random) -> Ink:
    """Add what line finding leaves behind: tips of the next line, specks, scraps of a rule."""
    ink = ink.copy()
    height, width = ink.shape
    _, top, _, tall = cv2.boundingRect(ink)
    if random.random() < 0.5:
        neighbour = np.roll(ink[top : top + tall], random.randrange(width), axis=1)
        depth = max(1, int(tall * random.uniform(0.03, 0.15)))
        if random.random() < 0.5:
            ink[top : top + depth] |= neighbour[-depth:]
        else:
            ink[top + tall - depth : top + tall] |= neighbour[:depth]
    for _ in range(random.randint(0, 3)):
        cv2.circle(ink, (random.randrange(width), random.randrange(height)), 1, random.randint(60, 200), -1)
    if random.random() < 0.5:
        y, thickness = int(top + tall * random.uniform(0.45, 0.9)), random.randint(1, 2)
        crossed = cv2.dilate(
            ink[max(0, y - 2) : y + 3].max(axis=0, initial=0)[None], np.ones((1, 7), np.uint8)
        )
        scraps = (
            crossed
            if random.random() < 0.6
            else 255 * (smooth_noise((1, width), 50, random) > random.gauss(0, 1))
        )
        ink[y : y + thickness] |= (scraps * random.uniform(0.3, 1)).astype(np.uint8)
    return ink


def photographed_and_cleaned(ink: Ink, random: Random) -> Ink:
    """Low resolution, shadow, blur, noise and JPEG, then the cleaning that a scan does."""
    zoom = random.uniform(0.4, 1.0)
    small = cv2.resize(ink, None, fx=zoom, fy=zoom, interpolation=cv2.INTER_AREA)
    soft = cv2.GaussianBlur(small, (0, 0), random.uniform(0.4, 1.3) * zoom)
    light = random.uniform(130, 225) * (1 + 0.08 * smooth_noise(soft.shape, 150, random))
    grain = np.random.default_rng(random.getrandbits(32)).standard_normal(soft.shape, np.float32)
    grey = light * (1 - soft * np.float32(random.uniform(0.5, 0.95) / 255)) + grain * random.uniform(0.5, 3)
    _, jpeg = cv2.imencode(
        ".jpg", grey.clip(0, 255).astype(np.uint8), [cv2.IMWRITE_JPEG_QUALITY, random.randint(55, 95)]
    )
    reach = int(42 * zoom)
    cleaned = even_ink(darkness(np.asarray(cv2.imdecode(jpeg, cv2.IMREAD_GRAYSCALE)), reach), reach)
    cleaned *= cv2.dilate((cleaned > 90).astype(np.uint8), np.ones((3, 3), np.uint8))
    return cleaned if cleaned.any() else ink
