"""Decides, from the preview frames, when a new page has come to rest."""

import math
from typing import Literal

import cv2
import numpy as np

from ....core.runtime.arrays import Grey, Ink
from ...settings import CameraSettings
from ..source import Preview
from .new_writing import has_new_writing, strokes_of

CHANGE = 14  # grey levels, well above a sensor's noise
MOVING_SHARE = 0.001  # of the pixels; a fingertip covers more
RESTS_BETWEEN_LOOKS = 5  # Light and focus can change too slowly to count as movement.


class PageTrigger:
    def __init__(self, settings: CameraSettings, stroke_map: bytes | None) -> None:
        """`stroke_map` is of the last page scanned, which may still be lying there after a restart."""
        self._rest = max(2, math.ceil(settings.rest_seconds * settings.previews_per_second))
        self._last_page = _decoded(stroke_map) if stroke_map else None
        self._page_before: Ink | None = None
        self._bare_desk: Ink | None = None
        self._at_rest: Grey | None = None
        self._still_frames = 0

    def see(self, preview: Preview) -> Literal["nothing", "new page", "no new page"]:
        """Say "nothing" while the view moves, and between looks at a still one."""
        if self.has_moved(preview.grey):
            self._at_rest, self._still_frames = _thumbnail(preview.grey), 0
            return "nothing"
        self._still_frames += 1
        if self._still_frames % (self._rest * RESTS_BETWEEN_LOOKS) != self._rest:
            return "nothing"
        known = [self._last_page] + ([] if self._bare_desk is None else [self._bare_desk])
        return "new page" if all(has_new_writing(preview.grey, view) for view in known) else "no new page"

    def has_moved(self, frame: Grey) -> bool:
        """Since the rest began, not since the last frame, so that a slow hand counts too."""
        now = _thumbnail(frame)
        if self._at_rest is None or self._at_rest.shape != now.shape:
            return True
        exposure = (self._at_rest.mean() + 1) / (now.mean() + 1)
        change = cv2.absdiff(cv2.convertScaleAbs(now, alpha=float(exposure)), self._at_rest)
        return bool(np.count_nonzero(change > CHANGE) > MOVING_SHARE * change.size)

    def remember(self, stroke_map: bytes) -> None:
        self._page_before, self._last_page = self._last_page, _decoded(stroke_map)

    def was_no_page(self) -> None:
        """The last picture held no text, so it was the desk's own pattern, and is not to be taken again."""
        self._bare_desk, self._last_page = self._last_page, self._page_before


def stroke_map_of(frame: Grey) -> bytes:
    """A small PNG of a frame's strokes, by which its page is known again."""
    return cv2.imencode(".png", strokes_of(frame))[1].tobytes()


def _decoded(stroke_map: bytes) -> Ink | None:
    return cv2.imdecode(np.frombuffer(stroke_map, np.uint8), cv2.IMREAD_GRAYSCALE)


def _thumbnail(frame: Grey) -> Grey:
    return cv2.pyrDown(frame)
