"""What a person has said about how the page lies in its picture, where the reader got it wrong."""

from dataclasses import dataclass
from typing import Any

import cv2
import numpy as np

from ..errors import UsageError
from ..runtime.arrays import Floats, Grey

_SMALLEST_SHARE = 0.002  # of the picture


@dataclass(frozen=True)
class Framing:
    """`corners` are the sheet's, as shares of the picture's width and height. `rotation` is as a `Page`'s."""

    corners: tuple[tuple[float, float], ...] | None = None
    rotation: float | None = None

    @classmethod
    def checked(cls, corners: Any, rotation: float | None) -> "Framing":
        """The corners may come in any order."""
        if corners is None:
            return cls(None, rotation)
        try:
            points = np.array(corners, np.float32)
        except (TypeError, ValueError, OverflowError):
            points = np.zeros(0, np.float32)
        if points.shape == (4, 2) and ((points >= 0) & (points <= 1)).all():
            offsets = points - points.mean(axis=0)
            points = points[np.argsort(np.arctan2(offsets[:, 1], offsets[:, 0]))]
            points = np.roll(points, -int(points.sum(axis=1).argmin()), axis=0)
            if cv2.isContourConvex(points) and cv2.contourArea(points) > _SMALLEST_SHARE:
                return cls(tuple((x, y) for x, y in points.tolist()), rotation)
        raise UsageError("Those corners outline no sheet. Give four [x, y], each from 0 to 1.")

    def corners_in(self, grey: Grey) -> Floats | None:
        return (
            None if self.corners is None else (np.array(self.corners) * grey.shape[::-1]).astype(np.float32)
        )
