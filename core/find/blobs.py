"""Take the finder's map of cores apart into blobs, one for each line."""

from dataclasses import dataclass, replace
from functools import cached_property

import cv2
import numpy as np

from ..runtime.arrays import Bools, Floats
from .maps import AXIS, COARSE, CORE_THICKNESS, FINE, LIGHT, LOG_HEIGHT, SEPARATE, UP, USUAL_HEIGHT_PX, Maps

_EDGE_ODDS = -0.4, 0.4, 1.2  # the log odds at which a core begins
_TOO_THICK = 1.7  # times as thick as a core should be
_LEAST_SCORE = 0.6  # a blob's mean chance of being text; paper's texture and clutter score less
_SMALLEST_AREA = 0.4  # of a square as wide as the core should be thick
_LONG = 2.0  # heights; a longer blob's own shape gives its direction better than the network does
_MOST_BLOBS = 3000  # the largest are kept, so that a page of noise takes bounded time


@dataclass(frozen=True, eq=False)
class Blob:
    """A connected patch of the map of cores.

    `points` are the middles of its cells. `up` and `axis` are as in the coarse map of `maps.py`.
    """

    points: Floats
    chances: Floats
    height: float
    length: float
    up: Floats
    axis: Floats
    is_light: bool
    separate: float
    cell: float = FINE  # the side of one

    @cached_property
    def middle(self) -> Floats:
        return self.points.mean(axis=0)

    @cached_property
    def bounds(self) -> tuple[float, ...]:
        """Left, top, right and bottom."""
        return *self.points.min(axis=0).tolist(), *self.points.max(axis=0).tolist()

    def is_within(self, reach: float, other: "Blob") -> bool:
        """Whether the boxes around the two come that near."""
        ours, theirs = self.bounds, other.bounds
        return all(
            max(ours[axis] - theirs[axis + 2], theirs[axis] - ours[axis + 2]) < reach for axis in (0, 1)
        )

    @cached_property
    def score(self) -> float:
        return float(self.chances.mean())

    @property
    def is_long(self) -> bool:
        return self.length > _LONG * self.height

    @property
    def is_too_thick(self) -> bool:
        thickness = len(self.points) * self.cell**2 / self.length
        return self.is_long and thickness > _TOO_THICK * CORE_THICKNESS * self.height

    def placed(self, scale: float, corner: Floats) -> "Blob":
        """The same blob in the sheet's pixels. It was found in a copy at `scale` that starts at `corner`."""
        return replace(
            self,
            points=self.points / scale + corner,
            height=self.height / scale,
            length=self.length / scale,
            cell=self.cell / scale,
        )


def find_blobs(maps: Maps) -> list[Blob]:
    """Where the cores of two close lines run together, a higher threshold parts them."""
    found, blobs, region = [], [], np.ones(maps.core.shape, bool)
    for odds in _EDGE_ODDS:
        blobs = _blobs_in(region & (maps.core > odds), maps)
        found += [blob for blob in blobs if not blob.is_too_thick]
        blobs, region = [blob for blob in blobs if blob.is_too_thick], np.zeros_like(region)
        if not blobs:
            break
        xs, ys = (np.vstack([blob.points for blob in blobs]) / FINE).astype(int).T
        region[ys, xs] = True
    return found + blobs


def _blobs_in(cores: Bools, maps: Maps) -> list[Blob]:
    _, labels = cv2.connectedComponents(cores.view(np.uint8), connectivity=4, ltype=cv2.CV_32S)
    ys, xs = np.divmod(np.flatnonzero(cores), cores.shape[1])
    label = labels[ys, xs]
    order, areas = np.argsort(label, kind="stable"), np.bincount(label, minlength=1)
    ys, xs, ends = ys[order], xs[order], areas.cumsum()
    chances = 1 / (1 + np.exp(-maps.core[ys, xs]))
    geometry = maps.geometry[ys * FINE // COARSE, xs * FINE // COARSE]
    points = (np.column_stack([xs, ys]) + 0.5) * FINE
    blobs = []
    for index in np.argsort(-areas, kind="stable")[: min(_MOST_BLOBS, len(areas) - 1)]:
        own = slice(ends[index] - areas[index], ends[index])
        mean = geometry[own].mean(axis=0)
        height = float(USUAL_HEIGHT_PX * 2 ** mean[LOG_HEIGHT])
        is_speck = areas[index] * FINE**2 < _SMALLEST_AREA * (CORE_THICKNESS * height) ** 2
        if is_speck or chances[own].mean() < _LEAST_SCORE:
            continue
        length, axis = _shape_of(points[own])
        axis = axis if length > _LONG * height else mean[AXIS]
        blobs.append(
            Blob(
                points[own],
                chances[own],
                height,
                length,
                mean[UP],
                axis,
                bool(mean[LIGHT] > 0),
                float(mean[SEPARATE] + 1) / 2,
            )
        )
    return blobs


def _shape_of(points: Floats) -> tuple[float, Floats]:
    """The length of the bar with the same variance, which is a twelfth of its square; and its `axis`."""
    offsets = points - points.mean(axis=0)
    (xx, xy), (_, yy) = offsets.T @ offsets / len(points)
    stretch = max(float(np.hypot(xx - yy, 2 * xy)), 1e-6)
    return float(np.sqrt(12 * (xx + yy + stretch) / 2)), np.array([yy - xx, -2 * xy]) / stretch
