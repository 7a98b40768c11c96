"""Where the page lies in the picture: one homography, carried from stage to stage."""

from dataclasses import dataclass
from functools import cached_property

import cv2
import numpy as np

from ..page import Box, Page
from ..runtime.arrays import Floats, Grey
from .shrink import shrink

_LONGEST_SIDE_PX = 30_000  # OpenCV warps nothing longer than 32,767
_RIM_PX = 8  # of the picture around the page, for interpolation to reach into
_AVERAGING_AHEAD = 0.4  # averaging may shrink by this much more than is needed, since that is quick
_ENLARGING = 0.7  # pixels of the picture for one of the page


@dataclass(frozen=True, eq=False)
class View:
    """`matrix` takes a point of the picture to a point of a page of `size` (width, height)."""

    matrix: Floats
    size: tuple[int, int]

    @classmethod
    def whole(cls, picture: Grey) -> "View":
        return cls(np.eye(3), (picture.shape[1], picture.shape[0]))

    @classmethod
    def of_sheet(cls, corners: Floats) -> "View":
        top, right, bottom, left = np.linalg.norm(corners - np.roll(corners, -1, axis=0), axis=1)
        size = round((top + bottom) / 2), round((left + right) / 2)
        return cls(cv2.getPerspectiveTransform(corners, _corners((0, 0, *size))), size)

    @classmethod
    def of_page(cls, picture: Grey, page: Page) -> "View":
        """`picture` is the one that `page` was read from, at any scale."""
        to_full_size = np.diag([page.size[0] / picture.shape[1], page.size[1] / picture.shape[0], 1])
        return cls(np.reshape(page.to_upright, (3, 3)) @ to_full_size, page.upright_size)

    def scaled(self, scale: float) -> "View":
        size = max(1, round(self.size[0] * scale)), max(1, round(self.size[1] * scale))
        return View(np.diag([size[0] / self.size[0], size[1] / self.size[1], 1]) @ self.matrix, size)

    def within(self, pixels: int) -> "View":
        """Made smaller, if need be, to hold no more than `pixels`."""
        fitting = float(np.sqrt(pixels / self.size[0] / self.size[1]))
        return self.scaled(min(1.0, fitting, _LONGEST_SIDE_PX / max(self.size)))

    def part(self, start: Floats, end: Floats) -> "View":
        """The rectangle between two corners."""
        width, height = np.rint(end - start).clip(1).astype(int).tolist()
        return View(_shift(-start) @ self.matrix, (width, height))

    def turned(self, degrees: float) -> "View":
        """Turned clockwise, on a page large enough to lose no corner."""
        turn = np.vstack([cv2.getRotationMatrix2D((0, 0), -degrees, 1), [0, 0, 1]])
        corners = _corners((0, 0, *self.size)) @ turn[:2, :2].T
        turn[:2, 2] = -corners.min(axis=0)
        width, height = np.rint(np.ptp(corners, axis=0)).astype(int).tolist()
        return View(turn @ self.matrix, (max(width, 1), max(height, 1)))

    def look(self, picture: Grey, outside: int | None = None, smooth: bool = False) -> Grey:
        """The page's pixels. Beyond the picture they are `outside`, or else its nearest edge.

        `smooth` asks for the slower interpolation that suits enlarging.
        """
        if self.size == picture.shape[1::-1] and np.allclose(self.matrix, np.eye(3)):
            return picture
        corners, whole = self._outline, np.array(picture.shape[1::-1])
        start = (corners.min(axis=0) - _RIM_PX).clip(0, whole - 1).astype(int)
        end = (corners.max(axis=0) + _RIM_PX).clip(start + 1, whole).astype(int)
        picture = picture[start[1] : end[1], start[0] : end[0]]
        # Interpolation alone would skip over thin strokes, so most of any shrinking is done by averaging.
        shrinking = np.sqrt(cv2.contourArea(corners) / self.size[0] / self.size[1])
        factor = max(1, min(int(shrinking + _AVERAGING_AHEAD), *picture.shape[:2]))
        factor -= factor % 2 if factor > 2 else 0
        # OpenCV counts from pixel centres; our points count from pixel corners.
        matrix = _shift(-0.5) @ self.matrix @ _shift(start) @ np.diag([factor, factor, 1.0]) @ _shift(0.5)
        is_affine = max(map(abs, matrix[2, :2])) < 1e-12 and abs(matrix[2, 2] - 1) < 1e-9
        return (cv2.warpAffine if is_affine else cv2.warpPerspective)(
            shrink(picture, factor),
            matrix[:2] if is_affine else matrix,
            self.size,
            flags=cv2.INTER_CUBIC if smooth and shrinking < _ENLARGING else cv2.INTER_LINEAR,
            borderMode=cv2.BORDER_REPLICATE if outside is None else cv2.BORDER_CONSTANT,
            borderValue=(outside or 0,) * 4,
        )

    def lies_in(self, picture: Grey) -> bool:
        """Whether the whole page does, with room to spare."""
        return bool(
            ((self._outline > _RIM_PX) & (self._outline < np.subtract(picture.shape[1::-1], _RIM_PX))).all()
        )

    def boxes_in_picture(self, boxes: list[Box], picture_size: tuple[int, int]) -> list[Box]:
        places = np.array(boxes, np.float32)[:, None]
        on_page = places[..., :2] + places[..., 2:] * _corners((0, 0, 1, 1))
        corners = self.in_picture(on_page.reshape(-1, 2)).reshape(-1, 4, 2)
        starts = np.floor(corners.min(axis=1) + 1e-3).clip(0, np.subtract(picture_size, 1))
        sizes = (np.ceil(corners.max(axis=1) - 1e-3).clip(0, picture_size) - starts).clip(1)
        return [tuple(box) for box in np.hstack([starts, sizes]).astype(int).tolist()]

    def shrinking_at(self, point: Floats) -> float:
        """How many pixels of the picture make one of the page there, along a side."""
        square = _corners((int(point[0]), int(point[1]), 10, 10))
        return float(np.sqrt(cv2.contourArea(self.in_picture(square))) / 10)

    def rotation(self, tilt: float = 0.0) -> float:
        """Degrees anticlockwise, in the picture, of a line that climbs by `tilt` in the page's middle."""
        middle, along = (
            np.array(self.size) / 2,
            np.array([np.cos(np.radians(tilt)), -np.sin(np.radians(tilt))]),
        )
        start, end = self.in_picture(np.float32([middle - 50 * along, middle + 50 * along]))  # type: ignore[arg-type]
        return round(float(np.degrees(np.arctan2(start[1] - end[1], end[0] - start[0]))), 1) % 360

    @cached_property
    def _outline(self) -> Floats:
        """The page's corners in the picture."""
        return self.in_picture(_corners((0, 0, *self.size)))

    def in_picture(self, points: Floats) -> Floats:
        return cv2.perspectiveTransform(points[None], np.linalg.inv(self.matrix))[0]


def upright_picture(picture: Grey, page: Page) -> Grey:
    """The flattened, upright page, on which each word lies at its `upright_box`."""
    return View.of_page(picture, page).look(picture, outside=255)


def _corners(box: Box) -> Floats:
    x, y, width, height = box
    return np.array([[x, y], [x + width, y], [x + width, y + height], [x, y + height]], np.float32)


def _shift(by: Floats | float) -> Floats:
    matrix = np.eye(3)
    matrix[:2, 2] = by
    return matrix
