"""What stands round a number that is cut from a form. Any of it could pass for ٠ or ١."""

from random import Random

import cv2
import numpy as np

from ....core.runtime.arrays import Ink
from .clutter import dotted


def with_strokes(paths: Ink, middle: int, random: Random) -> Ink:
    """Now and then a stroke under the digits, and tips of other writing, all one pixel wide."""
    width = paths.shape[1]
    for side, share in ((1, 0.16), (1, 0.03), (-1, 0.04)):
        if random.random() < share:
            xs = [round(width * (part + random.gauss(0, 0.16))) for part in (0.15, 0.85)]
            cv2.line(paths, *[(x, middle + side * random.randint(24, 42)) for x in xs], 255)
    while random.random() < 0.25:
        x, y = random.randrange(width), middle + random.choice([-1, 1]) * random.randint(28, 46)
        tip = np.cumsum([(x, y), *((random.randint(-8, 8), random.randint(-5, 5)) for _ in range(3))], axis=0)
        cv2.polylines(paths, [tip[: random.randint(2, 4)].astype(np.int32)], False, 255)
    return paths


def on_a_form(ink: Ink, middle: int, random: Random) -> Ink:
    """Now and then a dotted line, as heavy as the pen and through the digits; and the copier's specks."""
    width = ink.shape[1]
    if random.random() < 0.24:
        dots = (
            dotted(width, random.uniform(35, 75), random) if random.random() < 0.3 else _round(width, random)
        )
        dots = cv2.convertScaleAbs(dots, alpha=random.uniform(0.45, 1.3))
        dots[:, : random.choice([0, random.randint(0, 22)])] = 0
        dots[:, width - random.choice([0, random.randint(0, 22)]) :] = 0
        lift = np.array(
            [[1, 0, 0], [random.gauss(0, 0.015), 1, middle + random.randint(0, 20) - len(dots) / 2]]
        )
        ink = cv2.max(ink, cv2.warpAffine(dots, lift, ink.shape[::-1]))
    specks = np.zeros_like(ink)
    for _ in range(random.choice([0, 0, 1, 2, 4, 7])):
        x, y = random.randrange(width), round(random.gauss(middle, 22))
        # A speck among the digits is smaller or paler than a zero.
        is_apart = abs(y - middle) > 20
        end = (x + random.randint(-2, 2) * is_apart, y + random.randint(-3, 3) * is_apart)
        cv2.line(specks, (x, y), end, random.randint(120, 255), random.randint(1, 2) if is_apart else 1)
    return cv2.max(
        ink, cv2.convertScaleAbs(cv2.GaussianBlur(specks, (0, 0), 0.8), alpha=random.uniform(1.5, 4))
    )


def _round(width: int, random: Random) -> Ink:
    radius = random.uniform(0.9, 3.4)
    pitch = radius * random.uniform(2.9, 5)
    ys, xs = np.ogrid[-5:6, :width]
    apart = np.hypot((xs + random.uniform(0, pitch)) % pitch - pitch / 2, ys)
    return (255 * (radius + 0.5 - apart).clip(0, 1)).astype(np.uint8)
