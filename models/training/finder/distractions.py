"""What stands on a page and is no writing: rules, the back of the sheet, holes, frames and pictures."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Grey, Ink
from ..synthetic import clutter, no_writing
from .scribe import Scribe


def notebook(scribe: Scribe) -> None:
    random, canvas, (rows, columns) = scribe.random, scribe.canvas, scribe.canvas.shade.shape
    pitch, shade = scribe.height * random.uniform(0.5, 1.5), random.uniform(0.3, 0.9)
    width, is_squared = random.uniform(0.5, 1 + scribe.height / 30), random.random() < 0.35
    for place in np.arange(random.uniform(0, pitch), max(rows, columns), pitch):
        canvas.rule((0, place, columns, place), width, shade, False)
        if is_squared or random.random() < 0.03:
            canvas.rule((place, 0, place, rows), width, shade, False)


def show_through(scribe: Scribe) -> None:
    random, height, (rows, columns) = scribe.random, scribe.height, scribe.canvas.shade.shape
    strength = np.float32((1 - scribe.pen) * random.uniform(0.08, 0.42))
    for y in np.arange(random.uniform(0, 200), rows, height * random.uniform(1, 1.9)):
        behind = clutter.from_behind(np.pad(scribe.words(height, columns).ink, 4), height, random)
        scribe.canvas.paint(behind * strength, random.uniform(20, 200), y, 0)


def holes(scribe: Scribe, x: float, room: float) -> None:
    """Punched or spiral-bound, in a column at `x`. A sheet under them leaves only a crescent dark."""
    random = scribe.random
    radius = max(2, round(min(room / 2, scribe.height * random.uniform(0.12, 0.5))))
    hole = cv2.circle(
        np.zeros((2 * radius + 5,) * 2, np.uint8), (radius + 2,) * 2, radius, 255, -1, cv2.LINE_AA
    )
    shift = [round(radius * random.uniform(-0.35, 0.35)) for _ in range(2)]
    if random.random() < 0.5:
        hole = cv2.subtract(hole, (np.roll(hole, shift, (0, 1)) * random.uniform(0.7, 1)).astype(np.uint8))
    pitch, shade = (
        radius * random.choice([random.uniform(3, 6), random.uniform(8, 30)]),
        random.uniform(0, 0.6),
    )
    for y in np.arange(random.uniform(0, pitch), len(scribe.canvas.shade), pitch):
        scribe.canvas.paint(hole, x - radius, y - radius, shade)
        scribe.canvas.stress(x - 2 * radius, y - 2 * radius, x + 2 * radius, y + 2 * radius)


def ornamental_frame(scribe: Scribe, side: int) -> None:
    """A motif of `side` pixels, repeated round the page."""
    random, (rows, columns) = scribe.random, scribe.canvas.shade.shape
    motif = random.choice([no_writing.scribble, no_writing.stain, _emblem])(random)
    motif = cv2.resize(motif, (round(side * random.uniform(0.5, 2)), side), interpolation=cv2.INTER_AREA)
    band = np.tile(np.hstack([motif, motif[:, ::-1]]), 1 + max(rows, columns) // motif.shape[1] // 2)
    if random.random() < 0.5:
        band[[0, -1]] = 255
    band, shade = 255 - band if random.random() < 0.2 else band, random.uniform(0, 0.6)
    for ink, x, y in (
        (band, 0, 4),
        (band, 0, rows - side - 4),
        (band.T, 4, 0),
        (band.T, columns - side - 4, 0),
    ):
        scribe.canvas.paint(ink, x, y, shade)


def picture(photographs: list[Grey], size: tuple[int, int], random: Random) -> Ink:
    """A photograph, an emblem, a code or a signature."""
    kind = random.random()
    if kind < 0.15:  # one that is soft, or out of focus
        shades = sum(
            smooth_noise((200, 200), random.uniform(*grain), random) for grain in ((25, 80), (4, 40))
        )
        ink = (
            (random.uniform(90, 170) + random.uniform(15, 45) * np.array(shades))
            .clip(0, 255)
            .astype(np.uint8)
        )
    elif kind < 0.5:
        ink = 255 - random.choice(photographs)
    else:
        ink = (_emblem if kind < 0.7 else _code if kind < 0.8 else _signature)(random)
    return cv2.resize(ink, size, interpolation=cv2.INTER_AREA)


def soil(scribe: Scribe) -> None:
    """Stamps, signatures, stains and specks."""
    random, canvas, (rows, columns) = scribe.random, scribe.canvas, scribe.canvas.shade.shape
    for _ in range(random.choice([0, 0, 0, 1, 2])):
        radius, kind = min(150, scribe.height * random.uniform(1.3, 4) + 8), random.random()
        x, y = random.uniform(-40, columns - 40), random.uniform(-40, rows - 40)
        shade = random.uniform(0.25, 0.7)
        if kind < 0.55:
            canvas.paint_picture(
                clutter.stamp(radius, scribe.stock.line(False, random).ink, random), x, y, shade
            )
        elif kind < 0.7:
            ink = cv2.resize(_signature(random), (int(2 * radius), int(radius)), interpolation=cv2.INTER_AREA)
            canvas.paint_picture(ink, x, y, shade / 2)
        else:
            canvas.paint(no_writing.anything(random), x, y, shade)
    if random.random() < 0.12:
        specks = np.zeros(canvas.shade.shape, np.float32)
        clutter.speckle(specks, int(5000 * random.random() ** 2), random.uniform(0.5, 3), random)
        canvas.shade *= 1 - specks


def _emblem(random: Random) -> Ink:
    """Rings, stars and blots, the same on both sides."""
    ink = np.zeros((160, 160), np.uint8)
    for _ in range(random.randint(2, 6)):
        level, thickness = random.choice([255, 255, 130, 0]), random.choice([-1, -1, 2, 4, 8])
        radius, corners = random.uniform(25, 78), random.choice([3, 4, 6, 10, 16, 40])
        angles = np.arange(corners) * 2 * np.pi / corners
        radii = radius * np.resize([1, random.choice([1, 1, 0.5, 0.8])], corners)
        outline = (80 + radii * np.array([np.sin(angles), -np.cos(angles)])).T.astype(np.int32)
        cv2.drawContours(ink, [outline], 0, level, thickness, cv2.LINE_AA)
    blots = smooth_noise((100, 50), random.uniform(5, 25), random) > random.uniform(0.2, 1)
    ink[30:130, 30:130] ^= np.hstack([blots, blots[:, ::-1]]).view(np.uint8) * 255
    return ink


def _code(random: Random) -> Ink:
    """Of squares or of bars."""
    shape = (25, 25) if random.random() < 0.5 else (1, 70)
    cells = np.random.default_rng(random.getrandbits(32)).integers(0, 2, shape, np.uint8) * 255
    return cv2.resize(cells, (280, 280), interpolation=cv2.INTER_NEAREST)


def _signature(random: Random) -> Ink:
    """Loops, and a long flourish through them."""
    noise, count = np.random.default_rng(random.getrandbits(32)), random.randint(6, 16)
    loops = np.column_stack([np.linspace(190, 60, count), np.full(count, 60)]) + noise.normal(
        0, 19, (count, 2)
    )
    flourish = noise.uniform((5, 10), (235, 110), (random.randint(2, 5), 2))
    turns = np.vstack([loops, flourish]).astype(np.float32)
    path = cv2.resize(turns, (2, 12 * len(turns)), interpolation=cv2.INTER_CUBIC).astype(np.int32)
    return cv2.polylines(
        np.zeros((120, 240), np.uint8), [path], False, 255, random.randint(2, 4), cv2.LINE_AA
    )
