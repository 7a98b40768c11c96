"""Make one real line, some 60 pixels high, stand for many hands, in ways that no smooth warp can."""

from random import Random

import cv2
import numpy as np

from ....core.learn.distort import smooth_noise
from ....core.runtime.arrays import Floats, Ink

_TRACE = 24  # of 255; a stroke's soft edge moves with it
_LARGEST_MARK_PX = 13


def as_another_wrote_it(ink: Ink, random: Random, roughness: float) -> Ink:
    for change, share in ((_loosened, 0.7), (_with_other_proportions, 0.6), (_with_another_nib, 0.3)):
        if random.random() < share * roughness:
            ink = change(ink, random)
    return ink


def _loosened(ink: Ink, random: Random) -> Ink:
    """Move each connected part by itself: dots stray, sub-words tip over, and gaps close up or open."""
    count, parts, boxes, centres = cv2.connectedComponentsWithStats((ink > _TRACE).view(np.uint8))
    ys, xs = np.divmod(np.flatnonzero(parts), ink.shape[1])
    if not len(xs):
        return ink
    part, noise = parts[ys, xs], np.random.default_rng(random.getrandbits(32))
    is_mark = boxes[:, 2:4].max(axis=1) <= _LARGEST_MARK_PX
    shifts = noise.normal(0, random.uniform(0.5, 1.5), (count, 2)) * np.where(is_mark[:, None], (2.2, 1), 1.3)
    shifts[is_mark, 0] += random.gauss(0, 1.5)  # a hand's dots all lag, or all run ahead
    # Ruqaa's words run downhill, from right to left.
    slopes = noise.normal(random.gauss(-0.04, 0.06), 0.05, count) * np.minimum(1, 60 / boxes[:, 2])
    shifts[:, 0] += _respacing(ink, random)[centres[:, 0].astype(int).clip(0)]
    new_xs = xs + np.rint(shifts[part, 0]).astype(int)
    new_xs += xs.min() - new_xs.min()
    new_ys = ys + np.rint(shifts[part, 1] + slopes[part] * (xs - centres[part, 0])).astype(int)
    moved = np.zeros((len(ink), new_xs.max() + 1 + xs.min()), np.uint8)
    np.maximum.at(moved.ravel(), new_ys.clip(0, len(ink) - 1) * moved.shape[1] + new_xs, ink[ys, xs])
    return moved


def _respacing(ink: Ink, random: Random) -> Floats:
    """How far each column moves, when every gap is made narrower or wider by a share of itself."""
    shares = random.uniform(-0.6, 0.2) + 0.3 * smooth_noise((1, ink.shape[1]), 40, random)[0]
    return np.cumsum(shares.clip(-0.95, 1) * (ink.max(axis=0) <= _TRACE))


def _with_other_proportions(ink: Ink, random: Random) -> Ink:
    """Stretch tall strokes, bodies and tails each by their own amount."""
    rows = len(ink)
    knots = rows / 2 + np.array([-4 * rows, -8, 7, 4 * rows])
    lengths = np.diff(knots) * np.exp([random.gauss(0, spread) for spread in (0.25, 0.18, 0.3)]).clip(
        0.6, 1.6
    )
    moved = np.r_[0, lengths.cumsum()] - lengths[0] - lengths[1] / 2
    ys = np.interp(np.arange(-0.65 * rows, 0.65 * rows), moved, knots).astype(np.float32)
    xs, ys = np.meshgrid(np.arange(ink.shape[1], dtype=np.float32), ys)
    return cv2.remap(ink, xs, ys, cv2.INTER_LINEAR)


def _with_another_nib(ink: Ink, random: Random) -> Ink:
    """A broad nib held aslant, or a wet pen that fills loops and runs dots together."""
    if random.random() < 0.3:
        blot = cv2.getStructuringElement(cv2.MORPH_ELLIPSE, (random.randint(3, 6), 3))
        return cv2.morphologyEx(ink, cv2.MORPH_CLOSE, blot)
    nib = np.eye(random.randint(2, 4), dtype=np.uint8)[:: random.choice([-1, -1, -1, 1])]
    broad = cv2.dilate(ink, nib)
    return cv2.addWeighted(cv2.erode(broad, np.eye(2, dtype=np.uint8)), 0.7, broad, 0.3, 0)
