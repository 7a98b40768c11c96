"""A video has many frames of nearly one view. Only the sharpest of each such run is worth placing."""

from collections.abc import Iterable, Iterator

import cv2
import numpy as np

from ..runtime.arrays import Floats, Grey

_THUMBNAIL_PX = 128, 96
_REACH_PX = 7  # of the thumbnail, by which the view may have moved
_SAME_VIEW = 0.85  # a correlation
_LONGEST_RUN = 8  # frames; squared paper looks the same everywhere


def thinned(frames: Iterable[Grey]) -> Iterator[Grey]:
    run: list[Floats] = []
    best, most_detail = None, -1.0
    for frame in frames:
        fine = cv2.resize(frame, np.multiply(_THUMBNAIL_PX, 3).tolist(), interpolation=cv2.INTER_AREA)
        thumbnail = cv2.resize(fine, _THUMBNAIL_PX, interpolation=cv2.INTER_AREA).astype(np.float32)
        thumbnail = cv2.blur(thumbnail, (3, 3)) - cv2.blur(
            thumbnail, (9, 9)
        )  # the writing, without the light
        if best is not None and (len(run) == _LONGEST_RUN or not _is_same_view(run[0], thumbnail)):
            yield best
            run, most_detail = [], -1.0
        run.append(thumbnail)
        if (detail := cv2.norm(cv2.Laplacian(fine, cv2.CV_16S)) / (fine.mean() + 1)) > most_detail:
            best, most_detail = frame, detail
    if best is not None:
        yield best


def _is_same_view(first: Floats, other: Floats) -> bool:
    middle = first[_REACH_PX:-_REACH_PX, _REACH_PX:-_REACH_PX]
    return bool(middle.any() and cv2.matchTemplate(other, middle, cv2.TM_CCOEFF_NORMED).max() > _SAME_VIEW)
