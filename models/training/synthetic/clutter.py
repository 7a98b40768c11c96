"""What stands on a page beside the writing. Each function draws ink, on a float picture from 0 to 1."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Floats, Ink


def overlay(page: Floats, ink: Ink, x: float, y: float, strength: float = 1.0) -> None:
    """Lay `ink` on the page with its top left at (x, y). What falls outside is lost."""
    x, y = round(x), round(y)
    ink = ink[max(0, -y) : max(0, len(page) - y), max(0, -x) : max(0, page.shape[1] - x)]
    window = page[max(0, y) :, max(0, x) :][: len(ink), : ink.shape[1]]
    window += (1 - window) * ink * np.float32(strength / 255)


def dotted(length: float, height: float, random: Random) -> Ink:
    """A row of dots or dashes, as on a form or a contents page, for text of `height`."""
    radius = max(0.6, height * random.uniform(0.022, 0.055))
    dash = radius * random.choice([0, 0, 0, 0, 2, 5])
    pitch = dash + radius * random.choice([random.uniform(2.8, 5), random.uniform(3, 10)])
    ys, xs = np.ogrid[-int(radius) - 1 : int(radius) + 2, : max(1, int(length))]
    apart = np.hypot((np.abs(xs % pitch - pitch / 2) - dash / 2).clip(0), ys)
    return (255 * (radius + 0.5 - apart).clip(0, 1)).astype(np.uint8)


def stamp(radius: float, words: Ink, random: Random) -> Ink:
    """A round or square frame with `words` in it, askew and unevenly inked."""
    side, thickness = int(2.6 * radius) + 4, max(1, round(radius * random.uniform(0.015, 0.05)))
    face, middle = np.zeros((side, side), np.uint8), side // 2
    is_round, squat = random.random() < 0.6, random.choice([1, 1, random.uniform(0.45, 0.8)])
    for share in (1, random.uniform(0.65, 0.92))[: random.randint(1, 2)]:
        across, down = int(radius * share), int(radius * share * squat)
        if is_round:
            cv2.ellipse(face, (middle, middle), (across, down), 0, 0, 360, 255, thickness, cv2.LINE_AA)
        else:
            corner = np.array([across, int(0.7 * down)])
            cv2.rectangle(face, (middle - corner).tolist(), (middle + corner).tolist(), 255, thickness)
    words = words[:, : 2 * len(words)]
    scale = 1.3 * radius / max(words.shape)
    words = cv2.resize(words, (int(words.shape[1] * scale) + 1, int(len(words) * scale) + 1), None, 0, 0, 3)
    window = face[middle - len(words) // 2 :, middle - words.shape[1] // 2 :][: len(words), : words.shape[1]]
    window |= cv2.dilate(words, np.ones((random.randint(1, thickness),) * 2, np.uint8))
    face = cv2.warpAffine(face, cv2.getRotationMatrix2D((middle, middle), random.gauss(0, 25), 1), face.shape)
    return (face * (1 + 0.2 * smooth_noise(face.shape, radius / 3 + 2, random)).clip(0.2, 1)).astype(np.uint8)


def from_behind(ink: Ink, height: float, random: Random) -> Ink:
    """Writing of `height` on the back of the sheet: mirrored, and softened by the paper."""
    return cv2.GaussianBlur(ink[:, ::-1], (0, 0), max(0.5, height * random.uniform(0.012, 0.045)))


def speckle(page: Floats, count: int, largest: float, random: Random) -> None:
    for _ in range(count):
        place = random.randrange(page.shape[1]), random.randrange(len(page))
        cv2.circle(page, place, round(largest * random.random() ** 2), random.uniform(0.3, 1), -1)


def fading(width: int, height: float, random: Random) -> Floats:
    """The pen's strength along a line, with one pale stretch."""
    start, length = random.uniform(-0.1, 0.9) * width, random.uniform(1, 7) * height
    edge, pale = height * random.choice([0.02, random.random()]), random.uniform(0.16, 0.6)
    places = start + np.array([0, edge, edge + length, 2 * edge + length])
    return np.interp(np.arange(width), places, [1, pale, pale, 1]).astype(np.float32)
