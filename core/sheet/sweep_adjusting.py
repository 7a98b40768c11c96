"""Move all the frames of a sweep at once, so that they agree with each other and the page lies flat.

Frames that are only chained drift, and the first one's tilt would grow across the page. This is bundle
adjustment for a plane, by Gauss-Newton steps (Szeliski, "Image alignment and stitching", 2006, section 5.1).
"""

from collections.abc import Sequence

import numpy as np

from ..runtime.arrays import Floats
from .sweep_frames import Link, moved

_UNKNOWNS = 8  # of a homography
_FLAT_WEIGHT = 0.004  # of "a camera looks straight down, from its usual height", beside one matched point
_OUTLIER = 0.006  # in half frames; a point further off than this counts for less
_DAMPING = 1e-7  # the page as a whole may lie anywhere, so something must hold it
_NUDGE = 1e-5  # for a slope by differences


def adjusted(
    places: Sequence[Floats], size: tuple[int, int], links: Sequence[tuple[int, int, Link]]
) -> list[Floats]:
    """One step. Each of `places` takes a frame of `size` to the page; `links` join two by their indices."""
    half = max(size) / 2
    centred = np.array([[half, 0, size[0] / 2], [0, half, size[1] / 2], [0, 0, 1]])
    to_centred = np.linalg.inv(centred)
    own = np.array(places) @ centred  # from points within -1 to 1, which keeps the sums well scaled
    normal = _DAMPING * np.eye(_UNKNOWNS * len(own))
    gradient = np.zeros(len(normal))

    def add(frames: list[int], slopes: Floats, errors: Floats) -> None:
        rows = (_UNKNOWNS * np.array(frames)[:, None] + np.arange(_UNKNOWNS)).ravel()
        normal[np.ix_(rows, rows)] += slopes.T @ slopes
        gradient[rows] += slopes.T @ errors

    for one, other, link in links:
        between = np.linalg.solve(own[other], own[one])
        add([one, other], *_misfit(between, moved(link.points, to_centred), moved(link.others, to_centred)))
    tilts = _tilts(own)
    nudged = [_tilts(own @ _step(_NUDGE * each)) for each in np.eye(_UNKNOWNS)]
    slopes = np.stack([(each - tilts) / _NUDGE for each in nudged], axis=2)
    tilts[:, -1] -= tilts[:, -1].mean()
    for frame in range(len(own)):
        add([frame], _FLAT_WEIGHT * slopes[frame], _FLAT_WEIGHT * tilts[frame])
    steps = np.linalg.solve(normal, -gradient).reshape(-1, _UNKNOWNS)
    after = [place @ _step(step) @ to_centred for place, step in zip(own, steps, strict=True)]
    return [place / place[2, 2] for place in after]


def _step(change: Floats) -> Floats:
    return np.eye(3) + np.append(change, 0).reshape(3, 3)


def _misfit(between: Floats, points: Floats, others: Floats) -> tuple[Floats, Floats]:
    """How far `points` land from `others`, and how that changes with a step of either frame."""
    landed = moved(points, between)
    depth = points @ between[2, :2] + between[2, 2]
    stretch = (between[:2, :2] - landed[:, :, None] * between[2, :2]) / depth[:, None, None]
    slopes = np.concatenate([stretch @ _slopes_at(points), -_slopes_at(landed)], axis=2)
    errors = landed - others
    weights = np.sqrt(_OUTLIER / np.linalg.norm(errors, axis=1, keepdims=True).clip(_OUTLIER))  # Huber's
    return (slopes * weights[:, :, None]).reshape(-1, 2 * _UNKNOWNS), (errors * weights).ravel()


def _slopes_at(points: Floats) -> Floats:
    """How each point moves with each number of a step."""
    x, y = points.T
    one, none = np.ones_like(x), np.zeros_like(x)
    across = x, y, one, none, none, none, -x * x, -x * y
    down = none, none, none, x, y, one, -x * y, -y * y
    return np.array([across, down]).transpose(2, 0, 1)


def _tilts(places: Floats) -> Floats:
    """For each frame: two numbers of perspective, two of shear, and the logarithm of its height."""
    places = places / places[:, 2:, 2:]
    (a, b), (c, d) = (places[:, :2, :2] - places[:, :2, 2:] * places[:, 2:, :2]).transpose(1, 2, 0)
    scale = np.sqrt(np.abs(a * d - b * c))
    return np.column_stack([places[:, 2, :2], (a - d) / scale, (b + c) / scale, np.log(scale)])
