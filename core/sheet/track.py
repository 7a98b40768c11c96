"""The record that finding gives for each line of text."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..runtime.arrays import Floats

_STEEPEST = 0.2  # rise over length, about 11 degrees; handwriting on a level page slopes less
UNSEEN = 0.5  # the score of a track that the finder did not give


@dataclass(frozen=True, eq=False)
class Track:
    """The course of a line, or of a stretch of one between wide gaps.

    `points` run along its centre from its left end to its right, as the writing stands. `score` is the
    finder's chance that it is writing, and `separate` its chance that the letters stand apart.
    """

    points: Floats
    height: float
    is_light: bool = False  # on a dark ground
    score: float = 1.0
    separate: float = 0.5

    @cached_property
    def left(self) -> float:
        return float(self.points[:, 0].min())

    @cached_property
    def right(self) -> float:
        return float(self.points[:, 0].max())

    @cached_property
    def top_and_bottom(self) -> tuple[float, float]:
        return float(self.points[:, 1].min()), float(self.points[:, 1].max())

    @cached_property
    def middle(self) -> Floats:
        return self.points.mean(axis=0)

    @cached_property
    def length(self) -> float:
        return float(np.hypot(*(self.points[-1] - self.points[0])))

    @cached_property
    def is_level(self) -> bool:
        """False for a note that runs up the margin, or otherwise across the page's own lines."""
        across, down = self.points[-1] - self.points[0]
        return bool(across > abs(down))

    @cached_property
    def is_steep(self) -> bool:
        """Whether it climbs or falls more than writing on a level page does."""
        return bool(np.ptp(self.points[:, 1]) > _STEEPEST * self.length)

    def y_at(self, xs: Floats | float) -> Floats:
        return np.asarray(np.interp(xs, *self.points.T))

    def outline(self, reach: float) -> Floats:
        """The ribbon that reaches that many heights to each side."""
        across, down = (self.points[-1] - self.points[0]) / self.length * reach * self.height
        return np.vstack([self.points - (-down, across), (self.points + (-down, across))[::-1]])

    def moved(self, matrix: Floats) -> "Track":
        """On another page, to which the 3x3 `matrix` leads by a turn, a scaling and a shift."""
        scale = abs(np.linalg.det(matrix[:2, :2])) ** 0.5
        return replace(
            self, points=self.points @ matrix[:2, :2].T + matrix[:2, 2], height=self.height * scale
        )


def usual_height(tracks: list[Track]) -> float:
    """The median, by length of text."""
    heights, lengths = np.array(sorted((track.height, track.length / track.height) for track in tracks)).T
    return float(heights[np.searchsorted(lengths.cumsum(), lengths.sum() / 2)])
