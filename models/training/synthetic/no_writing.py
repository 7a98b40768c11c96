"""Marks that are no writing, so that the models learn to say so."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Ink


def anything(random: Random) -> Ink:
    return random.choice([grain, grain, grain, scraps_of_rules, scraps_of_rules, stain, scribble])(random)


def border(random: Random) -> Ink:
    """One motif over and over, as round a certificate."""
    motif, side = random.choice([scribble, stain, grain, _spikes])(random), random.randint(30, 60)
    motif = cv2.resize(motif, (round(side * random.uniform(0.15, 1)), side), interpolation=cv2.INTER_AREA)
    band = np.tile(np.hstack([motif, motif[:, ::-1]]), 1 + random.randint(100, 350) // (2 * motif.shape[1]))
    if random.random() < 0.5:
        band[random.randrange(side) :][: random.randint(2, 6)] = 255
    return np.pad(band, 12)


def _spikes(random: Random) -> Ink:
    """Half of a scallop, with or without a fringe."""
    ink, depth, pen = np.zeros((60, 40), np.uint8), random.randint(8, 30), random.randint(2, 8)
    cv2.ellipse(ink, (0, 55 - depth), (40, depth), 0, 0, 90, (255,), pen)
    for x in range(3, 40, random.choice([8, 14, 40])):
        cv2.line(ink, (x, 50 - x * depth // 50), (x, random.randint(0, 20)), (255,), random.randint(2, 5))
    return ink[:: random.choice([1, -1])].copy()


def grain(random: Random) -> Ink:
    """What cleaning makes of wood, cloth or noise."""
    shape = (random.randint(30, 80), random.randint(60, 400))
    field = smooth_noise(
        (shape[0], max(8, int(shape[1] / random.choice([1, 1, 3, 10])))), random.uniform(2, 14), random
    )
    field = cv2.resize(field, shape[::-1]) + random.uniform(0, 0.6) * smooth_noise(shape, 2, random)
    field = field if random.random() < 0.7 else 2 - 6 * np.abs(field)
    return ((field - random.uniform(0.6, 1.8)) * random.uniform(200, 900)).clip(0, 255).astype(np.uint8)


def scraps_of_rules(random: Random) -> Ink:
    ink = np.zeros((70, random.randint(120, 400)), np.uint8)
    slope, thickness = random.gauss(0, 0.05), random.randint(1, 5)
    for _ in range(random.randint(1, 5)):
        x, y, length = random.randrange(ink.shape[1]), random.randint(25, 45), random.randint(40, 250)
        cv2.line(ink, (x - length, y), (x + length, int(y + slope * length)), 255, thickness, cv2.LINE_AA)
    return (ink * (1 + smooth_noise(ink.shape, random.uniform(3, 30), random)).clip(0, 1)).astype(np.uint8)


def scribble(random: Random) -> Ink:
    turns = np.array(
        [[random.uniform(5, 90), random.uniform(5, 90)] for _ in range(random.randint(7, 24))], np.float32
    )
    if random.random() < 0.3:  # struck out, to and fro
        turns[:, 0] = np.sort(turns[:, 0])
        turns[:, 1] = turns[:, 1] * 0.3 + 50 * (np.arange(len(turns)) % 2)
    how = random.choice([cv2.INTER_CUBIC, cv2.INTER_LINEAR])
    path = cv2.resize(turns, (2, 12 * len(turns)), interpolation=how).astype(np.int32)
    return cv2.polylines(
        np.zeros((100, 100), np.uint8), [path], False, 255, random.randint(1, 4), cv2.LINE_AA
    )


def crescent(random: Random) -> Ink:
    """The shadow in a punched hole that has a sheet under it. It is never a whole ring, as ٥ and 0 are."""
    ink, radius, side = np.zeros((80, 80), np.uint8), random.randint(14, 34), random.uniform(0, 2 * np.pi)
    lit, shift = radius * random.uniform(0.8, 1), radius * random.uniform(0.2, 0.45)
    centre = round(40 + shift * np.cos(side)), round(40 + shift * np.sin(side))
    cv2.circle(ink, (40, 40), radius, 255, -1, cv2.LINE_AA)
    return cv2.circle(ink, centre, round(lit), 0, -1, cv2.LINE_AA)


def stain(random: Random) -> Ink:
    ys, xs = np.mgrid[-1:1:96j, -1:1:96j]
    field = (
        1
        - 2 * np.hypot(xs, ys)
        + random.uniform(0.4, 0.9) * smooth_noise((96, 96), random.uniform(5, 16), random)
    )
    return (field * random.uniform(300, 2000)).clip(0, 255).astype(np.uint8)
