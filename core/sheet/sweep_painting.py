"""Paint a sweep's frames onto one page, and find where writing runs into a part that none of them saw."""

from collections.abc import Sequence

import cv2
import numpy as np

from ..runtime.arrays import Floats, Grey
from .sweep_frames import Frame, moved

_BLANK = 235  # as evened paper
_SEARCH_SIDE_PX = 120  # a frame's shorter side, on the copy in which gaps are looked for
_DEEPEST_NOTCH = 0.3  # of that side; an unsteady hand leaves shallower ones in the outline
_RIM_PX, _LEAST_CUT_WRITING = (
    8,
    5,
)  # so near to a gap, on that copy, this many features show that it cuts words


def painted(frames: Sequence[Frame], places: Sequence[Floats], most_pixels: float) -> tuple[Grey, bool]:
    """The page, and whether it has a gap. Each pixel comes from the frame that saw it best."""
    places, size = _upright(frames, places, most_pixels)
    page, merits = np.full(size[::-1], _BLANK, np.uint8), np.zeros(size[::-1], np.uint8)
    sharpest = max(frame.sharpness for frame in frames) or 1
    for frame, place in zip(frames, places, strict=True):
        picture, outline = frame.picture, moved(frame.corners, place)
        left, top = np.floor(outline.min(axis=0)).clip(0).astype(int)
        right, bottom = np.minimum(np.ceil(outline.max(axis=0)), size).astype(int)
        if right <= left or bottom <= top:
            continue
        window, extent = np.s_[top:bottom, left:right], (int(right - left), int(bottom - top))
        to_window = np.array([[1, 0, -left], [0, 1, -top], [0, 0, 1]]) @ place
        merit = _merit(frame.size, frame.sharpness / sharpest)
        merit = cv2.warpPerspective(merit, to_window, extent, flags=cv2.INTER_NEAREST)
        from_picture = to_window @ np.diag([1 / frame.detail, 1 / frame.detail, 1])
        laid = cv2.warpPerspective(
            picture, from_picture, extent, flags=cv2.INTER_CUBIC, borderMode=cv2.BORDER_REPLICATE
        )
        np.copyto(page[window], laid, where=merit > merits[window])
        np.maximum(merits[window], merit, out=merits[window])
    frame_side = min(frames[0].size) * np.median(list(map(_zoom, frames, places)))
    writing = np.vstack([moved(frame.points, place) for frame, place in zip(frames, places, strict=True)])
    return page, _has_gap(merits, writing, min(1.0, _SEARCH_SIDE_PX / float(frame_side)))


def stacked(parts: Sequence[Grey]) -> Grey:
    """Parts that could not be joined, one below the other, from the right."""
    width = max(part.shape[1] for part in parts)
    return np.vstack(
        [np.pad(part, ((0, 0), (width - part.shape[1], 0)), constant_values=_BLANK) for part in parts]
    )


def _upright(
    frames: Sequence[Frame], places: Sequence[Floats], most_pixels: float
) -> tuple[list[Floats], tuple[int, int]]:
    """The page as the camera was mostly held, with the frames' own detail, and its size."""
    outlines = np.array([moved(frame.corners, place) for frame, place in zip(frames, places, strict=True)])
    x, y = (outlines[:, 1] - outlines[:, 0] + outlines[:, 2] - outlines[:, 3]).sum(axis=0)
    turn = np.array([[x, y], [-y, x]]) / np.hypot(x, y)
    corners = outlines.reshape(-1, 2) @ turn.T
    extent = np.ptp(corners, axis=0)
    scale = frames[0].detail / np.median(list(map(_zoom, frames, places)))
    scale = min(scale, np.sqrt(most_pixels / extent.prod()))
    matrix = np.vstack([scale * np.column_stack([turn, -corners.min(axis=0)]), [0, 0, 1]])
    width, height = np.rint(scale * extent).clip(1).astype(int).tolist()
    return [matrix @ place for place in places], (width, height)


def _zoom(frame: Frame, place: Floats) -> float:
    return float(
        np.sqrt(cv2.contourArea(moved(frame.corners, place).astype(np.float32)) / np.prod(frame.size))
    )


def _merit(size: tuple[int, int], sharpness: float) -> Grey:
    """From 1 to 255. Sharpness counts most; then a frame's middle, where the lens and the fit are best."""
    across, down = (1 - np.linspace(-1, 1, side, dtype=np.float32) ** 2 for side in size)
    return (1 + 254 * sharpness**3 * np.outer(down, across) ** 0.3).astype(np.uint8)


def _has_gap(merits: Grey, writing: Floats, scale: float) -> bool:
    size = [max(1, round(side * scale)) for side in merits.shape[::-1]]
    seen = (cv2.resize(merits, size, interpolation=cv2.INTER_NEAREST) > 0).view(np.uint8)
    if not seen.any():
        return False
    outline = cv2.fillConvexPoly(np.zeros_like(seen), cv2.convexHull(cv2.findNonZero(seen)), 1)
    depth = cv2.distanceTransform(np.pad(outline, 1), cv2.DIST_L2, 3)[1:-1, 1:-1]
    unseen = ((depth > _DEEPEST_NOTCH * _SEARCH_SIDE_PX) & (seen == 0)).view(np.uint8)
    near = cv2.dilate(unseen, np.ones((2 * _RIM_PX + 1,) * 2, np.uint8))
    columns, rows = (scale * writing).astype(int).clip(0, np.subtract(size, 1)).T
    return int(near[rows, columns].sum()) >= _LEAST_CUT_WRITING
