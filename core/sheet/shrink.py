"""Make a picture smaller by a whole factor."""

import cv2

from ..runtime.arrays import Grey


def shrink(picture: Grey, factor: int) -> Grey:
    """Average blocks of `factor` pixels. OpenCV is far faster at halving, and at blocks that fit exactly."""
    while factor > 1:
        step = factor if factor % 2 else 2
        rows, columns = (max(1, side // step) for side in picture.shape[:2])
        picture = cv2.resize(
            picture[: rows * step, : columns * step], (columns, rows), interpolation=cv2.INTER_AREA
        )
        factor //= step
    return picture
